import { mapLexicons } from '../model/lexicon/build-lexicon.js';
import { Lexicon } from '../model/lexicon/lexicon.js';
import type { WordCounts } from '../model/lexicon/word-counts.js';
import { type Both, both, type Model, otherSide } from '../model/model.js';
import type { LanguagePair } from '../records/pairs.js';
import { stemKey } from '../text/stem.js';
import { kindOf } from '../text/tokenize.js';

/** Another language pair's model, and the translations that it was learnt from: `Infinity` for a seed. */
export interface Lender {
  model: Model;
  translations: number;
}

/** The layer of a lexicon that was lent. It is not lent on, so no mistake goes round. */
export const LENT = 'lent';
/** A lent word counts as seen at most this often, so that what the text itself shows soon outweighs it. */
const MOST_SIGHTINGS = 6;
const MOST_PIVOTS = 4;
/** Two languages are related if one's lexicon has the stems of this share of the other's longer words. */
const RELATED = 0.1;
const LONGER_WORD = 4;

const languagesOf = ({ model: { languages } }: Lender): string[] => [languages.source, languages.target];

/** From `lang` into the lender's other language. */
function lexiconsFrom(lender: Lender, lang: string): Lexicon[] {
  const prefix = `lexicon.${languagesOf(lender).indexOf(lang)}`;
  return Object.entries(lender.model.parts.arrays).flatMap(([name, ints]) =>
    name.startsWith(prefix) && !name.endsWith(LENT) ? new Lexicon(ints as Int32Array) : [],
  );
}

function translationsIn(lexicons: Lexicon[]): (stem: number) => [stem: number, probability: number][] {
  return (stem) => {
    const seen = lexicons.reduce((sum, lexicon) => sum + lexicon.occurrences(lexicon.find(stem)), 0.5);
    return lexicons.flatMap((lexicon) => lexicon.links(lexicon.find(stem))).map(([to, count]) => [to, count / seen]);
  };
}

/** The lenders that have `lang`, by their other language. */
function partnersOf(lang: string, lenders: readonly Lender[]): Map<string, Lender> {
  const having = lenders.filter((lender) => languagesOf(lender).includes(lang));
  return new Map(having.map((lender) => [languagesOf(lender).find((other) => other !== lang)!, lender]));
}

/** Triangulation (Wu and Wang 2007), through the languages whose weaker lexicon is the strongest. */
function throughPivot(langs: Both<string>, lenders: readonly Lender[]): Both<Int32Array> | undefined {
  const partners = both((side) => partnersOf(langs[side], lenders));
  const strength = (pivot: string): number => Math.min(...partners.map((of) => of.get(pivot)?.translations ?? 0));
  const pivots = [...partners[0].keys()].filter(strength).sort((a, b) => strength(b) - strength(a) || 0);
  if (pivots.length === 0) return undefined;
  return both((side) => {
    const routes = pivots.slice(0, MOST_PIVOTS).map((pivot) => ({
      lexicons: lexiconsFrom(partners[side].get(pivot)!, langs[side]),
      onward: translationsIn(lexiconsFrom(partners[otherSide(side)].get(pivot)!, pivot)),
    }));
    return mapLexicons(routes, MOST_SIGHTINGS);
  });
}

function knownShare(words: readonly WordCounts[], lexicons: Lexicon[]): number {
  let [known, all] = [0, 1];
  for (const { form, frequency } of words) {
    if (form.length < LONGER_WORD || kindOf(form) !== 'word') continue;
    const stem = stemKey(form);
    all += frequency;
    if (lexicons.some((lexicon) => lexicon.links(lexicon.find(stem)).length > 0)) known += frequency;
  }
  return known / all;
}

/** Spanish-English serves Catalan-English, for the stems that Spanish and Catalan spell alike. */
function fromRelative(
  langs: Both<string>,
  words: Both<WordCounts[]>,
  lenders: readonly Lender[],
): Both<Int32Array> | undefined {
  const options = both((side) =>
    [...partnersOf(langs[otherSide(side)], lenders)].map(([relative, lender]) => {
      const lexicons = lexiconsFrom(lender, relative);
      return { side, lender, lexicons, share: knownShare(words[side], lexicons) };
    }),
  );
  const [best] = options.flat().sort((a, b) => b.share - a.share);
  if (!best || best.share < RELATED) return undefined;
  const stems = new Set(words[best.side].map(({ form }) => stemKey(form)));
  const shared = lexiconsFrom(best.lender, langs[otherSide(best.side)]);
  return both((side) =>
    side === best.side
      ? mapLexicons([{ lexicons: best.lexicons, onward: (stem) => [[stem, 1]] }], MOST_SIGHTINGS)
      : mapLexicons([{ lexicons: shared, onward: (stem) => (stems.has(stem) ? [[stem, 1]] : []) }], MOST_SIGHTINGS),
  );
}

/** A first lexicon for a language pair, from the models of others. `words` are those of its own documents. */
export function lentLexicons(
  { source, target }: LanguagePair,
  words: Both<WordCounts[]>,
  lenders: readonly Lender[],
): Both<Int32Array> | undefined {
  return throughPivot([source, target], lenders) ?? fromRelative([source, target], words, lenders);
}
