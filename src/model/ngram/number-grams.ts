import { type Groups, groupBy } from '../arrays/numeric.js';

/** Stands between sentences, and for an n-gram that does not exist. */
export const NONE = -1;

/** The distinct n-grams of one length, numbered in the order of their words' ids. */
export interface Grams {
  /** The n-gram that starts at each place in the text. */
  ids: Int32Array;
  /** How often each occurs, and one place where it does. */
  counts: Int32Array;
  places: Int32Array;
}

/** Meets the text word by word. An n-gram is new if its context has not yet been met with this word. */
function extend(byWord: Groups, shorter: Grams, shift: number, leastCount: number): Grams {
  const { starts, order } = byWord;
  const ids = new Int32Array(shorter.ids.length).fill(NONE);
  const [contexts, counts, places] = [0, 1, 2].map(() => new Int32Array(ids.length));
  const latest = new Int32Array(shorter.counts.length).fill(NONE);
  let size = 0;
  // Group 0 is the ends of sentences.
  for (let group = 1; group + 1 < starts.length; group++) {
    for (let at = starts[group], first = size; at < starts[group + 1]; at++) {
      const place = order[at] - shift;
      const context = place < 0 ? NONE : shorter.ids[place];
      if (context === NONE) continue;
      if (latest[context] < first) {
        contexts[size] = context;
        places[size] = place;
        latest[context] = size++;
      }
      counts[(ids[place] = latest[context])]++;
    }
  }
  const next = new Int32Array(latest.length + 1);
  for (let id = 0; id < size; id++) if (counts[id] >= leastCount) next[contexts[id] + 1]++;
  for (let context = 0; context < latest.length; context++) next[context + 1] += next[context];
  const grams = { ids, counts: new Int32Array(next[latest.length]), places: new Int32Array(next[latest.length]) };
  const finalIds = contexts;
  for (let id = 0; id < size; id++) {
    const final = (finalIds[id] = counts[id] >= leastCount ? next[contexts[id]]++ : NONE);
    if (final === NONE) continue;
    grams.counts[final] = counts[id];
    grams.places[final] = places[id];
  }
  for (let place = 0; place < ids.length; place++) if (ids[place] !== NONE) ids[place] = finalIds[ids[place]];
  return grams;
}

/**
 * Numbers a text's n-grams of lengths 1 to `longest` by counting sorts, which take no hashing and linear time. Past
 * unigrams, those seen fewer than `leastCount` times are left out.
 */
export function numberGrams(text: Int32Array, wordCount: number, longest: number, leastCount = 1): Grams[] {
  const groups = new Int32Array(text.length);
  for (let place = 0; place < text.length; place++) groups[place] = text[place] - NONE;
  const byWord = groupBy(groups, wordCount + 1);
  const counts = new Int32Array(wordCount).map((_, word) => byWord.starts[word + 2] - byWord.starts[word + 1]);
  const levels: Grams[] = [
    { ids: text, counts, places: counts.map((_, word) => byWord.order[byWord.starts[word + 1]]) },
  ];
  for (let shift = 1; shift < longest; shift++) levels.push(extend(byWord, levels[shift - 1], shift, leastCount));
  return levels;
}
