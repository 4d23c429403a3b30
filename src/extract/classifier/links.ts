import { agreedLinks, wordPosteriors, wordTable } from '../../model/align/align-words.js';
import type { Link } from '../../model/align/symmetrize.js';
import { type Both, both, otherSide, type Side, SIDES } from '../../model/model.js';
import type { Span } from '../../records/document.js';
import { baseLanguage } from '../../text/language-tag.js';
import { numbersIn } from '../../text/numbers.js';
import { scriptsOfLanguage } from '../../text/scripts.js';
import type { Bitext } from '../bitext.js';
import type { SpanPair } from '../fragments/fragment.js';
import { CONTENT, NUMBER, SYMBOL, type Words } from '../fragments/words.js';
import { sizeOf } from '../sentences/bead.js';
import { type Mention, mentionsIn } from '../agreement/mentions.js';

/** One token of a pair, as the classifier sees it. */
export interface LinkedToken {
  /** Its place in its document, and its class there: see `Words`. */
  at: number;
  kind: number;
  /** How much it says, from 0 for punctuation to 1 for a rare word. */
  weight: number;
  /** The chance that the lexicon finds its partner when there is one. */
  reliability: number;
  /** Its length, in characters of the wordier language. */
  size: number;
  isName: boolean;
  /** The nats against a translation if it has no partner. */
  doubt: number;
  /** The strength of its word's best match anywhere in the other document. */
  bestMatch: number;
  /** The token that translates it, and how surely, from 0 to 1. */
  partner: LinkedToken | undefined;
  strength: number;
  /** Whether that partner is the very same word. */
  isCopy: boolean;
}

/** Two stretches of text, with each word linked to at most one of the other side. */
export interface LinkedRegion {
  bitext: Bitext;
  words: Both<Words>;
  region: SpanPair;
  tokens: Both<LinkedToken[]>;
  mentions: Both<Mention[]>;
  /** The HMM's own alignment of the region, as a pair's record gives it. */
  alignment: Link[];
}

/** A word with this much information, in nats, counts in full. */
const FULL_INFORMATION = 4;
/** Even a word that the lexicon knows well is translated freely about one time in seven. */
export const MOST_RELIABLE = 0.85;
/** What a match is worth where the HMM passes over it, as it does with a phrase that moved far. */
const OUT_OF_PLACE = 0.15;
/** A common word matches somewhere by chance, so it links only where the HMM puts it. */
const COMMON_WEIGHT = 0.5;
const LEAST_POSTERIOR = 0.1;
/** Words this close together may share a partner: the parts of a compound, or a verb and its auxiliary. */
const COMPOUND_REACH = 2;
const CAPITALISES_NOUNS = new Set(['de', 'lb', 'gsw', 'bar', 'nds']);
const NUMBER_CONTEXT = 12;
const TITLE_CASE_SHARE = 0.8;

/** A link this strong, between words that say this much, shows where one side stands in the other. */
const ANCHOR = { strength: 0.35, weight: 0.45 };

export function isAnchor({ strength, weight, partner }: LinkedToken): boolean {
  return partner !== undefined && strength >= ANCHOR.strength && Math.min(weight, partner.weight) >= ANCHOR.weight;
}

/** How far a link of this strength shows that a word is translated. */
export const foundShare = (strength: number): number => Math.min(1, 1.5 * strength);

/** Whether a capital inside this stretch marks a name, which it does not in German or in a headline in title case. */
function capitalsTell(
  { bitext, words, region }: Pick<LinkedRegion, 'bitext' | 'words' | 'region'>,
  side: Side,
): boolean {
  if (CAPITALISES_NOUNS.has(baseLanguage(bitext.languageOf(side)))) return false;
  let [content, capitals] = [0, 0];
  for (let at = region[side].start; at < region[side].end; at++) {
    if (words[side].classes[at] !== CONTENT) continue;
    content++;
    if (words[side].isCapitalised(at)) capitals++;
  }
  return capitals < TITLE_CASE_SHARE * content;
}

function describe(bitext: Bitext, words: Both<Words>, region: SpanPair, side: Side): LinkedToken[] {
  const own = words[side];
  const { weights, reliabilities } = bitext.facts[side];
  const bestMatches = bitext.bestMatches[side];
  const { characters } = bitext.ratios;
  const scale = Math.max(1, side === 0 ? characters : 1 / characters);
  const script = scriptsOfLanguage(bitext.languageOf(side))[0];
  const trustsCapitals = capitalsTell({ bitext, words, region }, side);
  const tokens: LinkedToken[] = [];
  for (let at = region[side].start, isFirst = true; at < region[side].end; at++) {
    const kind = own.classes[at];
    const isCapital = kind === CONTENT && own.isCapitalised(at) && (!isFirst || own.isAlwaysCapitalised(at));
    const isName = isCapital && (trustsCapitals || (own.term(at).standsForItself && own.isAlwaysCapitalised(at)));
    // Digits and Latin letters are no denser for standing in Chinese.
    const isForeign = script !== 'Latn' && bitext.texts[side].text.charCodeAt(bitext.texts[side].starts[at]) < 0x250;
    const weight = kind === SYMBOL ? 0 : kind === NUMBER ? 1 : Math.min(1, weights[at] / FULL_INFORMATION);
    tokens.push({
      at,
      kind,
      weight,
      reliability: reliabilities[at],
      size: (own.characters(at, at + 1) + Number(!own.isAttached(at))) * (isForeign ? 1 : scale),
      isName,
      doubt: -Math.log(1 - MOST_RELIABLE * reliabilities[at]) * weight,
      bestMatch: bestMatches[own.text.tokens[at]],
      partner: undefined,
      strength: 0,
      isCopy: false,
    });
    isFirst = kind === SYMBOL ? isFirst || /[.!?:"]/.test(own.form(at)) : false;
  }
  return tokens;
}

/** Links what the lexicon left and is the same thing written another way: "five" and "5", "20:30" and "8.30". */
function linkByValue({ bitext, region, tokens, mentions }: LinkedRegion): void {
  const loose = both((side) => {
    const { text, starts, ends } = bitext.texts[side];
    const inWords = mentions[side].map(({ kind, value, start, end }) => ({
      keys: [`${kind} ${value}`],
      tokens: tokens[side].slice(start - region[side].start, end - region[side].start),
    }));
    const inDigits = tokens[side]
      .filter(({ kind, partner }) => kind === NUMBER && !partner)
      .map((token) => {
        const [quantity] = numbersIn(text.slice(starts[token.at], ends[token.at] + NUMBER_CONTEXT));
        return { keys: quantity?.values.map((value) => `number ${value}`) ?? [], tokens: [token] };
      });
    return [...inWords, ...inDigits].filter((one) => one.tokens.some(({ strength }) => strength < 1));
  });
  for (const source of loose[0]) {
    const at = loose[1].findIndex(({ keys }) => keys.some((key) => source.keys.includes(key)));
    if (at < 0) continue;
    const ends = [source.tokens, loose[1].splice(at, 1)[0].tokens];
    for (const side of SIDES)
      for (const token of ends[side]) Object.assign(token, { partner: ends[1 - side][0], strength: 1 });
  }
}

/**
 * Competitive linking (Melamed 2000): the surest matches are taken first, and a word is used once. So a word that one
 * side says twice and the other once leaves a hole, which it would not if each word took its best match.
 */
export function linkRegion(bitext: Bitext, words: Both<Words>, region: SpanPair): LinkedRegion {
  const tokens = both((side) => describe(bitext, words, region, side));
  const [rows, columns] = both((side) => sizeOf(region[side]));
  const believed = wordPosteriors(bitext, wordTable(bitext, ...region), 'hmm');
  const { posteriors } = believed;
  const { size, sources, targets, entries } = bitext.between(...region);
  const matches: { ends: Both<LinkedToken>; strength: number; merit: number }[] = [];
  for (let k = 0; k < size; k++) {
    const i = sources[k];
    const j = targets[k];
    const source = tokens[0][i];
    const target = tokens[1][j];
    if (source.kind === SYMBOL || target.kind === SYMBOL) continue;
    const posterior = (posteriors[0][i * columns + j] + posteriors[1][j * rows + i]) / 2;
    if (posterior < LEAST_POSTERIOR && Math.min(source.weight, target.weight) < COMMON_WEIGHT) continue;
    const strength = bitext.strengths[entries[k]];
    matches.push({ ends: [source, target], strength, merit: strength * (OUT_OF_PLACE + posterior) });
  }
  matches.sort((a, b) => b.merit - a.merit);
  const link = (ends: Both<LinkedToken>, side: Side, strength: number): void => {
    ends[side].isCopy = words[0].form(ends[0].at) === words[1].form(ends[1].at);
    ends[side].partner = ends[otherSide(side)];
    ends[side].strength = strength;
  };
  for (const { ends, strength } of matches) {
    if (!ends[0].partner && !ends[1].partner) for (const side of SIDES) link(ends, side, strength);
  }
  for (const { ends, strength } of matches) {
    for (const side of SIDES) {
      const holder = ends[otherSide(side)].partner;
      if (!ends[side].partner && holder && Math.abs(holder.at - ends[side].at) <= COMPOUND_REACH)
        link(ends, side, strength);
    }
  }
  const mentions = both((side) => mentionsIn(bitext, side, region[side]));
  const linked = { bitext, words, region, tokens, mentions, alignment: agreedLinks(believed) };
  linkByValue(linked);
  return linked;
}

/** The tokens of a part of one side of the region. */
export function tokensOf({ region, tokens }: LinkedRegion, side: Side, { start, end }: Span): LinkedToken[] {
  return tokens[side].slice(start - region[side].start, end - region[side].start);
}
