import { IntMap } from '../arrays/int-map.js';
import { groupBy } from '../arrays/numeric.js';
import { buildLexicon } from '../lexicon/build-lexicon.js';
import type { WordCounts } from '../lexicon/word-counts.js';
import { type Both, both, type LengthRatios, otherSide, type Side } from '../model.js';
import type { Corpus, CorpusSide } from './corpus.js';
import type { TokenLinks } from './expect.js';

/** What counting needs of an aligned corpus. It has no texts, so that it goes quickly to another thread. */
export interface LinkedCorpus extends Omit<Corpus, 'texts'> {
  links: Both<TokenLinks>;
}

const LEAST_BELIEF = 12;

/** Each word's links to the other side's stems, over some of the sentence pairs. */
export function countLinks(corpus: LinkedCorpus, side: Side, pairs: readonly number[]): WordCounts[] {
  const [own, other] = [corpus.sides[side], corpus.sides[otherSide(side)]];
  const [ownLinks, otherLinks] = [corpus.links[side], corpus.links[otherSide(side)]];
  const lengthOf = ({ offsets }: CorpusSide, n: number): number => offsets[n + 1] - offsets[n];
  const most = pairs.reduce((sum, n) => sum + lengthOf(own, n) + lengthOf(other, n), 0);
  const [wordOf, stemOf, beliefOf] = [new Int32Array(most), new Int32Array(most), new Uint8Array(most)];
  const ids = new IntMap(Math.min(most, own.forms.length) + 1);
  const words: WordCounts[] = [];
  /** Its place in `words`. The map takes no key of 0. */
  const placeOf = (token: number): number => ids.intern(own.words[token] + 1);
  let size = 0;
  const add = (token: number, partner: number, belief: number): void => {
    wordOf[size] = placeOf(token);
    stemOf[size] = other.stems[partner];
    beliefOf[size++] = belief;
  };
  for (const n of pairs) {
    const [first, otherFirst] = [own.offsets[n], other.offsets[n]];
    const isEntry = corpus.isEntry[n];
    const isOneToOne = isEntry && lengthOf(own, n) === 1 && lengthOf(other, n) === 1;
    for (let at = first; at < own.offsets[n + 1]; at++) {
      const form = own.forms[own.words[at]];
      const word = (words[placeOf(at)] ??= { form, occurrences: 0, frequency: 0, stems: [], counts: [] });
      word.occurrences++;
      if (!isEntry) word.frequency++;
      if (isOneToOne) add(at, otherFirst, 255);
      else if (ownLinks.partners[at] >= 0 && ownLinks.beliefs[at] >= LEAST_BELIEF) {
        add(at, otherFirst + ownLinks.partners[at], ownLinks.beliefs[at]);
      }
    }
    for (let at = otherFirst; at < other.offsets[n + 1] && !isOneToOne; at++) {
      const partner = otherLinks.partners[at];
      const isNew = partner >= 0 && ownLinks.partners[first + partner] !== at - otherFirst;
      if (isNew && otherLinks.beliefs[at] >= LEAST_BELIEF) add(first + partner, at, otherLinks.beliefs[at]);
    }
  }
  const { starts, order } = groupBy(wordOf.subarray(0, size), words.length);
  const sums = new Int32Array(other.stemKeys.length);
  words.forEach((word, id) => {
    const stems: number[] = [];
    for (let at = starts[id]; at < starts[id + 1]; at++) {
      if (sums[stemOf[order[at]]] === 0) stems.push(stemOf[order[at]]);
      sums[stemOf[order[at]]] += beliefOf[order[at]];
    }
    word.stems = stems.map((stem) => other.stemKeys[stem]);
    word.counts = stems.map((stem) => sums[stem] / 255);
    for (const stem of stems) sums[stem] = 0;
  });
  return words;
}

/** Each side's lexicon, from all the pairs but some. */
export function lexiconsWithout(corpus: LinkedCorpus, leftOut: ReadonlySet<number>): Both<Int32Array> {
  const pairs = [...corpus.isEntry.keys()].filter((pair) => !leftOut.has(pair));
  return both((side) => buildLexicon(countLinks(corpus, side, pairs)));
}

const ENOUGH_PAIRS = 5;

/** Unknown for a dictionary alone, whose entries say little of sentences. */
export function measureLengths({ texts, sides, isEntry }: Corpus): LengthRatios | undefined {
  const [characters, tokens] = [
    [0, 0],
    [0, 0],
  ];
  let pairs = 0;
  texts.forEach((pair, n) => {
    if (isEntry[n]) return;
    pairs++;
    sides.forEach(({ offsets }, side) => {
      characters[side] += pair[side].length;
      tokens[side] += offsets[n + 1] - offsets[n];
    });
  });
  return pairs < ENOUGH_PAIRS
    ? undefined
    : { characters: characters[1] / characters[0], tokens: tokens[1] / tokens[0] };
}
