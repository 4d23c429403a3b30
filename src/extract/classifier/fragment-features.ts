import { both, otherSide, SIDES } from '../../model/model.js';
import { holds } from '../fragments/fragment.js';
import { withoutPunctuation } from '../fragments/punctuation.js';
import { CONTENT, NUMBER } from '../fragments/words.js';
import { partnershipOf } from '../partnership.js';
import { sizeOf } from '../sentences/bead.js';
import type { Classified } from './context.js';
import { edgeQuality } from './edges.js';
import type { Features } from './evidence.js';
import { tokensOf } from './links.js';

const WEAK_LINK = 0.4;
/** The quality of an edge where none should be. */
const BAD_EDGE = -0.5;

/** What only a fragment has: its edges, and the links that they cut. In a few words, each that is left over counts too. */
export function fragmentFeatures({ linked, spans }: Classified): Features {
  const inner = both((side) => withoutPunctuation(linked.words[side], spans[side]));
  const starts = both((side) => edgeQuality(linked, side, inner[side].start, -1) ?? BAD_EDGE);
  const ends = both((side) => edgeQuality(linked, side, inner[side].end - 1, 1) ?? BAD_EDGE);
  let [cutLinks, cutPhrases] = [0, 0];
  const loose = [0, 0];
  const around = { weight: 0, linked: 0 };
  for (const side of SIDES) {
    const other = spans[otherSide(side)];
    for (const { at, partner, weight, strength } of linked.tokens[side]) {
      if (partner && holds(spans[side], at) !== holds(other, partner.at)) cutLinks += weight * strength;
      if (holds(spans[side], at)) continue;
      around.weight += weight;
      around.linked += weight * strength;
    }
    for (const { kind, partner, strength } of tokensOf(linked, side, inner[side])) {
      const isLinked = partner && strength >= WEAK_LINK && holds(other, partner.at);
      if (!isLinked && (kind === CONTENT || kind === NUMBER)) loose[side]++;
    }
    const { classes } = linked.words[side];
    cutPhrases += Number(ends[side] < 1 && classes[inner[side].end] >= NUMBER);
    cutPhrases += Number(starts[side] < 1 && classes[inner[side].start] >= NUMBER);
  }
  const length = sizeOf(inner[0]) + sizeOf(inner[1]);
  return {
    start: Math.min(...starts),
    end: Math.min(...ends),
    // Where the two sentences go their own ways, the fragment is all that they share.
    linkedAround: (around.linked + 0.5) / (around.weight + 2),
    cutPhrases: cutPhrases / 2,
    cutLinks: Math.sqrt(cutLinks),
    looseWords: Math.sqrt((20 * (loose[0] + loose[1])) / length),
    looseApart: Math.sqrt((20 * Math.abs(loose[0] - loose[1])) / length),
    selfTaught: Number(linked.bitext.model.isSelfTaught),
    logLength: Math.log(length / 20),
    // Unrelated articles share short phrases that differ in just the word that matters.
    looseAmongStrangers: (1 - partnershipOf(linked.bitext.pair)) * Number(loose[0] + loose[1] > 0),
  };
}
