import { LONGEST_ALIGNED } from '../../../model/align/align-words.js';
import { type Both, both, otherSide, SIDES } from '../../../model/model.js';
import { sizeOf } from '../../sentences/bead.js';
import type { SpanPair, Unmined } from '../fragment.js';
import { bilingualPosteriors, StateBuffers } from '../quirk/bilingual-states.js';

/** What is believed of each token of one side of a region, counted from the region's start. */
export interface TokenBeliefs {
  /** The probability that it lies in a parallel stretch. */
  bilingual: Float64Array;
  /** The chance that the lexicon would find its partner if it had one, and the nats that finding it would prove. */
  reliabilities: Float64Array;
  information: Float64Array;
  /** Its likeliest partner, as a token of the other document, or -1. */
  partners: Int32Array;
  /** How surely the two are linked here, and how surely they are translations anywhere. */
  posteriors: Float64Array;
  strengths: Float64Array;
}

/** Two stretches of text, such as two sentences, after Model A has been run over them in both directions. */
export interface Beliefs {
  unmined: Unmined;
  region: SpanPair;
  sides: Both<TokenBeliefs>;
}

const SWITCH = { enter: 0.02, leave: 0.15 };
const TYPICAL_SENTENCE = 22;
const SURE_SPELLING = 0.6;
/** Even a word that the lexicon knows well is sometimes translated freely. */
const LEAST_RATIO = 0.12;
const MOST_INFORMATION = 5;
/** A match that the HMM passes over, as it does with a verb that moved far, still counts for this much. */
const UNLINKED_MATCH = 0.03;

class Buffers extends StateBuffers {
  readonly ratios = both(() => new Float64Array(LONGEST_ALIGNED ** 2));
  readonly links = both(() => new Float64Array(LONGEST_ALIGNED ** 2));
  readonly rarities = both(() => new Float64Array(LONGEST_ALIGNED));
}

function emptyBeliefs(length: number): TokenBeliefs {
  const all = new Float64Array(5 * length);
  const [bilingual, reliabilities, information, posteriors, strengths] = [0, 1, 2, 3, 4].map((n) =>
    all.subarray(n * length, (n + 1) * length),
  );
  return { bilingual, reliabilities, information, posteriors, strengths, partners: new Int32Array(length).fill(-1) };
}

/**
 * The monolingual model here is the unigram one of this very document. Against it a name that fills the document proves
 * little, and function words, which a trigram model would explain by itself, help to find a fragment's edges.
 */
export function weighRegion(unmined: Unmined, region: SpanPair): Beliefs {
  const { bitext } = unmined;
  const buffers = bitext.model.workspace.of(Buffers);
  const { ratios, links, rarities } = buffers;
  const lengths = both((side) => sizeOf(region[side]));
  const sides = both((side) => emptyBeliefs(lengths[side]));
  for (const side of SIDES) {
    const states = lengths[otherSide(side)];
    for (let at = 0, token = region[side].start; at < lengths[side]; at++, token++) {
      const information = bitext.information[side][bitext.texts[side].tokens[token]];
      const reliability = (sides[side].reliabilities[at] = bitext.facts[side].reliabilities[token]);
      sides[side].information[at] = Math.min(MOST_INFORMATION, information);
      rarities[side][at] = TYPICAL_SENTENCE * Math.expm1(sides[side].information[at]);
      ratios[side].fill(LEAST_RATIO + (1 - LEAST_RATIO) * (1 - reliability), at * states, (at + 1) * states);
    }
  }
  const [rows, columns] = lengths;
  const { size, sources, targets, entries } = bitext.between(region[0], region[1]);
  const { forward, backward, alike } = bitext.matches;
  for (let k = 0; k < size; k++) {
    const entry = entries[k];
    const least = Math.max(SURE_SPELLING * alike[entry] ** 2, 0.05 * Math.max(forward[entry], backward[entry]));
    ratios[0][sources[k] * columns + targets[k]] += rarities[0][sources[k]] * Math.max(backward[entry], least);
    ratios[1][targets[k] * rows + sources[k]] += rarities[1][targets[k]] * Math.max(forward[entry], least);
  }
  for (const side of SIDES) {
    const other = otherSide(side);
    bilingualPosteriors(
      ratios[side],
      lengths[other],
      lengths[side],
      bitext.model.jumps[other],
      SWITCH,
      links[side],
      sides[side].bilingual,
      buffers,
    );
  }
  for (let k = 0; k < size; k++) {
    const i = sources[k];
    const j = targets[k];
    const posterior = Math.sqrt(links[0][i * columns + j] * links[1][j * rows + i]);
    offer(sides[0], i, region[1].start + j, posterior, bitext.strengths[entries[k]]);
    offer(sides[1], j, region[0].start + i, posterior, bitext.strengths[entries[k]]);
  }
  return { unmined, region, sides };
}

function offer(
  { partners, posteriors, strengths }: TokenBeliefs,
  at: number,
  partner: number,
  posterior: number,
  strength: number,
): void {
  if (posterior + UNLINKED_MATCH * strength <= posteriors[at] + UNLINKED_MATCH * strengths[at]) return;
  partners[at] = partner;
  posteriors[at] = posterior;
  strengths[at] = strength;
}
