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
import { logitOf } from './context.js';
import { coreOptions } from './cores.js';
import { isBalanced } from './edges.js';
import { fragmentFeatures } from './fragment-features.js';
import { type Judged, type JudgedSentences, weighSpans } from './judge.js';
import { type LinkedRegion, linkRegion } from './links.js';
import { MANY_SENTENCES } from './stream-rate.js';
import { weigh } from './weights.js';

/** A sentence pair this likely keeps its words from other partners; one this sure needs no core to fall back on. */
const LIKELY_SENTENCE = 0.5;
const SURE_SENTENCE = 0.97;
/** Nor does one among many that is this many nats over the threshold: the stream's rate seldom takes those that far down. */
const SAFE_MARGIN = 0.55;
/** Where the fragment models see nothing this likely, two sentences are not searched. */
const LIKELY_FRAGMENT = 0.1;
/** How many tokens a core may reach beyond such a fragment. */
const MARGIN = 5;
/** Fragments less likely than this are not offered, so that they keep no words from better ones. */
const LEAST_SCORE = 0.2;
/** The likelier of two overlapping fragments wins unless the other is much longer: each word is worth its odds less this. */
const WORD_COST = 0.55;

const worthOf = ({ score, spans }: Judged): number =>
  score > WORD_COST ? (score - WORD_COST) * (sizeOf(spans[0]) + sizeOf(spans[1])) : score - WORD_COST;

function coresOf(linked: LinkedRegion, within: SpanPair, { company, skew }: JudgedSentences, own: number): Judged[] {
  return coreOptions(linked, within).map((spans): Judged => {
    const [source, target] = spans;
    const pair = weighSpans(linked, spans, skew);
    const context = Object.assign(company.around(pair, own), fragmentFeatures(pair));
    const score = sigmoid(weigh(linked.bitext.model, 'judgeFragment', context));
    return { linked, spans, logit: pair.logit, kind: 'fragment', method: 'best', source, target, score, context };
  });
}

/** Every stretch that may be a fragment: inside the doubtful sentence pairs, and wherever the fragment models find one. */
export function fragmentOptions(unmined: Unmined, sentences: JudgedSentences, count: Count, threshold = 1): Judged[] {
  const { bitext, words } = unmined;
  const isAmongMany = sentences.all.length >= MANY_SENTENCES;
  const sure = isAmongMany ? Math.min(SURE_SENTENCE, sigmoid(logitOf(threshold) + SAFE_MARGIN)) : SURE_SENTENCE;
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
 * The best of the options, no word twice. One may lie inside a doubtful sentence pair: which of the two goes out is
 * decided last, when the stream's rate of translations is known.
 */
export function pickFragments(unmined: Unmined, options: readonly Judged[]): Judged[] {
  const picked: Judged[] = [];
  for (const option of options.filter(({ score }) => score >= LEAST_SCORE).sort((a, b) => worthOf(b) - worthOf(a))) {
    if (!unmined.isFree(option.spans)) continue;
    const [source, target] = withPunctuation(unmined, option.spans);
    if (!isBalanced(unmined.words[0], source) || !isBalanced(unmined.words[1], target) || faultOf(option)) continue;
    unmined.take([source, target]);
    picked.push({ ...option, source, target });
  }
  return picked.sort((a, b) => a.source.start - b.source.start);
}
