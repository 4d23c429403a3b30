import { sigmoid } from '../../model/arrays/numeric.js';
import { both, SIDES } from '../../model/model.js';
import type { Count } from '../../records/tally.js';
import { faultOf } from '../agreement/faults.js';
import { isPromising } from '../fragments/best/best.js';
import { findRegions } from '../fragments/candidates.js';
import type { SpanPair, Unmined } from '../fragments/fragment.js';
import { bestIn } from '../fragments/methods.js';
import { withPunctuation } from '../fragments/punctuation.js';
import { overlaps, sizeOf } from '../sentences/bead.js';
import { MANY_SENTENCES } from './calibration.js';
import { classify, type Scored, type ScoredSentences } from './classify.js';
import { coreOptions } from './cores.js';
import { isBalanced } from './edges.js';
import { fragmentFeatures } from './fragment-features.js';
import { type LinkedRegion, linkRegion } from './links.js';
import { weigh } from './weights.js';

/**
 * A sentence pair this likely keeps its words from other partners; one this sure needs no core to fall back on.
 * Nor does one among many that is over the threshold, since calibration seldom takes those down.
 */
const LIKELY_SENTENCE = 0.5;
const SURE_SENTENCE = 0.97;
/** Where the fragment models see nothing this likely, two sentences are not searched. */
const LIKELY_FRAGMENT = 0.1;
/** How many tokens a core may reach beyond such a fragment. */
const MARGIN = 5;
/** Fragments less likely than this are not offered, so that they keep no words from better ones. */
const LEAST_SCORE = 0.2;
/** The likelier of two overlapping fragments wins unless the other is much longer: each word is worth its odds less this. */
const WORD_COST = 0.55;

/** How many more cuts of a fragment are worth an encoder's time. */
export const OTHER_CUTS = 2;

export const worthOf = (score: number, length: number): number =>
  (score - WORD_COST) * (score > WORD_COST ? length : 1);

const worth = ({ score, spans }: Scored): number => worthOf(score, sizeOf(spans[0]) + sizeOf(spans[1]));

function coresOf(linked: LinkedRegion, within: SpanPair, { alignment }: ScoredSentences, own: number): Scored[] {
  return coreOptions(linked, within).map((spans): Scored => {
    const [source, target] = spans;
    const pair = classify(linked, spans);
    const context = Object.assign(alignment.around(pair, own), fragmentFeatures(pair));
    const score = sigmoid(weigh(linked.bitext.model, 'fragmentInDocument', context));
    return { ...pair, kind: 'fragment', method: 'best', source, target, score, context };
  });
}

/** Every stretch that may be a fragment: inside the doubtful sentence pairs, and wherever the fragment models find one. */
export function fragmentOptions(unmined: Unmined, sentences: ScoredSentences, count: Count, threshold = 1): Scored[] {
  const { bitext, words } = unmined;
  const isAmongMany = sentences.all.length >= MANY_SENTENCES;
  const sure = isAmongMany ? Math.min(SURE_SENTENCE, threshold) : SURE_SENTENCE;
  const options = sentences.all.flatMap(({ linked, spans, score, fault }, n) =>
    fault || score < sure ? coresOf(linked, spans, sentences, n) : [],
  );
  const likely = sentences.all.filter(({ score, fault }) => !fault && score >= LIKELY_SENTENCE);
  for (const { spans } of likely) unmined.take(spans);
  const isProposed = (region: SpanPair): boolean =>
    sentences.all.some(({ spans }) => SIDES.every((side) => overlaps(spans[side], region[side])));
  const regions = findRegions(unmined).filter((region) => !isProposed(region));
  count('candidates', regions.length);
  for (const region of regions) {
    let linked: LinkedRegion | undefined;
    for (const { spans, score } of bestIn(unmined, region, isPromising)) {
      if (score < LIKELY_FRAGMENT) continue;
      const within = both((side) => ({
        start: Math.max(region[side].start, spans[side].start - MARGIN),
        end: Math.min(region[side].end, spans[side].end + MARGIN),
      }));
      options.push(
        ...coresOf((linked ??= linkRegion(bitext, words, region)), within, sentences, -1).filter(({ spans }) =>
          unmined.isFree(spans),
        ),
      );
    }
  }
  for (const { spans, score } of likely) if (score < sure) unmined.release(spans);
  return options;
}

/**
 * The best of the options, no word twice, and up to `otherCuts` more that overlap each. One may lie inside a doubtful
 * sentence pair: which goes out is decided last, when the scores are final.
 */
export function pickFragments(unmined: Unmined, options: readonly Scored[], otherCuts = 0): Scored[] {
  const completed = (option: Scored): Scored | undefined => {
    const [source, target] = withPunctuation(unmined, option.spans);
    const isSound = isBalanced(unmined.words[0], source) && isBalanced(unmined.words[1], target) && !faultOf(option);
    return isSound ? { ...option, source, target } : undefined;
  };
  const free = options.filter(({ score, spans }) => score >= LEAST_SCORE && unmined.isFree(spans));
  const left = new Set(free.sort((a, b) => worth(b) - worth(a)));
  const picked: Scored[] = [];
  for (const option of left) {
    const best = unmined.isFree(option.spans) && completed(option);
    left.delete(option);
    if (!best) continue;
    picked.push(best);
    const isCutOfIt = ({ spans }: Scored): boolean => SIDES.every((side) => overlaps(spans[side], best.spans[side]));
    for (const cut of otherCuts > 0 ? [...left].filter(isCutOfIt).slice(0, otherCuts) : []) {
      const whole = left.delete(cut) && completed(cut);
      if (whole) picked.push(whole);
    }
    unmined.take([best.source, best.target]);
  }
  return picked.sort((a, b) => a.source.start - b.source.start);
}
