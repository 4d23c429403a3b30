import { both, otherSide, type Side } from '../../model/model.js';
import { normalize } from '../../text/normalize.js';
import { numbersIn } from '../../text/numbers.js';
import type { SpanPair } from '../fragments/fragment.js';
import { CONTENT, NUMBER, STOP_WORD, SYMBOL } from '../fragments/words.js';
import { type LinkedRegion, type LinkedToken, tokensOf } from '../classifier/links.js';
import { mayBeScale, putsScaleFirst, scaleAfter, scaleBefore } from './magnitudes.js';
import { isSameMeasure, type Unit, unitBetween } from './units.js';
import { vocabularyOf } from './vocabulary.js';

/** A number in digits, with the words around it that say how much it is, and of what. What is dear is worked out on demand. */
interface Amount {
  digits: string;
  /** The product of its scale words. */
  scale: number;
  size(): Size;
  unit(): Unit | undefined;
  currencies(): string[] | undefined;
}

interface Size {
  /** What it may be in full. Empty if it is part of a longer number, or a scale word of unknown value may belong to it. */
  values: number[];
  scale: number;
  /** Whether a word that nothing explains stands in a scale word's place. */
  isOpen: boolean;
}

/** The normalised text on each side of a number; the product and length of the scale words after it; and that of all. */
interface Surroundings {
  textBefore: string;
  textAfter: string;
  following: number;
  length: number;
  scale: number;
}

const LOOK = 40;
const SURE_LINK = 0.6;
/** In tokens: a scale word this far on may still belong to a number, as in "from 5 to 6 million". */
const SCALE_REACH = 5;
/** Nobody writes five as "5,000" or "5.000". */
const ROUND_THOUSANDS = /[.,]\d00$/;
/** A number under a thousand may be in hundreds or in cents, so it must be this many times smaller. */
const LEAST_FACTOR = { small: 999, large: 9.9 };

function sizeAt(
  linked: LinkedRegion,
  side: Side,
  tokens: LinkedToken[],
  n: number,
  { textBefore, textAfter, following, length, scale }: Surroundings,
): Size {
  const { at } = tokens[n];
  const words = linked.words[side];
  const lang = linked.bitext.languageOf(side);
  const vocabulary = vocabularyOf(linked.bitext.model, side);
  // "5 000" and "1亿2000万" go on in the next number, and are left to the rule on numbers.
  const isScaleAt = (token: number): boolean =>
    token >= 0 && token < words.classes.length && mayBeScale(words.form(token), lang, vocabulary.scales);
  const goesOn =
    words.classes[at - 1] === NUMBER ||
    (words.classes[at - 2] === NUMBER && isScaleAt(at - 1)) ||
    (scale > following && words.classes[at + 2] === NUMBER && isScaleAt(at + 1)) ||
    /\d'$/.test(textBefore) ||
    /^[\s']?\d/.test(textAfter.slice(length));
  const readings = goesOn ? [] : (numbersIn(words.form(at))[0]?.values ?? []);
  const written = ROUND_THOUSANDS.test(words.form(at)) ? readings.slice(0, 1) : readings;
  const reach = written[0] >= 1000 ? 2 : SCALE_REACH;
  const isUnexplained = (token: LinkedToken | undefined): boolean => {
    if (token?.kind !== CONTENT && token?.kind !== STOP_WORD) return false;
    if (!token.partner || token.strength < SURE_LINK) return true;
    const other = otherSide(side);
    const { scales } = vocabularyOf(linked.bitext.model, other);
    return mayBeScale(linked.words[other].form(token.partner.at), linked.bitext.languageOf(other), scales);
  };
  const isOpen =
    scale === 1 && (isUnexplained(tokens[n + 1]) || (putsScaleFirst(lang) && isUnexplained(tokens[n - 1])));
  const knowsScales = vocabulary.scales.length > 0 || putsScaleFirst(lang);
  const isPlain = (): boolean =>
    (written[0] >= 1000 || knowsScales || !isOpen) &&
    !Array.from({ length: 2 * reach + 1 }, (_, k) => at - reach + k).some(isScaleAt);
  const isKnown = scale > 1 ? !mayBeScale(textAfter.slice(length).trimStart(), lang, vocabulary.scales) : isPlain();
  return { values: isKnown ? written.map((value) => value * scale) : [], scale, isOpen };
}

function amountAt(linked: LinkedRegion, side: Side, tokens: LinkedToken[], n: number): Amount {
  const { at } = tokens[n];
  const words = linked.words[side];
  const { text, starts, ends } = words.text;
  const lang = linked.bitext.languageOf(side);
  const vocabulary = vocabularyOf(linked.bitext.model, side);
  const textBefore = normalize(text.slice(Math.max(0, starts[at] - LOOK), starts[at]));
  const textAfter = normalize(text.slice(ends[at], ends[at] + LOOK));
  const { scale: following, length } = scaleAfter(textAfter, vocabulary.scales);
  const scale = following * scaleBefore(textBefore, lang);

  const size = (): Size => sizeAt(linked, side, tokens, n, { textBefore, textAfter, following, length, scale });
  const unit = (): Unit | undefined => unitBetween(lang, textBefore, textAfter.slice(length));

  const currencies = (): string[] | undefined => {
    const after = tokens.slice(n + 1, n + 6).filter((token) => starts[token.at] >= ends[at] + length);
    const unit = after.find(
      (token) => (token.kind !== STOP_WORD || words.isCapitalised(token.at)) && words.form(token.at) !== "'",
    );
    const sign = [tokens[n - 1], unit].find((token) => token?.kind === SYMBOL && /\p{Sc}/u.test(words.form(token.at)));
    // A word that translates the other side's says nothing against it, whatever else it may name.
    const isOwnWord = unit && unit.kind !== SYMBOL && unit.kind !== NUMBER && unit.strength < SURE_LINK;
    const named = sign ?? (isOwnWord ? unit : undefined);
    // A code counts only in capitals: "ALL" is Albania's money.
    return (
      named &&
      (vocabulary.currenciesOf(text.slice(starts[named.at], ends[named.at])) ??
        vocabulary.currenciesOf(words.form(named.at)))
    );
  };
  return { digits: words.form(at), scale, size, unit, currencies };
}

/** Whether an unknown word beside one number may be the scale word that the other has. */
function mayHideScale({ isOpen, values }: Size, other: Size): boolean {
  return (
    isOpen && other.scale > 1 && values.some((value) => value < 1000 || other.values.includes(value * other.scale))
  );
}

function sizesDiffer(ours: Amount, theirs: Amount): 'magnitude' | 'unit' | undefined {
  const inA = ours.unit();
  const inB = inA && theirs.unit();
  // Most numbers are simply copied.
  if (ours.digits === theirs.digits && ours.scale === theirs.scale && !inB) return undefined;
  const [a, b] = [ours.size(), theirs.size()];
  if (a.values.length === 0 || b.values.length === 0) return undefined;
  const some = (test: (x: number, y: number) => boolean): boolean =>
    a.values.some((x) => b.values.some((y) => test(x, y)));
  const isNear = some(
    (x, y) => Math.max(x, y) <= LEAST_FACTOR[Math.min(x, y) < 1000 ? 'small' : 'large'] * Math.min(x, y),
  );
  if (inA && inB) return some((x, y) => isSameMeasure(x, inA, y, inB)) ? undefined : isNear ? 'unit' : 'magnitude';
  // A word that is not known may make up the difference: "5 lac" and "5 लाख", or 5 tonnes and 5,000 kg.
  return isNear || mayHideScale(a, b) || mayHideScale(b, a) || inA || theirs.unit() ? undefined : 'magnitude';
}

function currenciesDiffer(a: Amount, b: Amount): boolean {
  const ours = a.currencies();
  const theirs = ours && b.currencies();
  return theirs !== undefined && !ours!.some((code) => theirs.includes(code));
}

/** Where both sides have the same digits: whether they make another magnitude, or are in another unit or currency. */
export function amountsDiffer(linked: LinkedRegion, spans: SpanPair): 'magnitude' | 'unit' | 'currency' | undefined {
  const tokens = both((side) => tokensOf(linked, side, spans[side]));
  // The stem of a number is what "7", "70" and "7,000" share.
  const numbers = both((side) =>
    tokens[side].flatMap(({ at, kind }, n) =>
      kind === NUMBER ? [{ n, digits: linked.words[side].term(at).stem }] : [],
    ),
  );
  for (const digits of new Set(numbers[0].map((number) => number.digits))) {
    const places = both((side) => numbers[side].filter((number) => number.digits === digits));
    if (places[1].length === 0) continue;
    const amounts = both((side) => places[side].map(({ n }) => amountAt(linked, side, tokens[side], n)));
    // The side with more of them may have one that the other spells out.
    const [fewer, more] = amounts[0].length <= amounts[1].length ? amounts : [amounts[1], amounts[0]];
    for (const a of fewer) {
      const faults = more.map((b) => sizesDiffer(a, b));
      if (faults.every(Boolean)) return faults[0];
      if (more.every((b) => currenciesDiffer(a, b))) return 'currency';
    }
  }
  return undefined;
}
