import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { verdicts, type Correction, type Verdict } from '../../../records/labels.js';
import type { JudgementSave, ShownPair, Standing } from '../../api.js';
import { save } from '../client.js';
import { addressOf } from '../hooks.js';
import { CorrectedTexts, CorrectionForm, hasTypedText } from '../judge/correction.js';
import { Alert } from '../parts.js';
import { nameOfPair, StandingTags } from './rows.js';

interface Props {
  pair: ShownPair;
  standing: Standing;
  /** The random sample drew it. A verdict on any other pair shapes the corpus, and is kept out of the precision. */
  isDrawn: boolean;
  onChange(): void;
}

/** What an export does with the pair, and why. */
function Fate({ pair, standing }: Pick<Props, 'pair' | 'standing'>): VNode | null {
  const { verdict = 'parallel', correction, isAligned, replacedBy, isRetracted, isMachineTranslated } = standing;
  const alignment = <a href={addressOf('align', nameOfPair(pair))}>your alignment</a>;
  const unlessPartial = verdict === 'partial' && ', unless you give --no-drop-partial';
  if (isRetracted) return <>Exports leave it out: a document of it has been retracted.</>;
  if (standing.isWithdrawn) return <>Exports leave it out: a newer version of its document no longer has this text.</>;
  if (isMachineTranslated)
    return <>Exports leave it out as machine translation, unless you give --no-exclude-machine-translated.</>;
  if (correction && isAligned)
    return <>Exports take the link of {alignment} in its place. A verdict here overrules that.</>;
  if (correction)
    return <>Exports take the correction, whatever the verdict. The verdict is on the pair as it was mined.</>;
  if (verdict !== 'parallel' && isAligned)
    return (
      <>
        Exports leave it out, since {alignment} does not link these two{unlessPartial}. A verdict here overrules that.
      </>
    );
  if (verdict !== 'parallel') return <>Exports leave it out{unlessPartial}.</>;
  if (replacedBy)
    return (
      <>
        Exports leave it out: <a href={addressOf('pair', { ...replacedBy })}>a later pair</a> replaces it.
      </>
    );
  return null;
}

export function PairVerdict({ pair, standing, isDrawn, onChange }: Props): VNode {
  const [isCorrecting, setCorrecting] = useState(() => hasTypedText(pair));
  const [failure, setFailure] = useState<string>();
  const { verdict: given, correction } = standing.isAligned ? ({} as Standing) : standing;
  const send = async (verdict: Verdict | null, more: Partial<JudgementSave> = {}): Promise<void> => {
    await save('judgement', { ...nameOfPair(pair), verdict, picked: !isDrawn, ...more }).finally(onChange);
    setFailure(undefined);
  };
  const give = (...what: Parameters<typeof send>): void =>
    void send(...what).catch(({ message }: Error) => setFailure(`Not saved. ${message}`));
  const correct = (texts: Correction | null, seen?: Correction): Promise<void> =>
    send(given === 'wrong' ? 'wrong' : 'partial', { correction: texts, seen });
  if (isCorrecting)
    return (
      <CorrectionForm
        pair={pair}
        correction={standing.correction}
        onSave={correct}
        onClose={() => setCorrecting(false)}
      />
    );
  return (
    <>
      <Alert>{failure}</Alert>
      {standing.correction && <CorrectedTexts pair={pair} correction={standing.correction} caption="Goes out as" />}
      <div class="actions picked">
        {correction && <span class="note">As mined, it was</span>}
        {verdicts.map((verdict) => (
          <button
            class={given === verdict ? `verdict ${verdict}` : undefined}
            aria-pressed={given === verdict}
            onClick={() => give(given === verdict && !correction ? null : verdict)}
          >
            {verdict}
          </button>
        ))}
        <button class="apart" onClick={() => setCorrecting(true)}>
          Correct the text
        </button>
        {correction && (
          <button onClick={() => give(given!, { correction: null, seen: correction })}>Remove the correction</button>
        )}
      </div>
      <div class="tags fate">
        <StandingTags standing={standing} />
        <span class="note">
          <Fate pair={pair} standing={standing} />
        </span>
      </div>
    </>
  );
}
