import { clamp, sigmoid } from '../../model/arrays/numeric.js';
import { type Both, both, SIDES } from '../../model/model.js';
import type { SpanPair } from '../fragments/fragment.js';
import { withoutPunctuation } from '../fragments/punctuation.js';
import { partnershipOf } from '../partnership.js';
import { sizeOf } from '../sentences/bead.js';
import type { Features } from './evidence.js';
import type { LinkedRegion } from './links.js';

/** Two stretches, and the log-odds that each says all that the other says, on their own evidence. */
export interface Weighed {
  linked: LinkedRegion;
  spans: SpanPair;
  logit: number;
}

/** A pair this short is alike in many documents, so it says little about these two. */
const TELLING_TOKENS = 12;
/** How many sentences away a neighbour may stand. */
const REACH = 2;
const LONE_SENTENCES = 4;

export const logitOf = (score: number): number => Math.log((score + 1e-4) / (1 - score + 1e-4));

type Place = Both<[first: number, last: number]>;

function sentencesOf({ linked, spans }: Weighed): Place {
  return both((side) => [
    linked.words[side].sentenceOf[spans[side].start],
    linked.words[side].sentenceOf[spans[side].end - 1],
  ]);
}

/** 1 if `second` directly follows `first` on both sides, less for each sentence between, and 0 beyond reach. */
function nearnessOf(first: Place, second: Place): number {
  const down = second[0][0] - first[0][1] - 1;
  const across = second[1][0] - first[1][1] - 1;
  return Math.min(down, across) >= 0 && Math.max(down, across) < REACH ? 1 / (1 + down + across) : 0;
}

/** What the sentence pairs of one document pair say about each other: translations come together, and in order. */
export class Company {
  private readonly sure: number[];
  private readonly total: number;
  private readonly places: Place[];

  constructor(private readonly sentences: readonly Weighed[]) {
    this.sure = sentences.map(
      ({ logit, spans }) => sigmoid(logit) ** 2 * Math.min(1, sizeOf(spans[1]) / TELLING_TOKENS),
    );
    this.total = this.sure.reduce((sum, share) => sum + share, 0);
    this.places = sentences.map(sentencesOf);
  }

  /** For a pair that is, or lies inside, sentence pair `own`; -1 if it is none of them. */
  around(pair: Weighed, own: number): Features {
    const others = Math.max(0, this.total - (this.sure[own] ?? 0));
    const here = sentencesOf(pair);
    let neighbour = 0;
    for (let n = 0; n < this.places.length; n++) {
      const there = this.places[n];
      if (Math.abs(there[0][0] - here[0][0]) > 3 * REACH || n === own) continue;
      const nearness = Math.max(nearnessOf(there, here), nearnessOf(here, there));
      if (nearness > 0) neighbour = Math.max(neighbour, sigmoid(this.sentences[n].logit) * nearness);
    }
    return {
      bias: 1,
      logit: pair.logit,
      others: Math.min(2.5, Math.log1p(others)),
      othersShare: (others + 0.3) / (this.sentences.length - Number(own >= 0) + 1),
      neighbour,
      // In a post, or a document of one sentence, the lack of other pairs says nothing.
      lone: Math.min(1, LONE_SENTENCES / (pair.linked.bitext.sizes[0] + pair.linked.bitext.sizes[1])) ** 2,
      partnership: partnershipOf(pair.linked.bitext.pair),
    };
  }
}

/** What only a sentence pair has: the score of the method that proposed it, and how its sides begin. */
export function sentenceFeatures({ linked, spans }: Weighed, proposed: number): Features {
  const starts = both((side) => withoutPunctuation(linked.words[side], spans[side]).start);
  const isLower = both((side) => linked.words[side].isLowerCase(starts[side]));
  return {
    proposed: clamp(logitOf(proposed), -2, 6) / 3,
    startsInside: Number(
      isLower[0] !== isLower[1] && SIDES.some((side) => linked.words[side].isCapitalised(starts[side])),
    ),
  };
}
