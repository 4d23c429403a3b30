import { both, type Side } from '../../model/model.js';
import { normalize } from '../../text/normalize.js';
import { numbersIn } from '../../text/numbers.js';
import type { SpanPair } from '../fragments/fragment.js';
import { NUMBER, STOP_WORD, SYMBOL } from '../fragments/words.js';
import { type LinkedRegion, tokensOf } from '../classifier/links.js';
import { vocabularyOf } from './vocabulary.js';

/** A number in digits, with the words around it that say how much it is, and of what money. */
interface Amount {
  /** The stem of its digits, which "7", "70" and "7,000" share. */
  digits: number;
  /** What it may be in full. Empty if it is small and no known scale word follows, since an unknown one may. */
  values: number[];
  currencies?: string[];
}

const LOOK = 40;
/** A scale word this long may take an ending. */
const LEAST_INFLECTED = 5;
const SURE_LINK = 0.6;

/** The product of the scale words that a text begins with, as in "mil millones" or "万亿", and their length. */
function scaleAt(text: string, scales: readonly [string, number][]): { scale: number; length: number } {
  let [scale, rest] = [1, text];
  for (;;) {
    const next = rest.trimStart();
    const found = scales.find(([word]) => next.startsWith(word));
    if (!found) break;
    const ending = /^[\p{sc=Han}\p{sc=Hangul}]/u.test(next)
      ? ''
      : /^[\p{L}\p{M}]*/u.exec(next.slice(found[0].length))![0];
    if (ending && found[0].length < LEAST_INFLECTED) break;
    [scale, rest] = [scale * found[1], next.slice(found[0].length + ending.length)];
  }
  return { scale, length: text.length - rest.length };
}

function amountsOf(linked: LinkedRegion, spans: SpanPair, side: Side): Amount[] {
  const words = linked.words[side];
  const { text, starts, ends } = words.text;
  const vocabulary = vocabularyOf(linked.bitext.model, side);
  const tokens = tokensOf(linked, side, spans[side]);
  return tokens.flatMap(({ at, kind }, n): Amount[] => {
    if (kind !== NUMBER) return [];
    const { scale, length } = scaleAt(normalize(text.slice(ends[at], ends[at] + LOOK)), vocabulary.scales);
    // "5 000" and "1亿2000万" go on in the next number, and are left to the rule on numbers.
    const isWhole =
      tokens[n - 1]?.kind !== NUMBER && !/^\s?\d/.test(text.slice(ends[at] + length, ends[at] + length + 2));
    const written = isWhole ? (numbersIn(text.slice(starts[at], ends[at]))[0]?.values ?? []) : [];
    const isInFull = written[0] >= 1000 && !numbersIn(text.slice(starts[at], ends[at] + LOOK))[0].scaled;
    const values = scale > 1 || isInFull ? written.map((value) => value * scale) : [];
    const after = tokens.slice(n + 1, n + 6).filter((token) => starts[token.at] >= ends[at] + length);
    const unit = after.find(
      (token) => (token.kind !== STOP_WORD || words.isCapitalised(token.at)) && words.form(token.at) !== "'",
    );
    const sign = [tokens[n - 1], unit].find((token) => token?.kind === SYMBOL && /\p{Sc}/u.test(words.form(token.at)));
    // A word that translates the other side's says nothing against it, whatever else it may name.
    const isOwnWord = unit && unit.kind !== SYMBOL && unit.kind !== NUMBER && unit.strength < SURE_LINK;
    const named = sign ?? (isOwnWord ? unit : undefined);
    return [
      {
        digits: words.term(at).stem,
        values,
        get currencies() {
          // A code counts only in capitals: "ALL" is Albania's money.
          return (
            named &&
            (vocabulary.currenciesOf(text.slice(starts[named.at], ends[named.at])) ??
              vocabulary.currenciesOf(words.form(named.at)))
          );
        },
      },
    ];
  });
}

const isSame = (x: number, y: number): boolean => Math.abs(x - y) <= 1e-9 * x;

/** Where both sides have the same digits: whether they make another magnitude, or a sum in another currency. */
export function amountsDiffer(linked: LinkedRegion, spans: SpanPair): 'magnitude' | 'currency' | undefined {
  const [sources, targets] = both((side) => amountsOf(linked, spans, side));
  for (const a of sources) {
    const twins = targets.filter(({ digits }) => digits === a.digits);
    if (twins.length === 0) continue;
    const hasOtherSize = (b: Amount): boolean =>
      b.values.length > 0 && !a.values.some((x) => b.values.some((y) => isSame(x, y)));
    if (a.values.length > 0 && twins.every(hasOtherSize)) return 'magnitude';
    const hasOtherMoney = ({ currencies }: Amount): boolean =>
      currencies !== undefined && !a.currencies!.some((code) => currencies.includes(code));
    if (a.currencies && twins.every(hasOtherMoney)) return 'currency';
  }
  return undefined;
}
