import { LONGEST_ALIGNED } from '../../model/align/align-words.js';
import { sigmoid } from '../../model/arrays/numeric.js';
import { SIDES } from '../../model/model.js';
import type { Count } from '../../records/tally.js';
import { faultOf } from '../agreement/faults.js';
import type { SpanPair, Unmined } from '../fragments/fragment.js';
import { type Finding, minedPairOf } from '../mined-pair.js';
import { sizeOf } from '../sentences/bead.js';
import { type Classified, DocumentAlignment, sentenceFeatures } from './context.js';
import { withoutDebris } from './debris.js';
import { evidenceOf, type Features } from './evidence.js';
import { type LinkedRegion, linkRegion } from './links.js';
import { weigh } from './weights.js';

/** A finding with the probability that each side says all that the other says, and the features that gave it. */
export interface Scored extends Finding, Classified {
  context: Features;
  /** A rule that it breaks, whatever its score. */
  fault?: string;
}

/**
 * Where the lexicon knows neither text, nothing speaks against a pair; but it is no likelier than its links prove. These are
 * the most log-odds of a pair with none, and what each sure link of a rare word adds to that.
 */
const UNPROVEN = -2.3;
const LINK_NATS = 3;

/** The one classifier, for sentences and fragments, mined or given. */
export function classify(linked: LinkedRegion, spans: SpanPair): Classified {
  const evidence = evidenceOf(linked, spans);
  const proven = UNPROVEN + LINK_NATS * Math.expm1(evidence.proof);
  const logit = Math.min(proven, weigh(linked.bitext.model, 'pair', evidence));
  return { linked, spans, logit, linkedShare: evidence.linked };
}

/** Links are made again once debris is cut, since it may have taken a word's partner. */
function linkSentence({ bitext, words }: Unmined, region: SpanPair): LinkedRegion {
  const linked = linkRegion(bitext, words, region);
  const spans = withoutDebris(linked);
  const isWhole = SIDES.every((side) => sizeOf(spans[side]) === sizeOf(region[side]));
  return isWhole ? linked : linkRegion(bitext, words, spans);
}

/** A document pair's candidate sentence pairs, each cut free of debris and scored among the others. */
export class ScoredSentences {
  readonly all: Scored[];
  readonly alignment: DocumentAlignment;

  constructor(unmined: Unmined, candidates: readonly Finding[], count: Count) {
    const { bitext } = unmined;
    const fitting = candidates.filter(
      ({ source, target }) => Math.max(sizeOf(source), sizeOf(target)) <= LONGEST_ALIGNED,
    );
    for (const long of candidates.filter((candidate) => !fitting.includes(candidate)))
      count('dropped.extract.too-long', 1, () => minedPairOf(bitext, { ...long, links: [] }));
    const classified = fitting
      .map(({ source, target }) => linkSentence(unmined, [source, target]))
      .map((linked) => classify(linked, linked.region));
    this.alignment = new DocumentAlignment(classified);
    this.all = classified.map((pair, n) => {
      const context = Object.assign(this.alignment.around(pair, n), sentenceFeatures(pair, fitting[n].score));
      return {
        ...pair,
        kind: fitting[n].kind,
        method: fitting[n].method,
        source: pair.spans[0],
        target: pair.spans[1],
        links: pair.linked.alignment,
        score: sigmoid(weigh(bitext.model, 'sentenceInDocument', context)),
        context,
        fault: faultOf(pair),
      };
    });
  }
}
