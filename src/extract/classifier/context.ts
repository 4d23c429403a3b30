import { clamp, logitOf, sigmoid } from '../../model/arrays/numeric.js';
import { type Both, both, SIDES } from '../../model/model.js';
import type { Bitext } from '../bitext.js';
import type { SpanPair } from '../fragments/fragment.js';
import { withoutPunctuation } from '../fragments/punctuation.js';
import { partnershipOf } from '../partnership.js';
import { sizeOf } from '../sentences/bead.js';
import type { Features } from './evidence.js';
import type { LinkedRegion } from './links.js';

/** Two stretches, and the log-odds that each says all that the other says, on their own evidence. */
export interface Classified {
  linked: LinkedRegion;
  spans: SpanPair;
  logit: number;
  /** The share of their words' weight that is linked. */
  linkedShare: number;
}

const LONE_SENTENCES = 4;

/** From 0 to 1. In a post, or a document of one sentence, the lack of other pairs says nothing, and the search has seen more. */
const lonenessOf = ({ sizes }: Bitext): number => Math.min(1, LONE_SENTENCES / (sizes[0] + sizes[1])) ** 2;

/** The first and last sentence on each side. */
type Place = Both<[first: number, last: number]>;

function placeOf({ linked: { words }, spans }: Classified): Place {
  return both((side) => [words[side].sentenceOf[spans[side].start], words[side].sentenceOf[spans[side].end - 1]]);
}

/** What the sentence pairs of one document pair say about each other: translations come together, and in order. */
export class DocumentAlignment {
  private readonly total: number;
  /** How many tokens of each side they cover. */
  private readonly covered: Both<number>;
  /** By the source sentence at which each starts, and at which each ends: the target sentence at which it does. */
  private readonly starts = new Map<number, number>();
  private readonly ends = new Map<number, number>();

  constructor(private readonly sentences: readonly Classified[]) {
    this.total = sentences.reduce((sum, { logit }) => sum + sigmoid(logit), 0);
    this.covered = both((side) => sentences.reduce((sum, { spans }) => sum + sizeOf(spans[side]), 0));
    for (const [source, target] of sentences.map(placeOf)) {
      this.starts.set(source[0], target[0]);
      this.ends.set(source[1], target[1]);
    }
  }

  /** For a pair that is, or lies inside, sentence pair `own`; -1 if it is none of them. */
  around(pair: Classified, own: number): Features {
    const { bitext } = pair.linked;
    const others = this.sentences.length - Number(own >= 0);
    const [source, target] = placeOf(own >= 0 ? this.sentences[own] : pair);
    const shares = both((side) => this.covered[side] / bitext.texts[side].tokens.length);
    const neighbours =
      Number(this.ends.get(source[0] - 1) === target[0] - 1) + Number(this.starts.get(source[1] + 1) === target[1] + 1);
    return {
      bias: 1,
      logit: pair.logit,
      othersScore: (this.total - (own >= 0 ? sigmoid(this.sentences[own].logit) : 0) + 1) / (others + 2),
      covered: (Math.max(...shares) * others) / (others + 1),
      // A pair's place says the most where its words say the least.
      neighbours: neighbours * (1 - pair.linkedShare),
      lone: lonenessOf(bitext),
      partnership: partnershipOf(bitext.pair),
    };
  }
}

/** What only a sentence pair has: the score that the search gave it, and how its sides begin. */
export function sentenceFeatures({ linked, spans }: Classified, searchScore: number): Features {
  const starts = both((side) => withoutPunctuation(linked.words[side], spans[side]).start);
  const isLower = both((side) => linked.words[side].isLowerCase(starts[side]));
  const { texts } = linked.bitext;
  const search = clamp(logitOf(searchScore), -4, 6) / 3;
  return {
    search,
    loneSearch: search * lonenessOf(linked.bitext),
    // A headline is written afresh more often than it is translated.
    title: Number(SIDES.some((side) => texts[side].starts[spans[side].start] < texts[side].bodyStart)),
    startsInside: Number(
      isLower[0] !== isLower[1] && SIDES.some((side) => linked.words[side].isCapitalised(starts[side])),
    ),
  };
}
