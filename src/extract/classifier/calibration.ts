import { clamp, logitOf, sigmoid } from '../../model/arrays/numeric.js';
import { type Journal, noJournal, type Restorable } from '../../records/journal.js';
import { type MinedPair, roundedScore } from '../../records/pairs.js';
import { compareNumbers, numbersIn } from '../../text/numbers.js';
import { shareScript } from '../../text/scripts.js';
import { splitSentences } from '../../text/sentences.js';
import { defaultClassifierWeights } from './default-weights.js';
import type { Features } from './evidence.js';
import { weighWith } from './weights.js';

/** A document pair with this many candidate sentence pairs is, at least in part, a translation. */
export const MANY_SENTENCES = 4;
/** Older candidates fade once there are this many, so the figures follow a stream that changes. */
const MEMORY = 2000;
/** A stream starts as if it had had this many ordinary candidates. */
const PRIOR_CANDIDATES = 12;
/** A candidate that scores less is plainly no translation. */
const POOR = 0.27;
/** Shares under this say no more than it does. */
const LEAST_SHARE = 0.02;
/** In nats, either way: about the most that the fit has seen. */
const MOST_SHIFT = 4;
const KEY = 'calibration/';

/** Sums over a stream's recent candidates. */
interface Sums {
  candidates: number;
  poor: number;
  /** Those whose sides are cut into different numbers of sentences. */
  merged: number;
  /** Those with a number, and those of them with one that the other side lacks. */
  numbered: number;
  loneNumbers: number;
}

/** Translated articles are a group apart: a sentence of one is no less likely for such articles being rare. */
type Group = 'Few' | 'Many';

/** One candidate of ordinary news. */
const ORDINARY: Record<Group, Sums> = {
  Few: { candidates: 1, poor: 0.85, merged: 0.08, numbered: 1, loneNumbers: 0.3 },
  Many: { candidates: 1, poor: 0.27, merged: 0.08, numbered: 1, loneNumbers: 0.2 },
};
const ORDINARY_MANY_SHARE = 0.7;
const NO_SUMS: Sums = { candidates: 0, poor: 0, merged: 0, numbered: 0, loneNumbers: 0 };

function withPair(sums: Sums, { score, source, target }: MinedPair): Sums {
  const { matched, onlySource, onlyTarget } = compareNumbers(numbersIn(source.text), numbersIn(target.text));
  const [rows, columns] = [source, target].map(({ text, lang }) => splitSentences(text, lang).length);
  const kept = 1 - 1 / MEMORY;
  return {
    candidates: kept * sums.candidates + 1,
    poor: kept * sums.poor + Number(score < POOR),
    merged: kept * sums.merged + Number(rows !== columns),
    numbered: kept * sums.numbered + Number(matched + onlySource + onlyTarget > 0),
    loneNumbers: kept * sums.loneNumbers + Number(onlySource + onlyTarget > 0),
  };
}

/**
 * A poor lexicon lowers every score, and so does free retelling; only the second makes a pair less true. So the level of the
 * scores is no feature. Retelling leaves a tail of poor candidates, moves sentence ends and puts numbers on one side.
 */
function featuresOf(all: Record<Group, Sums>, group: Group): Features {
  const [sums, ordinary] = [all[group], ORDINARY[group]];
  /** 0 for ordinary news. */
  const logShare = (part: keyof Sums, whole: keyof Sums): number => {
    const share = (sums[part] + PRIOR_CANDIDATES * ordinary[part]) / (sums[whole] + PRIOR_CANDIDATES);
    return Math.log(Math.max(LEAST_SHARE, share) / ordinary[part]);
  };
  // Most lone candidates are unrelated texts, whose ends and numbers say nothing of how anyone translates.
  if (group === 'Few') return { bias: 1, poor: logShare('poor', 'candidates') };
  const manyShare =
    (all.Many.candidates + PRIOR_CANDIDATES * ORDINARY_MANY_SHARE) /
    (all.Many.candidates + all.Few.candidates + PRIOR_CANDIDATES);
  return {
    bias: 1,
    poor: logShare('poor', 'candidates'),
    merged: logShare('merged', 'candidates'),
    loneNumbers: logShare('loneNumbers', 'numbered'),
    amongMany: manyShare - ORDINARY_MANY_SHARE,
  };
}

/** Corrects the scores of sentence pairs for how closely a stream's documents translate each other. */
export class Calibration implements Restorable {
  /** By kind of document and group. */
  private readonly sums = new Map<string, Sums>();

  constructor(private readonly journal: Journal = noJournal) {}

  /** Takes the sentence pairs of one document pair, and gives them their final scores. */
  rescore(sentences: readonly MinedPair[]): MinedPair[] {
    if (sentences.length === 0) return [];
    const { weights, features } = this.observe(sentences);
    const shift = clamp(weighWith(defaultClassifierWeights[weights], features), -MOST_SHIFT, MOST_SHIFT);
    return sentences.map((pair) => ({ ...pair, score: roundedScore(sigmoid(logitOf(pair.score) + shift)) }));
  }

  /** Counts them in. Across scripts the classifier sees less and the stream says more, so those have weights of their own. */
  observe(sentences: readonly MinedPair[]): { weights: string; features: Features } {
    const [{ origin, source, target }] = sentences;
    const group = sentences.length >= MANY_SENTENCES ? 'Many' : 'Few';
    const sumsOf = (which: Group): Sums => this.sums.get(`${KEY}${origin}/${which}`) ?? NO_SUMS;
    const sums = sentences.reduce(withPair, sumsOf(group));
    this.sums.set(`${KEY}${origin}/${group}`, sums);
    this.journal.put(`${KEY}${origin}/${group}`, sums);
    return {
      weights: `among${group}${shareScript(source.lang, target.lang) ? '' : 'AcrossScripts'}`,
      features: featuresOf({ Few: sumsOf('Few'), Many: sumsOf('Many') }, group),
    };
  }

  /** Reads its own entries and passes over any others. */
  restore(entries: Iterable<readonly [string, unknown]>): void {
    for (const [key, sums] of entries) if (key.startsWith(KEY)) this.sums.set(key, sums as Sums);
  }
}
