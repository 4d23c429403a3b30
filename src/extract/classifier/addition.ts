import { withRoom } from '../../model/arrays/numeric.js';
import { type Both, otherSide, type Side } from '../../model/model.js';
import { holds, type SpanPair } from '../fragments/fragment.js';
import { foundShare, type LinkedRegion, MOST_RELIABLE } from './links.js';

/** The chance that a translated word is linked, where the lexicon does not know it: any word, and a name. */
const BY_SPELLING = { word: 0.15, name: 0.6 };
/** The same, as a share of its best match in the other document, which shows that it can be linked. */
const BY_DOCUMENT = 0.7;
/** The nats for a translation from a sure link between two rare words. */
const LINK_NATS = 2.5;
/** Neighbouring words are linked or missed together, so each counts for less than it would alone. */
const DEPENDENCE = 0.6;
/** An addition has this much weight or more, and this share of its side or less. */
const LEAST_WEIGHT = 1.5;
const MOST_SHARE = 0.65;
/** It is this many times likelier to begin, or to end, at punctuation. */
const AT_PUNCTUATION = 4;
/** A stretch with less for it adds nothing that matters. */
const LEAST_NATS = -5;
const MOST_NATS = 12;

/** Half the squared difference of two lengths, in standard deviations, which grow with the length (Gale and Church 1993). */
export function lengthCost(a: number, b: number): number {
  const mean = (a + b) / 2;
  return (a - b) ** 2 / (3 * mean + 0.016 * mean * mean + 16);
}

class Buffers {
  nats = new Float64Array(0);
}

/**
 * The log Bayes factor for "a stretch of this side is not in the other" against "all of it is". Each stretch is tried: its
 * words should be unlinked, and the lengths should agree better without it. Either sign alone is common in a free translation.
 */
export function additionOdds(linked: LinkedRegion, spans: SpanPair, side: Side, sizes: Both<number>): number {
  const tokens = linked.tokens[side];
  const first = spans[side].start - linked.region[side].start;
  const end = spans[side].end - linked.region[side].start;
  const other = spans[otherSide(side)];
  const buffers = linked.bitext.model.workspace.of(Buffers);
  const nats = (buffers.nats = withRoom(buffers.nats, end));
  for (let at = first; at < end; at++) {
    const { partner, strength, weight, reliability, isName, bestMatch } = tokens[at];
    const found = partner && holds(other, partner.at) ? foundShare(strength) : 0;
    const known = Math.max(MOST_RELIABLE * reliability, BY_SPELLING[isName ? 'name' : 'word']);
    const chance = Math.max(known, found > 0 ? 0 : BY_DOCUMENT * bestMatch);
    nats[at] = DEPENDENCE * weight * ((found - 1) * Math.log(1 - chance) - found * LINK_NATS);
  }
  const [size, otherSize] = [sizes[side], sizes[otherSide(side)]];
  const whole = lengthCost(size, otherSize);
  let [likelihood, prior] = [0.01, 0.01];
  for (let from = first; from < end; from++) {
    const opens = from === first || tokens[from - 1].weight === 0 ? AT_PUNCTUATION : 1;
    for (let to = from, words = 0, cut = 0, weight = 0; to < end; to++) {
      words += nats[to];
      weight += tokens[to].weight;
      if ((cut += tokens[to].size) > MOST_SHARE * size) break;
      if (weight < LEAST_WEIGHT) continue;
      const share = opens * (to + 1 === end || tokens[to + 1].weight === 0 ? AT_PUNCTUATION : 1);
      if (words + whole > LEAST_NATS)
        likelihood += share * Math.exp(Math.min(MOST_NATS, words + whole - lengthCost(size - cut, otherSize)));
      prior += share;
    }
  }
  return Math.log(likelihood / prior);
}
