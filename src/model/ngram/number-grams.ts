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

/** Sorts `places - shift` by `keys` there, keeping their order among equals and leaving out those with no key. */
function sortPlaces(places: Int32Array, shift: number, keys: Int32Array, keyCount: number): Int32Array {
  const next = new Int32Array(keyCount + 1);
  for (let at = 0; at < places.length; at++) {
    const key = places[at] < shift ? NONE : keys[places[at] - shift];
    if (key !== NONE) next[key + 1]++;
  }
  for (let key = 0; key < keyCount; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(next[keyCount]);
  for (let at = 0; at < places.length; at++) {
    const key = places[at] < shift ? NONE : keys[places[at] - shift];
    if (key !== NONE) sorted[next[key]++] = places[at] - shift;
  }
  return sorted;
}

function extend(text: Int32Array, byWord: Int32Array, shorter: Grams, shift: number, leastCount: number): Grams {
  const sorted = sortPlaces(byWord, shift, shorter.ids, shorter.counts.length);
  const ids = new Int32Array(text.length).fill(NONE);
  const [counts, places] = [new Int32Array(sorted.length), new Int32Array(sorted.length)];
  let size = 0;
  for (let first = 0, end = 0; first < sorted.length; first = end) {
    const context = shorter.ids[sorted[first]];
    const word = text[sorted[first] + shift];
    while (end < sorted.length && text[sorted[end] + shift] === word && shorter.ids[sorted[end]] === context) end++;
    if (end - first < leastCount) continue;
    for (let at = first; at < end; at++) ids[sorted[at]] = size;
    counts[size] = end - first;
    places[size++] = sorted[first];
  }
  return { ids, counts: counts.slice(0, size), places: places.slice(0, size) };
}

/**
 * Numbers a text's n-grams of lengths 1 to `longest` with one counting sort a length, which takes no hashing and linear
 * time. Past unigrams, those seen fewer than `leastCount` times are left out.
 */
export function numberGrams(text: Int32Array, wordCount: number, longest: number, leastCount = 1): Grams[] {
  const everywhere = new Int32Array(text.length);
  const unigrams = { ids: text, counts: new Int32Array(wordCount), places: new Int32Array(wordCount) };
  for (let at = 0; at < text.length; at++) {
    everywhere[at] = at;
    if (text[at] !== NONE && unigrams.counts[text[at]]++ === 0) unigrams.places[text[at]] = at;
  }
  const byWord = sortPlaces(everywhere, 0, text, wordCount);
  const levels: Grams[] = [unigrams];
  for (let shift = 1; shift < longest; shift++) levels.push(extend(text, byWord, levels[shift - 1], shift, leastCount));
  return levels;
}
