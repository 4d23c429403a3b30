import type { Correction, Judgement, Label, Verdict } from '../records/labels.js';
import type { MinedPair } from '../records/pairs.js';
import { pairId } from '../text/pair-id.js';
import { sentencesIn } from '../text/passage.js';
import { AlignedDocuments } from './aligned-documents.js';
import type { Finding, Judgeable } from './judgeable.js';
import { maskPair, PLACEHOLDER } from './mask.js';
import { maskNames } from './settings.js';

export interface Ruling<Pair> {
  /** On the pair as it was given, or on its correction if that was found faulty in turn. Undefined if no label speaks of it. */
  verdict?: Verdict;
  /** With its latest texts. */
  pair: Pair;
  /** The texts are a correction, which is parallel whatever the verdict. */
  isCorrected: boolean;
  /** An alignment of its documents gave the verdict, not a judgement. */
  isAligned?: boolean;
}

interface Judged extends Finding {
  /** Its place among the labels. */
  turn: number;
  /** The id that its correction gives the pair. */
  correctedId?: string;
}

const idOf = ({ source, target }: Judgeable): string => pairId(source.text, target.text);
const textsOf = ({ source, target }: Judgeable): string => `${source.text}\0${target.text}`;
const maskedIdOf = (pair: Judgeable): string => idOf(maskPair({ ...pair, alignment: '' } as MinedPair, maskNames));

function mend<Pair extends Judgeable>(pair: Pair, mended: Finding['mended']): Pair {
  return { ...pair, source: { ...pair.source, ...mended?.source }, target: { ...pair.target, ...mended?.target } };
}

function mendedBy({ source, target }: Correction): Finding['mended'] {
  return { ...(source && { source: { text: source } }), ...(target && { target: { text: target } }) };
}

/** A user's labels, as they bear on a corpus. A judgement of a pair is stronger than an alignment of its documents. */
export class Verdicts {
  /** These three hold each judgement in both orders. The exact texts tell a pair from its correction in another case. */
  private readonly byTexts = new Map<string, Judged>();
  private readonly byId = new Map<string, Judged>();
  /** Those of pairs that were masked on their way out, by their id with everything masked. */
  private readonly byMaskedId = new Map<string, Judged>();
  /** Those of records whose text was edited in place, by the id that the record kept. */
  private readonly edited = new Map<string, Judged>();
  /** Those of passages, by the id of each sentence pair inside. Nobody has said which of them is at fault. */
  private readonly ofPassage = new Map<string, Finding>();
  /** The latest of each pair that was drawn at random. */
  private readonly drawn = new Map<string, Judgement>();
  private readonly aligned = new AlignedDocuments();
  private turns = 0;

  constructor(labels: Iterable<Label> = []) {
    for (const label of labels) this.add(label);
  }

  get isEmpty(): boolean {
    return this.byTexts.size + this.aligned.size === 0;
  }

  /** The judgements that say something of precision. */
  get sample(): Judgement[] {
    return [...this.drawn.values()];
  }

  /** A later label of the same thing replaces an earlier one. */
  add(label: Label): void {
    if (label.type === 'alignment') this.aligned.add(label);
    else this.addJudgement(label);
  }

  /** A test that hashes no text, for a scan of many pairs. It trusts the pair's id. */
  mayConcern(pair: Judgeable): boolean {
    const { id = '', source } = pair;
    if (this.byId.has(id) || this.ofPassage.has(id) || this.edited.has(id) || this.aligned.hasSource(source))
      return true;
    return (
      this.byMaskedId.size > 0 &&
      /@|[[({]at[\])}]|\p{Nd}(?:\P{Nd}{0,2}\p{Nd}){6}/iu.test(source.text + pair.target.text)
    );
  }

  /**
   * A correction goes out as a pair of its own, and may be judged there in turn:
   *
   *     A corrected to B    B corrected to C    C judged wrong
   *     A goes out as B     A goes out as C     A is left out
   *
   * A sentence pair with no label of its own shares the fault of a passage that holds it, if `inherits`.
   */
  apply<Pair extends Judgeable>(given: Pair, inherits = true): Ruling<Pair> {
    const judged = this.isEmpty ? undefined : this.judgementOf(given);
    const own = judged ?? (this.aligned.size > 0 && given.kind !== 'passage' ? this.aligned.find(given) : undefined);
    const first = own ?? (inherits && this.ofPassage.size > 0 ? this.ofPassage.get(idOf(given)) : undefined);
    if (!first) return { verdict: undefined, pair: given, isCorrected: false };
    let [{ verdict }, pair, turn, isSound] = [first, mend(given, first.mended), judged?.turn ?? 0, true];
    // Each step takes a later label, so corrections that lead in a ring end too.
    while (isSound && textsOf(pair) !== textsOf(given)) {
      const next = this.judgementOf({ source: pair.source, target: pair.target });
      if (!next || next.turn <= turn) break;
      const after = mend(pair, next.mended);
      isSound = textsOf(after) !== textsOf(pair) || next.verdict === 'parallel';
      if (!isSound) verdict = next.verdict;
      else if (textsOf(after) === textsOf(given)) verdict = 'parallel';
      [pair, turn] = [after, next.turn];
    }
    const cause = !judged && own && isSound && { isAligned: true };
    if (textsOf(pair) === textsOf(given)) return { verdict, pair: given, isCorrected: false, ...cause };
    const flags = [...new Set(given.flags).add('corrected')];
    // The links counted in the old texts.
    const links = { alignment: '', ...('sentences' in pair && { sentences: undefined }) };
    return { verdict, pair: { ...pair, id: idOf(pair), ...links, flags }, isCorrected: isSound, ...cause };
  }

  private judgementOf(pair: Judgeable): Judged | undefined {
    const id = idOf(pair);
    const alike = this.byId.get(pair.id ?? '') ?? this.byId.get(id);
    const found = [
      this.byTexts.get(textsOf(pair)) ?? (alike?.correctedId === id ? undefined : alike),
      this.edited.get(pair.id ?? id),
      this.byMaskedId.size > 0 ? this.byMaskedId.get(maskedIdOf(pair)) : undefined,
    ];
    return found.reduce((latest, one) => (one && one.turn > (latest?.turn ?? 0) ? one : latest));
  }

  private addJudgement(judgement: Judgement): void {
    const { verdict, pair, correction, picked } = judgement;
    if (verdict === null || picked) this.drawn.delete(idOf(pair));
    else this.drawn.set(idOf(pair), judgement);
    for (const { id } of sentencesIn(pair)) {
      if (verdict === null || verdict === 'parallel') this.ofPassage.delete(id);
      else this.ofPassage.set(id, { verdict });
    }
    const turn = ++this.turns;
    const note = (table: Map<string, Judged>, key: string, texts: Judgeable, right: Correction): void => {
      if (verdict === null) return void table.delete(key);
      const mended = mendedBy(right);
      table.set(key, { verdict, mended, turn, correctedId: correction ? idOf(mend(texts, mended)) : undefined });
    };
    const { source, target } = pair;
    const orders: [Judgeable, Correction][] = [
      [
        { source: target, target: source },
        { source: correction?.target, target: correction?.source },
      ],
      [{ source, target }, { ...correction }],
    ];
    for (const [texts, right] of orders) {
      note(this.byTexts, textsOf(texts), texts, right);
      note(this.byId, idOf(texts), texts, right);
      if (PLACEHOLDER.test(textsOf(texts))) note(this.byMaskedId, maskedIdOf(texts), texts, right);
    }
    // An edited record that was called parallel corrects the pair that has its id.
    const asEdited = verdict === 'parallel' && { source: source.text, target: target.text };
    if (typeof pair.id === 'string' && pair.id !== idOf(pair))
      note(this.edited, pair.id, pair, { ...asEdited, ...correction });
  }
}
