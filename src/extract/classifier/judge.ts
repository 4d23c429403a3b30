import { LONGEST_ALIGNED } from '../../model/align/align-words.js';
import { sigmoid } from '../../model/arrays/numeric.js';
import { both, SIDES } from '../../model/model.js';
import type { Count } from '../../records/tally.js';
import { faultOf } from '../agreement/faults.js';
import type { Bitext } from '../bitext.js';
import { type SpanPair, Unmined } from '../fragments/fragment.js';
import { type Finding, minedPairOf } from '../mined-pair.js';
import { sizeOf } from '../sentences/bead.js';
import { Company, logitOf, sentenceFeatures, type Weighed } from './context.js';
import { withoutDebris } from './debris.js';
import { evidenceOf, type Features } from './evidence.js';
import { type LinkedRegion, linkRegion } from './links.js';
import { knownShareOf, sightOf } from './sight.js';
import { weigh } from './weights.js';

/** A finding with the probability that each side says all that the other says, and the features that gave it. */
export interface Judged extends Finding, Weighed {
  context: Features;
  /** A rule that it breaks, whatever its score. */
  fault?: string;
}

export function weighSpans(linked: LinkedRegion, spans: SpanPair, skew = 1): Weighed {
  return { linked, spans, logit: weigh(linked.bitext.model, 'judgePair', evidenceOf(linked, spans, skew)) };
}

/** Links are made again once debris is cut, since it may have taken a word's partner. */
function linkSentence({ bitext, words }: Unmined, region: SpanPair): LinkedRegion {
  const linked = linkRegion(bitext, words, region);
  const spans = withoutDebris(linked);
  const isWhole = SIDES.every((side) => sizeOf(spans[side]) === sizeOf(region[side]));
  return isWhole ? linked : linkRegion(bitext, words, spans);
}

/** A translation runs longer than its original, whichever language that is; the pairs of one article show by how much. */
function skewOf(pairs: readonly LinkedRegion[]): number {
  const sizesOf = ({ tokens }: LinkedRegion): number[] =>
    tokens.map((side) => side.reduce((sum, { size }) => sum + size, 0));
  const ratios = pairs
    .map(sizesOf)
    .map(([source, target]) => source / target)
    .sort((a, b) => a - b);
  const median = Math.sqrt(ratios[ratios.length >> 1] * ratios[(ratios.length - 1) >> 1]);
  return ratios.length > 1 ? median ** ((ratios.length - 1) / (ratios.length + 2)) : 1;
}

/** A document pair's proposed sentence pairs, each cut free of debris and judged among the others. */
export class JudgedSentences {
  readonly all: Judged[];
  readonly company: Company;
  readonly skew: number;

  constructor(unmined: Unmined, proposals: readonly Finding[], count: Count) {
    const { bitext } = unmined;
    const fitting = proposals.filter(
      ({ source, target }) => Math.max(sizeOf(source), sizeOf(target)) <= LONGEST_ALIGNED,
    );
    for (const long of proposals.filter((proposal) => !fitting.includes(proposal)))
      count('dropped.extract.too-long', 1, () => minedPairOf(bitext, { ...long, links: [] }));
    const regions = fitting.map(({ source, target }) => linkSentence(unmined, [source, target]));
    this.skew = skewOf(regions);
    const weighed = regions.map((linked) => weighSpans(linked, linked.region, this.skew));
    const known = weighed.length > 0 ? knownShareOf(unmined) : 0;
    this.company = new Company(weighed);
    this.all = weighed.map((pair, n) => {
      const context = Object.assign(this.company.around(pair, n), sentenceFeatures(pair, fitting[n].score));
      const sight = sightOf(pair.linked, known);
      const score = sigmoid(
        sight * weigh(bitext.model, 'judgeSentence', context) + (1 - sight) * logitOf(fitting[n].score),
      );
      return {
        linked: pair.linked,
        spans: pair.spans,
        logit: pair.logit,
        kind: fitting[n].kind,
        method: fitting[n].method,
        source: pair.spans[0],
        target: pair.spans[1],
        links: pair.linked.alignment,
        score,
        context,
        fault: faultOf(pair),
      };
    });
  }
}

/** Own evidence worse than this, in nats, is not made good by any surroundings. */
const HOPELESS = -1.5;

/** Whether a whole pair of texts breaks no rule and is not plainly partial or wrong. */
export function holdsAlone(bitext: Bitext): boolean {
  const spans = both((side) => ({ start: 0, end: bitext.texts[side].tokens.length }));
  if (spans.some(({ end }) => end === 0 || end > LONGEST_ALIGNED)) return false;
  const pair = weighSpans(linkRegion(bitext, new Unmined(bitext).words, spans), spans);
  return !faultOf(pair) && sightOf(pair.linked) * pair.logit > HOPELESS;
}
