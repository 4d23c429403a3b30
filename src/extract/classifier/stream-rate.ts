import { sigmoid } from '../../model/arrays/numeric.js';
import { type Journal, noJournal, type Restorable } from '../../records/journal.js';
import { type MinedPair, type PairSide, roundedScore } from '../../records/pairs.js';
import { type Count, noCount } from '../../records/tally.js';
import { overlaps } from '../sentences/bead.js';
import { type ExtractSettings, isJudged } from '../settings.js';
import { logitOf } from './context.js';
import { defaultJudgeWeights } from './default-weights.js';
import { EMPTY, type Histogram, type Leeway, liftFor, shiftFor, withLogits } from './mixture.js';

/** A document pair with this many proposed sentence pairs is, at least in part, a translation. */
export const MANY_SENTENCES = 4;
/**
 * By group. Fragments are chosen for their scores, which so say less about their rate; and among many sentences most are
 * spare cores of true ones, which say nothing about those that will be needed.
 */
const LEEWAY: Record<string, Leeway> = {
  sentenceAmongMany: { most: 3.5, slack: 0 },
  sentenceAmongFew: { most: 7, slack: 0 },
  fragmentAmongMany: { most: 0, slack: 0 },
  fragmentAmongFew: { most: 1.4, slack: 0.02 },
};
/** Each group's rate, and the level of the best pairs in runs, in the data that the weights were fitted on. */
const FITTED = defaultJudgeWeights.judgeStream;
/** Sentences follow one another if no more characters than this lie between them. */
const SPACING = 4;

const follows = (a: PairSide, b: PairSide): boolean => a.field === b.field && Math.abs(b.start - a.end) <= SPACING;
const sharesText = (a: PairSide, b: PairSide): boolean => a.field === b.field && overlaps(a, b);

/** Candidates that share a rate. A sentence of a translated article is no less likely for such articles being rare. */
export function groupsOf(candidates: readonly MinedPair[]): string[] {
  const isRich = candidates.filter(({ kind }) => kind === 'sentence').length >= MANY_SENTENCES;
  return candidates.map(({ kind }) => `${kind}Among${isRich ? 'Many' : 'Few'}`);
}

/**
 * The sentence pairs that stand in a run, on both sides. Between documents that share little else a run takes three, since
 * two may be one quotation in two reports.
 */
export function inRuns(candidates: readonly MinedPair[]): MinedPair[] {
  const sentences = candidates.filter(({ kind }) => kind === 'sentence');
  const isStep = (a?: MinedPair, b?: MinedPair): boolean =>
    !!a && !!b && follows(a.source, b.source) && follows(a.target, b.target);
  const joined = sentences.filter((own, n) => isStep(sentences[n - 1], own) || isStep(own, sentences[n + 1]));
  return sentences.length >= MANY_SENTENCES || joined.length > 2 ? joined : [];
}

/** Estimates, as the stream runs, how many of its candidates are true; scores them by that, and keeps the likely ones. */
export class StreamRate implements Restorable {
  /** By kind of document and group. */
  private readonly histograms = new Map<string, Histogram>();
  private readonly journal: Journal;
  private readonly count: Count;

  constructor(
    private readonly settings: ExtractSettings,
    { journal = noJournal, count = noCount }: { journal?: Journal; count?: Count } = {},
  ) {
    [this.journal, this.count] = [journal, count];
  }

  /** Takes the candidates of one document pair. A fragment goes out only if no sentence pair that holds its words does. */
  choose(candidates: readonly MinedPair[]): MinedPair[] {
    const { threshold, fragmentThreshold = threshold } = this.settings;
    const rescored = this.rescore(candidates);
    const likely = rescored.filter(
      ({ kind, score }) =>
        !isJudged(this.settings, kind) || score >= (kind === 'sentence' ? threshold : fragmentThreshold),
    );
    const sentences = likely.filter(({ kind }) => kind === 'sentence');
    const chosen = likely.filter(
      ({ kind, source, target }) =>
        kind === 'sentence' ||
        !sentences.some((whole) => sharesText(whole.source, source) || sharesText(whole.target, target)),
    );
    const [isLikely, isChosen] = [new Set(likely), new Set(chosen)];
    for (const pair of rescored) {
      if (isChosen.has(pair)) continue;
      this.count(`dropped.judge.${isLikely.has(pair) ? 'inside-sentence' : 'unlikely'}`, 1, () => pair);
    }
    return chosen;
  }

  /** Reads its own entries and passes over any others. */
  restore(entries: Iterable<readonly [string, unknown]>): void {
    for (const [key, bins] of entries) if (key.startsWith('rate/')) this.histograms.set(key, bins as Histogram);
  }

  private rescore(candidates: readonly MinedPair[]): MinedPair[] {
    const judged = candidates.filter(({ kind }) => isJudged(this.settings, kind));
    if (judged.length === 0) return [...candidates];
    const prefix = `rate/${judged[0].origin}`;
    const lift = liftFor(this.see(`${prefix}/runs`, inRuns(judged)), FITTED.level);
    const groups = groupsOf(judged);
    const scores = new Map<MinedPair, number>();
    for (const group of new Set(groups)) {
      const members = judged.filter((_, at) => groups[at] === group);
      const own = group.startsWith('sentence') ? lift : 0;
      const shift = own + shiftFor(this.see(`${prefix}/${group}`, members), own, FITTED[group], LEEWAY[group]);
      for (const pair of members) scores.set(pair, roundedScore(sigmoid(logitOf(pair.score) + shift)));
    }
    return candidates.map((pair) => ({ ...pair, score: scores.get(pair) ?? pair.score }));
  }

  private see(key: string, pairs: readonly MinedPair[]): Histogram {
    const before = this.histograms.get(key) ?? EMPTY;
    if (pairs.length === 0) return before;
    const bins = withLogits(
      before,
      pairs.map(({ score }) => logitOf(score)),
    );
    this.histograms.set(key, bins);
    this.journal.put(key, bins);
    return bins;
  }
}
