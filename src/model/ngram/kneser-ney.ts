import {
  arrangeVocabulary,
  childrenOf,
  type NgramLevel,
  type NgramTables,
  SENTENCE_END,
  SENTENCE_START,
  UNKNOWN_WORD,
} from './ngram-model.js';
import { type Grams, NONE, numberGrams } from './number-grams.js';
import type { NumberedText } from './numbered-text.js';

/** For a text so small that the estimates are undefined or out of range. */
const FALLBACK_DISCOUNTS = [0, 0.5, 1, 1.5];
/** What ARPA files give `<s>`, which is never predicted. */
const NEVER = -99;

/** The texts as one, over one vocabulary, with `<s>` and `</s>` around each sentence. */
function join(texts: readonly NumberedText[]): {
  text: Int32Array;
  start: number;
  keys: Int32Array;
  vocabulary: Uint8Array;
} {
  const indexes = new Map([SENTENCE_START, SENTENCE_END, UNKNOWN_WORD].map((form, index) => [form, index]));
  let room = 0;
  const indexesOf = texts.map(({ forms, words }) => {
    const indexOf = new Int32Array(forms.length).fill(NONE);
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      room += word === NONE ? 3 : 1;
      if (word === NONE || indexOf[word] !== NONE) continue;
      indexes.set(forms[word], (indexOf[word] = indexes.get(forms[word]) ?? indexes.size));
    }
    return indexOf;
  });
  const { ids, keys, vocabulary } = arrangeVocabulary([...indexes.keys()]);
  const text = new Int32Array(room).fill(NONE);
  let length = 0;
  texts.forEach(({ words }, which) => {
    for (let at = 0; at < words.length; at++) {
      if (at === 0 || words[at - 1] === NONE) text[length++] = ids[0];
      text[length] = ids[words[at] === NONE ? 1 : indexesOf[which][words[at]]];
      length += words[at] === NONE ? 2 : 1;
    }
  });
  return { text, start: ids[0], keys, vocabulary };
}

/** Below the highest order an n-gram counts once for each word that precedes it, unless it starts a sentence. */
function adjustCounts(grams: Grams, longer: Grams | undefined, text: Int32Array, start: number): Int32Array {
  if (!longer) return grams.counts.slice();
  const adjusted = grams.counts.map((count, id) => (text[grams.places[id]] === start && count > 0 ? count : 0));
  for (let id = 0; id < longer.places.length; id++) adjusted[grams.ids[longer.places[id] + 1]]++;
  return adjusted;
}

/** D(k) = k - (k + 1) Y t(k+1) / t(k) with Y = t(1) / (t(1) + 2 t(2)), where t(k) n-grams have count k. */
function discountsOf(counts: Int32Array): number[] {
  const t = [0, 0, 0, 0, 0];
  for (let id = 0; id < counts.length; id++) if (counts[id] <= 4) t[counts[id]]++;
  const y = t[1] / (t[1] + 2 * t[2]);
  const discounts = [1, 2, 3].map((k) => k - ((k + 1) * y * t[k + 1]) / t[k]);
  return discounts.every((discount, at) => discount > 0 && discount <= at + 1) ? [0, ...discounts] : FALLBACK_DISCOUNTS;
}

/** The least count kept at each order. Rare n-grams go, the longest first, until at most `most` are left. */
function leastCounts(levels: readonly Grams[], most: number): number[] {
  const least = levels.map((_, level) => Math.min(level, 1));
  const kept = (level: number): number =>
    levels[level].counts.reduce((sum, count) => sum + Number(count >= least[level]), 0);
  const sizes = levels.map(({ counts }, level) => (level === 0 ? 0 : counts.length));
  for (
    let level = levels.length - 1;
    sizes.reduce((a, b) => a + b) > most;
    level = level > 1 ? level - 1 : levels.length - 1
  ) {
    least[level]++;
    sizes[level] = kept(level);
  }
  return least;
}

/**
 * Interpolated modified Kneser-Ney (Chen and Goodman 1998), in the form of Heafield et al. (2013, section 3):
 * p(w | h) = (a(hw) - D(a(hw))) / a(h·) + b(h) p(w | h'), where b(h) is what discounting and pruning took from h.
 */
export function estimateNgrams(texts: readonly NumberedText[], order = 3, mostNgrams = Infinity): NgramTables {
  const { text, start, keys, vocabulary } = join(texts);
  const counted = numberGrams(text, keys.length, order);
  const least = leastCounts(counted, mostNgrams);
  const levels: NgramLevel[] = [];
  let shorter = { probabilities: new Float64Array(0), kept: new Int32Array(0), newIds: new Int32Array(0) };
  for (const [level, grams] of counted.entries()) {
    const { counts, places } = grams;
    const adjusted = adjustCounts(grams, counted[level + 1], text, start);
    if (level === 0) adjusted[start] = 0;
    const discounts = discountsOf(adjusted);
    const lowerIds = counted[level - 1]?.ids;
    const contexts = places.map((place) => (level === 0 ? 0 : lowerIds[place]));
    const totals = new Float64Array(level === 0 ? 1 : shorter.newIds.length);
    const taken = totals.slice();
    const newIds = new Int32Array(counts.length);
    let kept = new Int32Array(counts.length);
    let size = 0;
    for (let id = 0; id < counts.length; id++) {
      const isKept = counts[id] >= least[level];
      totals[contexts[id]] += adjusted[id];
      taken[contexts[id]] += isKept ? discounts[Math.min(3, adjusted[id])] : adjusted[id];
      if (isKept) kept[(newIds[id] = size++)] = id;
    }
    if (size === 0) break;
    kept = kept.subarray(0, size);
    const probabilities = new Float64Array(counts.length);
    const logProbabilities = new Float32Array(size);
    kept.forEach((id, at) => {
      const lower = level === 0 ? 1 / (keys.length - 1) : shorter.probabilities[lowerIds[places[id] + 1]];
      const own = adjusted[id] - discounts[Math.min(3, adjusted[id])];
      probabilities[id] = (own + taken[contexts[id]] * lower) / totals[contexts[id]];
      logProbabilities[at] = level === 0 && id === start ? NEVER : Math.log10(probabilities[id]);
    });
    if (level > 0) {
      const below = levels[level - 1];
      below.backoffs = new Float32Array(shorter.kept.length);
      shorter.kept.forEach((id, at) => (below.backoffs[at] = totals[id] > 0 ? Math.log10(taken[id] / totals[id]) : 0));
      below.children = childrenOf(
        shorter.kept.length,
        kept.map((id) => shorter.newIds[contexts[id]]),
      );
    }
    const words = level === 0 ? keys : kept.map((id) => text[places[id] + level]);
    levels.push({ words, logProbabilities, backoffs: new Float32Array(0), children: new Int32Array(0) });
    shorter = { probabilities, kept, newIds };
  }
  return { vocabulary, levels };
}
