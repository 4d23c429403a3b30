import type { Link } from '../../../model/align/symmetrize.js';
import { llrLexiconOf } from '../../../model/lexicon/llr-lexicon.js';
import { type Both, both, otherSide, SIDES } from '../../../model/model.js';
import { wordKey } from '../../../text/stem.js';
import { sizeOf } from '../../sentences/bead.js';
import { type Fragment, runsIn, type SpanPair, type Unmined } from '../fragment.js';
import { pairRuns } from '../pair-runs.js';

/** The paper's. */
const FILTER_WIDTH = 5;
const LEAST_WORDS = 3;
/** Ours. */
const LEAST_LINKS = 2;

/**
 * `[side][own * otherLength + other]` is P+(own | other), or -P-(own | other), or 0 with no entry. Words spelled alike that
 * the seed never linked, such as new names, count as far as their spelling is trusted. A model with no LLR lexicon gives
 * its ordinary probabilities, which is the paper's "noLLR" variant.
 */
function associationsIn({ bitext, words }: Unmined, sentences: SpanPair): Both<Float32Array> {
  const [rows, columns] = sentences.map(sizeOf);
  const table = both(() => new Float32Array(rows * columns));
  const lexicon = llrLexiconOf(bitext.model);
  const { size, sources, targets, entries } = bitext.between(...sentences);
  const { forward, backward, alike } = bitext.matches;
  for (let k = 0; k < size; k++) {
    table[0][sources[k] * columns + targets[k]] = Math.max(alike[entries[k]], lexicon ? 0 : backward[entries[k]]);
    table[1][targets[k] * rows + sources[k]] = Math.max(alike[entries[k]], lexicon ? 0 : forward[entries[k]]);
  }
  if (!lexicon) return table;
  const keys = both((side) =>
    Array.from({ length: sizeOf(sentences[side]) }, (_, at) => wordKey(words[side].form(sentences[side].start + at))),
  );
  keys[0].forEach((key, i) => {
    const [start, end] = [lexicon.pairs.rowStart(key), lexicon.pairs.rowStart(key + 1)];
    for (let j = 0; j < columns; j++) {
      const place = lexicon.pairs.findIn(keys[1][j], start, end);
      if (place < 0) continue;
      table[0][i * columns + j] = lexicon.associations[0][place];
      table[1][j * rows + i] = lexicon.associations[1][place];
    }
  });
  return table;
}

/**
 * Links each word to its best translation, whose probability is its signal. An unlinked word gets minus the least P- that
 * any word opposite gives it, or -1. Either way that is its greatest association.
 */
export function linkGreedily(associations: Float32Array, length: number): { values: number[]; partners: number[] } {
  const otherLength = associations.length / length;
  const values = new Array<number>(length).fill(-1);
  const partners = new Array<number>(length).fill(-1);
  for (let own = 0; own < length; own++) {
    // Of two equal words opposite, the one nearer to the last link is taken.
    const near = (partners.findLast((partner) => partner >= 0) ?? -1) + 1;
    for (let other = 0; other < otherLength; other++) {
      const value = associations[own * otherLength + other];
      const isNearer = value === values[own] && Math.abs(other - near) < Math.abs(partners[own] - near);
      if (value === 0 || !(value > values[own] || isNearer)) continue;
      values[own] = value;
      if (value > 0) partners[own] = other;
    }
  }
  return { values, partners };
}

/** Each value's mean with its neighbours; at the ends there are fewer. */
export function smooth(values: readonly number[]): number[] {
  const reach = (FILTER_WIDTH - 1) / 2;
  return values.map((_, at) => {
    const window = values.slice(Math.max(0, at - reach), at + reach + 1);
    return window.reduce((a, b) => a + b) / window.length;
  });
}

/** Munteanu and Marcu (2006, 2.3). They concatenate each side's positive spans; here a span goes with the one it has most links to. */
export function signal(unmined: Unmined, sentences: SpanPair): Fragment[] {
  const table = associationsIn(unmined, sentences);
  const signals = both((side) => linkGreedily(table[side], sizeOf(sentences[side])));
  const runs = both((side) => {
    const filtered = smooth(signals[side].values);
    return runsIn(sentences[side], (token) => filtered[token - sentences[side].start] > 0).filter(
      (run) => sizeOf(run) >= LEAST_WORDS,
    );
  });
  const links = SIDES.flatMap((side) =>
    signals[side].partners.flatMap((partner, own): Link[] => {
      const isKnown = side === 1 && signals[otherSide(side)].partners[partner] === own;
      const [i, j] = side === 0 ? [own, partner] : [partner, own];
      return partner < 0 || isKnown ? [] : [[sentences[0].start + i, sentences[1].start + j]];
    }),
  );
  const paired: Fragment[] = [];
  for (const { spans, links: shared } of pairRuns(runs, links, LEAST_LINKS).sort(
    (a, b) => b.links.length - a.links.length,
  )) {
    if (paired.every((taken) => taken.spans[0] !== spans[0] && taken.spans[1] !== spans[1]))
      paired.push({ spans, links: shared });
  }
  return paired;
}
