import { IntMap } from '../model/arrays/int-map.js';
import { groupBy } from '../model/arrays/numeric.js';
import { analyzeDocument } from '../model/compare/analyze.js';
import { type WordCounts, WordTally } from '../model/lexicon/word-counts.js';
import { type Both, both, type Model, otherSide, SIDES } from '../model/model.js';
import type { DocumentPair } from '../records/pairs.js';

/** The work is the product of two documents' words, and a long document says little of any one of them. */
const MOST_WORDS = 600;
const MOST_PAIRS = 3000;
/** Two document pairs can share words by sharing a story; three seldom do. */
const LEAST_TOGETHER = 3;
const LEAST_ASSOCIATION = 0.35;

/**
 * Guesses translations from which document pairs each stem occurs in (Fung and Church 1994; Smith 2013, 6.5): two stems
 * are linked when each is the other's likeliest companion. It needs no sentence pairs, so it can go first.
 */
export function linkByOccurrence(model: Model, allPairs: readonly DocumentPair[]): Both<WordCounts[]> {
  const pairs = allPairs.slice(0, MOST_PAIRS);
  const sides = both((side) => {
    const ids = new IntMap(1024);
    const forms: string[] = [];
    const stemsIn = pairs.map((pair) => {
      const words = analyzeDocument(model, side, side === 0 ? pair.source : pair.target).terms.filter(
        ({ kind }) => kind === 'word',
      );
      for (const { stem, form } of words) forms[ids.intern(stem)] ??= form;
      return [...new Set(words.map(({ stem }) => ids.get(stem)))].slice(0, MOST_WORDS);
    });
    const pairOf = stemsIn.flatMap((stems, pair) => stems.map(() => pair));
    return { ids, forms, stemsIn, pairOf, ...groupBy(stemsIn.flat(), ids.size) };
  });
  const companions = both((side) => {
    const [own, other] = [sides[side], sides[otherSide(side)]];
    const together = new Int32Array(other.ids.size);
    return own.forms.map((_, stem) => {
      const seen = own.starts[stem + 1] - own.starts[stem];
      let best = { stem: -1, association: LEAST_ASSOCIATION };
      if (seen < LEAST_TOGETHER) return best;
      const lists = Array.from(
        own.order.subarray(own.starts[stem], own.starts[stem + 1]),
        (at) => other.stemsIn[own.pairOf[at]],
      );
      for (const list of lists) for (const companion of list) together[companion]++;
      for (const list of lists) {
        for (const companion of list) {
          if (together[companion] >= LEAST_TOGETHER) {
            const otherSeen = other.starts[companion + 1] - other.starts[companion];
            const association =
              (2 * (together[companion] - (seen * otherSeen) / pairs.length)) / (seen + otherSeen + 3);
            if (association > best.association) best = { stem: companion, association };
          }
          together[companion] = 0;
        }
      }
      return best;
    });
  });
  const tallies = both(() => new WordTally());
  for (const side of SIDES) {
    companions[side].forEach(({ stem, association }, own) => {
      if (stem < 0 || companions[otherSide(side)][stem].stem !== own) return;
      tallies[side].of(sides[side].forms[own]).occurrences++;
      tallies[side].link(sides[side].forms[own], sides[otherSide(side)].ids.keyAt(stem), association);
    });
  }
  return both((side) => tallies[side].words);
}
