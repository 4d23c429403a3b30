import { wordKey } from '../../text/stem.js';
import { both, otherSide, SIDES } from '../model.js';
import { NONE, numberGrams } from '../ngram/number-grams.js';
import type { NumberedText } from '../ngram/numbered-text.js';
import { countPairs } from '../train/count-pairs.js';
import type { LinkedSample } from '../train/linked-sample.js';
import { FisherTest } from './fisher.js';
import { EMPTY_PHRASE, extendPhrase } from './phrase-table.js';

/** Longer phrases seldom recur, and merging blocks rebuilds them from their parts. */
const LONGEST_EXTRACTED = 4;

/** A text's phrases that occur twice or more, which alone can pass the test, under one numbering. */
class Phrases {
  readonly keys: Int32Array;
  /** How many sentences hold each. */
  readonly sentences: Int32Array;
  private readonly ids: Int32Array[];
  private readonly bases = [0];

  constructor({ forms, words }: NumberedText) {
    const levels = numberGrams(words, forms.length, LONGEST_EXTRACTED, 2);
    const { bases } = this;
    for (const { counts } of levels) bases.push(bases.at(-1)! + counts.length);
    this.ids = levels.map(({ ids }) => ids);
    const [keys, sentences, lastSentence] = [0, 1, 2].map(() => new Int32Array(bases.at(-1)!));
    const wordKeys = forms.map(wordKey);
    levels.forEach(({ ids, places }, level) => {
      places.forEach((place, id) => {
        const head = level === 0 ? EMPTY_PHRASE : keys[this.idAt(place, level)];
        keys[bases[level] + id] = extendPhrase(head, wordKeys[level === 0 ? id : words[place + level]]);
      });
      for (let at = 0, sentence = 1, base = bases[level]; at < words.length; at++) {
        if (words[at] === NONE) sentence++;
        if (ids[at] === NONE || lastSentence[base + ids[at]] === sentence) continue;
        lastSentence[base + ids[at]] = sentence;
        sentences[base + ids[at]]++;
      }
    });
    [this.keys, this.sentences] = [keys, sentences];
  }

  idAt(start: number, length: number): number {
    const id = length > LONGEST_EXTRACTED || start < 0 ? NONE : this.ids[length - 1][start];
    return id === NONE ? NONE : this.bases[length - 1] + id;
  }
}

/**
 * The phrase pairs that no link leaves (Koehn et al. 2003), with unlinked words at their edges or not, pruned by Fisher's
 * exact test (Johnson et al. 2007). Returns source and target keys in turn.
 */
export function extractPhrases({ texts, links }: LinkedSample): number[] {
  const [source, target] = both((side) => new Phrases(texts[side]));
  const lowest = both((side) => new Int32Array(texts[side].words.length).fill(2 ** 30));
  const highest = both((side) => new Int32Array(texts[side].words.length).fill(NONE));
  for (const side of SIDES) {
    for (let at = 0; at < links.length; at += 2) {
      const own = links[at + side];
      lowest[side][own] = Math.min(lowest[side][own], links[at + otherSide(side)]);
      highest[side][own] = Math.max(highest[side][own], links[at + otherSide(side)]);
    }
  }
  let found = both(() => new Int32Array(texts[0].words.length + LONGEST_EXTRACTED ** 2));
  let size = 0;
  for (let start = 0; start < texts[0].words.length; start++) {
    for (let last = start, low = 2 ** 30, high = NONE; ; last++) {
      const phrase = source.idAt(start, last - start + 1);
      if (phrase === NONE) break;
      low = Math.min(low, lowest[0][last]);
      high = Math.max(high, highest[0][last]);
      if (high - low >= LONGEST_EXTRACTED) break;
      let isClosed = high !== NONE;
      for (let j = low; j <= high && isClosed; j++) isClosed = lowest[1][j] >= start && highest[1][j] <= last;
      if (!isClosed) continue;
      if (size + LONGEST_EXTRACTED ** 2 > found[0].length) {
        const grown = both(() => new Int32Array(2 * found[0].length));
        for (const side of SIDES) grown[side].set(found[side]);
        found = grown;
      }
      for (let from = low; from === low || (highest[1][from] === NONE && high - from < LONGEST_EXTRACTED); from--) {
        for (let to = high; to === high || highest[1][to] === NONE; to++) {
          const translation = target.idAt(from, to - from + 1);
          if (translation === NONE) break;
          found[0][size] = phrase;
          found[1][size++] = translation;
        }
      }
    }
  }
  const test = new FisherTest(texts[0].words.reduce((sum, word) => sum + Number(word === NONE), 0));
  const keys: number[] = [];
  countPairs(
    found[0].subarray(0, size),
    found[1],
    [source.keys.length, target.keys.length],
    (phrase, translation, count) => {
      const [first, second] = [source.sentences[phrase], target.sentences[translation]];
      // Johnson et al. count every sentence pair that holds both phrases; counting those that link them is stricter.
      if (count > 1 && test.passes(Math.min(count, first, second), first, second))
        keys.push(source.keys[phrase], target.keys[translation]);
    },
  );
  return keys;
}
