import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { sides, type AlignmentEffect, type AlignmentTask, type PairName, type Side } from '../../api.js';
import { count, counted } from '../format.js';
import { addressOf, useKeys, useOpenDraft } from '../hooks.js';
import { DocumentPane } from '../pairs/document.js';
import { Alert, Card, KeyButton, Text } from '../parts.js';
import type { Aligner } from './aligner.js';
import { Sitting } from './sitting.js';

interface Props {
  name: PairName;
  task: AlignmentTask;
  onNext?(): void;
}

function Effect({ name, effect: { mined, leftOut, corrected } }: { name: PairName; effect: AlignmentEffect }): VNode {
  return (
    <p class="note effect">
      Your links overrule the miner in every later export. Of{' '}
      <a href={addressOf('pair', { ...name })}>the {counted(mined, 'pair')} mined here</a>, they leave out{' '}
      <b>{count(leftOut)}</b> and correct <b>{count(corrected)}</b>.
    </p>
  );
}

function FinishQuestion(props: { lost: AlignmentEffect['lostByFinishing']; onYes?(): void; onNo?(): void }): VNode {
  return (
    <Card title={`Finishing takes ${counted(props.lost.length, 'mined pair')} out of your exports`} class="question">
      <p>It says that the sentences you have not linked have no translation. Finish only if these are all wrong.</p>
      <div class="actions">
        <KeyButton shortcut="Esc" onClick={props.onNo} class="primary">
          Go on aligning
        </KeyButton>
        <KeyButton shortcut="Y" onClick={props.onYes}>
          Finish, and leave them out
        </KeyButton>
      </div>
      <div class="rows">
        {props.lost.map((pair) => (
          <div class="row dropped">
            {sides.map((side) => (
              <Text lang={pair[side].lang}>{pair[side].text}</Text>
            ))}
          </div>
        ))}
      </div>
    </Card>
  );
}

/** Two documents, a sentence a line. What the miner found is not marked, so that it cannot sway the labels. */
export function Board({ name, task, onNext }: Props): VNode {
  const [, redraw] = useState({});
  const [sitting] = useState(() => new Sitting(name, task, () => redraw({})));
  const [isAsking, setAsking] = useState(false);
  const { aligner, saved, failure, notice } = sitting;
  useOpenDraft(sitting.draftName);
  useLayoutEffect(() => void sitting.save(), []);
  useLayoutEffect(() => void (isAsking && scrollTo(0, 0)), [isAsking]);
  const goTo = (next: Aligner | undefined): (() => void) | undefined => next && (() => sitting.goTo(next));
  // Not if the save has failed, or has brought in links that the user has yet to see.
  const onceSaved = (step: () => void) => (): void =>
    void sitting.save().then((isSaved) => isSaved && sitting.notice === notice && step());
  const finish = (): void => (setAsking(false), goTo(sitting.aligner.finish())?.());
  const askToFinish = (): void => (sitting.saved.effect.lostByFinishing.length > 0 ? setAsking(true) : finish());
  const keys = {
    m: goTo(aligner.match()),
    p: goTo(aligner.match('partial')),
    a: goTo(aligner.skip('source')),
    l: goTo(aligner.skip('target')),
    q: goTo(aligner.merge('source')),
    o: goTo(aligner.merge('target')),
    w: goTo(aligner.move('source', -1)),
    s: goTo(aligner.move('source', 1)),
    i: goTo(aligner.move('target', -1)),
    k: goTo(aligner.move('target', 1)),
    f: aligner.complete ? undefined : onceSaved(askToFinish),
    u: goTo(aligner.undo()),
    n: onNext && onceSaved(onNext),
  };
  const answers = { y: finish, escape: () => setAsking(false) };
  useKeys(isAsking ? answers : keys);
  const matches = useMemo(() => aligner.links.filter(({ source, target }) => source && target), [aligner.links]);

  const sentencesOf = (side: Side): VNode[] =>
    aligner.sentences[side].map(({ start, end }, n) => {
      const { text, lang } = task.documents[side];
      const run = aligner.selection[side];
      const link = aligner.links[aligner.linkOf[side][n]];
      const number = matches.indexOf(link) + 1;
      const isSelected = run && n >= run.start && n < run.end;
      const state = number
        ? (link.verdict ?? 'parallel')
        : link || aligner.complete
          ? 'skipped'
          : isSelected
            ? 'current'
            : 'open';
      return (
        <li class={state} onClick={() => goTo(aligner.select(side, n))?.()}>
          <span class="badge">{number || (state === 'skipped' ? '–' : '')}</span>
          <Text lang={lang}>{text.slice(start, end)}</Text>
        </li>
      );
    });
  const savedState = !sitting.isSaved
    ? 'not saved yet'
    : aligner.links.length > 0 || aligner.complete
      ? 'saved'
      : 'nothing to save';
  if (isAsking) return <FinishQuestion lost={saved.effect.lostByFinishing} onYes={answers.y} onNo={answers.escape} />;
  return (
    <>
      <Alert>
        {failure && (
          <>
            {failure} <button onClick={() => sitting.save()}>Try again</button>
          </>
        )}
      </Alert>
      <Alert isMild>{notice}</Alert>
      <Effect name={name} effect={saved.effect} />
      <div class="card controls">
        <div class="actions">
          <KeyButton shortcut="A" onClick={keys.a}>
            Skip left
          </KeyButton>
          <KeyButton shortcut="Q" onClick={keys.q} class="repeats">
            Merge left
          </KeyButton>
        </div>
        <div class="actions">
          <KeyButton shortcut="M" onClick={keys.m} class="primary">
            Match
          </KeyButton>
          <KeyButton shortcut="P" onClick={keys.p}>
            Partial
          </KeyButton>
          <KeyButton shortcut="U" onClick={keys.u} class="repeats">
            Undo
          </KeyButton>
        </div>
        <div class="actions">
          <KeyButton shortcut="O" onClick={keys.o} class="repeats">
            Merge right
          </KeyButton>
          <KeyButton shortcut="L" onClick={keys.l}>
            Skip right
          </KeyButton>
        </div>
      </div>
      <div class="columns aligning">
        {sides.map((side) => (
          <DocumentPane document={task.documents[side]} focus={aligner}>
            <ol class="sentences">{sentencesOf(side)}</ol>
          </DocumentPane>
        ))}
      </div>
      <div class="toolbar">
        <span role="status">
          {aligner.complete ? 'Complete' : 'In progress'}: {counted(matches.length, 'link')}, {savedState}.
        </span>
        <div class="actions">
          <KeyButton shortcut="F" onClick={keys.f}>
            Nothing else matches
          </KeyButton>
          <KeyButton shortcut="N" onClick={keys.n} class={aligner.complete ? 'primary' : ''}>
            Next documents
          </KeyButton>
        </div>
      </div>
      <p class="note">
        Skip says that a sentence has no translation. To take sentences out of order, click one, or move with{' '}
        <kbd>W</kbd> <kbd>S</kbd> on the left and <kbd>I</kbd> <kbd>K</kbd> on the right.
      </p>
    </>
  );
}
