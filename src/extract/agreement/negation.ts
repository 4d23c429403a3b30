import type { Term } from '../../model/lexicon/term-table.js';
import { both, otherSide, type Side, SIDES } from '../../model/model.js';
import { baseLanguage } from '../../text/language-tag.js';
import { normalize } from '../../text/normalize.js';
import { stemKey } from '../../text/stem.js';
import type { SpanPair } from '../fragments/fragment.js';
import { CONTENT, type Words } from '../fragments/words.js';
import { type LinkedRegion, type LinkedToken, tokensOf } from '../classifier/links.js';

/**
 * Before the bar, the words that negate a clause; after it, those that may stand for a negation in a translation.
 * Any other language's are found through the lexicon, from the other side's. English "t" is the end of "don't".
 */
const NEGATORS: Record<string, string> = {
  ar: 'لا لم لن ليس ليست | ولا ولم ولن وليس ما غير دون بدون عدم بعدم ألا فلا فلن لست بلا',
  de: 'nicht kein keine keinen keinem keiner nie niemals | keines nichts niemand ohne weder nein kaum nirgends keineswegs',
  en: 'not never t cannot | no none nothing nobody neither nor without non hardly unless only until yet less unable unclear failed refused',
  es: 'no nunca jamás | ni nada nadie ningún ninguna ninguno sin tampoco apenas',
  fr: 'pas jamais | ne n non ni rien aucun aucune personne sans guère nul',
  hi: 'नहीं | न ना मत बिना',
  id: 'tidak bukan | tak belum jangan tanpa',
  it: 'non mai | no né niente nulla nessun nessuno nessuna senza',
  nl: 'niet geen nooit | niets niemand zonder noch nee',
  pt: 'não nunca jamais | nem nada ninguém nenhum nenhuma sem',
  ru: 'не никогда | нет ни без нельзя ничего никто',
  zh: '不 没有 没 未 不会 不是 不能 并未 并不 从未 | 无 非 无法 别 否',
};
/** A word whose likeliest translation is a negator, this often, is one. */
const IS_NEGATOR = 0.4;
/** A word such as "impossible" or "failed" gives a negator this often. */
const IMPLIES_NEGATOR = 0.02;
/** Negators this close together are one negation: "no … nada". */
const REACH = 6;
const NEAR = 3;
const AUXILIARY_FREQUENCY = 5e-5;
const WEAK_LINK = 0.4;
const PLAIN_TRANSLATIONS = 3;
const NEGATIVE_PREFIX = /^(?:[不没未无非]|non\p{L}{4})/u;
/** In nats: a negator that foretells its next word better than its own rarity can explain is part of an idiom. */
const IDIOM = 1;

interface Negators {
  strong: Set<string>;
  all: Set<string>;
  stems: Set<number>;
}
const byLanguage = new Map<string, Negators | undefined>();

function negatorsOf(tag: string): Negators | undefined {
  const lang = baseLanguage(tag);
  if (!byLanguage.has(lang)) {
    const [strong, weak] = NEGATORS[lang]?.split(' | ').map((words) => words.split(' ').map(normalize)) ?? [];
    byLanguage.set(
      lang,
      strong && { strong: new Set(strong), all: new Set([...strong, ...weak]), stems: new Set(strong.map(stemKey)) },
    );
  }
  return byLanguage.get(lang);
}

function chanceOfNegator({ translations, probabilities }: Term, other: Negators | undefined): number {
  return translations.reduce((sum, stem, at) => sum + (other?.stems.has(stem) ? probabilities[at] : 0), 0);
}

/** "No obstante" negates nothing. */
function opensIdiom(words: Words, token: number): boolean {
  const isLast = words.sentenceOf[token + 1] !== words.sentenceOf[token];
  return !isLast && words.cohesion(token + 1) + Math.log(words.term(token).frequency) > IDIOM;
}

/** Whether one side negates what the other states, and the other has no word left over that could do the same. */
export function negationDiffers(linked: LinkedRegion, spans: SpanPair): boolean {
  const lists = both((side) => negatorsOf(linked.bitext.languageOf(side)));
  const tokens = both((side) => tokensOf(linked, side, spans[side]));
  const chance = (side: Side, { at }: LinkedToken): number =>
    chanceOfNegator(linked.words[side].term(at), lists[otherSide(side)]);
  const negates = (side: Side, token: LinkedToken): boolean => {
    const form = linked.words[side].form(token.at);
    if (form === 't' && linked.words[side].form(Math.max(0, token.at - 1)) !== "'") return false;
    return lists[side] ? lists[side].strong.has(form) : chance(side, token) >= IS_NEGATOR;
  };
  const mayNegate = (side: Side, token: LinkedToken): boolean => {
    const form = linked.words[side].form(token.at);
    const isImplied = (token.kind === CONTENT || !lists[side]) && chance(side, token) >= IMPLIES_NEGATOR;
    return isImplied || NEGATIVE_PREFIX.test(form) || (lists[side]?.all.has(form) ?? false);
  };
  // "Isn't it late?" asks what "Is it late?" does.
  if (tokens[0].some(({ at }) => linked.words[0].form(at) === '?')) return false;
  return SIDES.some((side) => {
    const other = otherSide(side);
    return tokens[side].some((token) => {
      // A language that negates inside the verb gives "not" no steady translation, and is then not asked for one.
      if (!negates(side, token) || (!lists[other] && linked.words[side].term(token.at).probabilities[0] < IS_NEGATOR))
        return false;
      const near = tokens[side].filter(({ at }) => at !== token.at && Math.abs(at - token.at) <= NEAR);
      // "No está claro" is "it is unclear": only a word that is translated plainly shows that the negation is lost.
      const isPlain = ({ at, kind, partner, isCopy }: LinkedToken): boolean =>
        kind !== CONTENT ||
        isCopy ||
        // An auxiliary, as in "does not", has no partner.
        (!partner &&
          at < token.at &&
          token.at - at <= 2 &&
          linked.words[side].term(at).frequency > AUXILIARY_FREQUENCY) ||
        (partner !== undefined &&
          linked.words[side]
            .term(at)
            .translations.slice(0, PLAIN_TRANSLATIONS)
            .includes(linked.words[other].term(partner.at).stem));
      const places = near.flatMap(({ partner }) => partner?.at ?? []);
      const answers = (there: LinkedToken): boolean =>
        mayNegate(other, there)
          ? !there.partner || Math.abs(there.partner.at - token.at) <= REACH || !negates(side, there.partner)
          : there.kind === CONTENT &&
            there.strength < WEAK_LINK &&
            places.some((place) => Math.abs(there.at - place) <= NEAR);
      const isTranslated = token.partner?.kind === CONTENT && token.strength >= WEAK_LINK;
      const isLost = places.length >= 2 && !isTranslated && near.every(isPlain) && !tokens[other].some(answers);
      return isLost && !opensIdiom(linked.words[side], token.at);
    });
  });
}
