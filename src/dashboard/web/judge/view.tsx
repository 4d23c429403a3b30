import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { verdicts, type Correction, type Verdict } from '../../../records/labels.js';
import type { GivenVerdict, JudgementSave, Sample } from '../../api.js';
import { save, withQuery } from '../client.js';
import { addressOf, useAnswer, useKeys } from '../hooks.js';
import { nameOfPair } from '../pairs/rows.js';
import { LinkedSides } from '../pairs/words.js';
import { Alert, Card, Empty, FacetChoices, KeyButton, type ViewProps } from '../parts.js';
import { CorrectedTexts, CorrectionForm, hasTypedText } from './correction.js';
import { PrecisionCard, ThresholdCard } from './estimate.js';

/** Pairs fetched ahead, so that a key never waits for the server. */
const AHEAD = 10;
const MEANINGS: Record<Verdict, string> = {
  parallel: 'both say the same',
  partial: 'one says more',
  wrong: 'not a translation',
};

type Drawn = Sample['next'][number];

/** A pair that has been dealt with here; skipped if it has no verdict. */
interface Step extends GivenVerdict {
  linked: Drawn;
}

/** By filter. They outlast a look at another view. The pair being read stays, whatever is mined meanwhile. */
const sittings = new Map<string, { steps: Step[]; shownId?: string }>();

function Judge({ overview, route, filter }: ViewProps & { filter: string }): VNode {
  if (!sittings.has(filter)) sittings.set(filter, { steps: [] });
  const sitting = sittings.get(filter)!;
  const { steps } = sitting;
  const [, redraw] = useState({});
  const [saves, setSaves] = useState(0);
  const [failure, setFailure] = useState<string>();
  const [correctingId, setCorrectingId] = useState<string>();
  const skipped = steps.filter(({ verdict }) => !verdict).length;
  const path = withQuery('sample', { ...route.query, limit: AHEAD + skipped });
  const { data, error } = useAnswer<Sample>(path, `${saves} ${overview.revision}`);
  const shown = useRef<Drawn | undefined>(undefined);
  const done = new Set(steps.map(({ linked }) => linked.pair.id));
  if (data && (!shown.current || done.has(shown.current.pair.id))) {
    const open = data.next.filter(({ pair }) => !done.has(pair.id));
    shown.current = open.find(({ pair }) => pair.id === sitting.shownId) ?? open[0];
    sitting.shownId = shown.current?.pair.id;
  }
  const linked = shown.current;
  const isCorrecting = linked && (correctingId === linked.pair.id || hasTypedText(linked.pair));

  const setSteps = (next: Step[]): void => ((sitting.steps = next), redraw({}));
  const send = async ({ pair }: Drawn, label: Omit<JudgementSave, 'id'>): Promise<GivenVerdict> => {
    const given = await save<GivenVerdict>('judgement', { ...nameOfPair(pair), ...label });
    setFailure(undefined);
    setSaves((before) => before + 1);
    return given;
  };
  const judge = (verdict?: Verdict): (() => void) | undefined =>
    linked &&
    (() => {
      const step = { linked, verdict, correction: linked.given.correction };
      setSteps([...sitting.steps, step]);
      if (!verdict) return;
      send(linked, { verdict }).catch(({ message }: Error) => {
        setFailure(`Not saved. ${message}`);
        shown.current = linked;
        setSteps(sitting.steps.filter((other) => other !== step));
      });
    });
  const saveCorrection = async (correction: Correction | null, seen?: Correction): Promise<void> => {
    const verdict = linked!.given.verdict === 'wrong' ? 'wrong' : 'partial';
    const given = await send(linked!, { verdict, correction, seen });
    setSteps([...sitting.steps, { linked: linked!, ...given }]);
  };
  const last = steps.at(-1);
  const undo =
    last &&
    ((): void => {
      const { verdict = null, correction = null } = last.linked.given;
      shown.current = last.linked;
      setSteps(steps.slice(0, -1));
      if (!last.verdict) return;
      send(last.linked, { verdict, correction, seen: last.correction }).catch(({ message }: Error) => {
        setFailure(`Not taken back. ${message}`);
        setSteps([...sitting.steps, last]);
      });
    });
  const correct = linked && ((): void => setCorrectingId(linked.pair.id));
  useKeys(
    isCorrecting
      ? {}
      : { 1: judge('parallel'), 2: judge('partial'), 3: judge('wrong'), c: correct, s: judge(), u: undo },
  );

  const end = skipped > 0 ? 'Only skipped pairs are left. Reload to see them.' : 'Every pair has been judged.';
  const context = linked && (
    <a href={addressOf('pair', { ...nameOfPair(linked.pair), drawn: linked.pair.id })}>See it in its documents</a>
  );
  return (
    <>
      <Alert>{failure ?? (error?.status && error.message)}</Alert>
      {data && (
        <div class="grid">
          <Card title={`Do these ${linked?.pair.kind ?? 'text'}s translate each other?`} note={context} class="judging">
            {linked && isCorrecting ? (
              <CorrectionForm
                key={linked.pair.id}
                pair={linked.pair}
                correction={linked.given.correction}
                onSave={saveCorrection}
                onClose={() => (setCorrectingId(undefined), redraw({}))}
              />
            ) : (
              <>
                {linked ? (
                  <LinkedSides key={linked.pair.id} linked={linked} />
                ) : (
                  <Empty>{overview.waiting ?? end}</Empty>
                )}
                {linked?.given.correction && (
                  <CorrectedTexts pair={linked.pair} correction={linked.given.correction} caption="Goes out as" />
                )}
                {linked?.given.verdict && (
                  <p class="note">
                    You have judged this pair <b>{linked.given.verdict}</b>. The sample has drawn it too, so judge it
                    here, as it was mined, to make it count.
                  </p>
                )}
                <div class="actions">
                  {verdicts.map((verdict, n) => (
                    <KeyButton class={`verdict ${verdict}`} shortcut={String(n + 1)} onClick={judge(verdict)}>
                      <b>{verdict}</b> <small>{MEANINGS[verdict]}</small>
                    </KeyButton>
                  ))}
                  <KeyButton shortcut="C" onClick={correct}>
                    Correct
                  </KeyButton>
                  <KeyButton shortcut="S" onClick={judge()}>
                    Skip
                  </KeyButton>
                  <KeyButton shortcut="U" onClick={undo}>
                    Undo
                  </KeyButton>
                </div>
              </>
            )}
            <p class="note">
              A random sample; scores are hidden so that they cannot sway you. Each verdict is saved at once in{' '}
              <code>{data.labelsPath}</code>.
            </p>
          </Card>
          <PrecisionCard estimate={data.estimate} />
          <ThresholdCard estimate={data.estimate} route={route} />
        </div>
      )}
    </>
  );
}

export function JudgeView({ overview, route }: ViewProps): VNode {
  const { languages, origin, kind, model } = route.query;
  const filter = JSON.stringify([languages, origin, kind, model]);
  return (
    <>
      <div class="filters">
        <FacetChoices overview={overview} route={route} />
      </div>
      {overview.loading === 'pairs' ? (
        <Empty>The sample is drawn once the whole file has been read.</Empty>
      ) : (
        <Judge key={filter} filter={filter} overview={overview} route={route} />
      )}
    </>
  );
}
