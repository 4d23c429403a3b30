import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { sides, type Inspection, type Side } from '../../api.js';
import { save } from '../client.js';
import { counted } from '../format.js';
import { useKeys } from '../hooks.js';
import { DocumentPane } from '../pairs/document.js';
import { nameOfPair } from '../pairs/rows.js';
import { Alert, KeyButton, Text } from '../parts.js';
import { Aligner } from './aligner.js';

function alignerOf({ documents: { source, target }, alignment }: Inspection): Aligner {
  const sentences = { source: source.sentences ?? [], target: target.sentences ?? [] };
  return new Aligner(sentences, alignment?.links, alignment?.complete);
}

/** Two documents, a sentence a line. What the miner found is not shown, so that it cannot sway the labels. */
export function Board({ inspection, onNext }: { inspection: Inspection; onNext?: () => void }): VNode {
  const [aligner, setAligner] = useState(() => alignerOf(inspection));
  const [saved, setSaved] = useState(aligner);
  const [failure, setFailure] = useState<string>();
  const isSame = (a: Aligner, b: Aligner): boolean => a.links === b.links && a.complete === b.complete;
  const send = (next: Aligner): void => {
    const { links, complete } = next;
    save('alignment', { ...nameOfPair(inspection.mined[0].pair), links, complete }).then(
      () => (setSaved(next), setFailure(undefined)),
      ({ message }: Error) => setFailure(`Not saved. ${message}`),
    );
  };
  const goTo = (next: Aligner | undefined): (() => void) | undefined =>
    next &&
    (() => {
      setAligner(next);
      if (!isSame(next, aligner)) send(next);
    });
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
    f: goTo(aligner.finish()),
    u: goTo(aligner.undo()),
    n: onNext,
  };
  useKeys(keys);
  const matches = useMemo(() => aligner.links.filter(({ source, target }) => source && target), [aligner.links]);

  const sentencesOf = (side: Side): VNode[] =>
    aligner.sentences[side].map(({ start, end }, n) => {
      const { text, lang } = inspection.documents[side];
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
  const savedState = !isSame(saved, aligner)
    ? 'not saved yet'
    : aligner.links.length > 0 || aligner.complete
      ? 'saved'
      : 'nothing to save';
  return (
    <>
      <Alert>
        {failure && (
          <>
            {failure} <button onClick={() => send(aligner)}>Try again</button>
          </>
        )}
      </Alert>
      <div class="card controls">
        <div class="actions">
          <KeyButton shortcut="A" onClick={keys.a}>
            Skip left
          </KeyButton>
          <KeyButton shortcut="Q" onClick={keys.q}>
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
          <KeyButton shortcut="U" onClick={keys.u}>
            Undo
          </KeyButton>
        </div>
        <div class="actions">
          <KeyButton shortcut="O" onClick={keys.o}>
            Merge right
          </KeyButton>
          <KeyButton shortcut="L" onClick={keys.l}>
            Skip right
          </KeyButton>
        </div>
      </div>
      <div class="columns aligning">
        {sides.map((side) => (
          <DocumentPane document={inspection.documents[side]} focus={aligner}>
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
