import { both, otherSide, type Side, SIDES } from '../../model/model.js';
import { type LinkedRegion, tokensOf } from '../classifier/links.js';
import type { SpanPair } from '../fragments/fragment.js';
import { CONTENT, NUMBER, SYMBOL } from '../fragments/words.js';
import { joined, sameness, spellingAt } from './sounds.js';

/** Of a bare name, this share is the same on both sides. The rest is a title, or another spelling. */
const RESPELT_SHARE = 0.72;
const LONGEST_UNCASED = 4;
/** A list has this many items or more, of so many words on average, and this share of its words has a capital. */
const LIST = { items: 3, words: 3, capitals: 0.75 };
const SEPARATOR = /^[,;/|·•・]$/;
/** A word in lower case that is no longer may be a conjunction, or the particle of a surname. */
const LONGEST_PARTICLE = 3;

/** Whether a pair holds nothing but names: one person or place, or a list of them. */
export function areBareNames(linked: LinkedRegion, spans: SpanPair): boolean {
  const { words } = linked;
  const all = both((side) => tokensOf(linked, side, spans[side]));
  const said = both((side) => all[side].filter(({ kind }) => kind !== SYMBOL && kind !== NUMBER));
  const small = both((side) => said[side].filter(({ at }) => words[side].isLowerCase(at)));
  const hasProse = (side: Side): boolean =>
    small[side].length > Math.max(1, (1 - LIST.capitals) * said[side].length) ||
    small[side].some(({ at, kind }) => kind === CONTENT && words[side].form(at).length > LONGEST_PARTICLE);
  if (SIDES.some(hasProse)) return false;

  const cased = SIDES.filter(
    (side) => 2 * said[side].filter(({ at }) => words[side].isCapitalised(at)).length > said[side].length,
  );
  const items = both((side) => 1 + all[side].filter(({ at }) => SEPARATOR.test(words[side].form(at))).length);
  const isList = (side: Side): boolean => items[side] >= LIST.items && said[side].length <= LIST.words * items[side];
  // Arabic joins the items of a list with a prefix, and has no commas there.
  const matchesList = (side: Side): boolean =>
    items[side] >= LIST.items || said[side].length <= said[otherSide(side)].length;
  if (cased.length > 0 && cased.every(isList) && SIDES.every(matchesList)) return true;

  // "I am Chinese." has a sentence's stop and grammar.
  const isSentence = (side: Side): boolean =>
    small[side].length > 0 && /[.!?]/.test(words[side].form(all[side].at(-1)!.at));
  if (SIDES.some((side) => said[side].length === 0 || isSentence(side))) return false;
  // Without capitals only sound can tell, and related languages sound alike in whole sentences too.
  if (cased.length === 0 && !SIDES.every((side) => said[side].length <= LONGEST_UNCASED || isList(side))) return false;
  const [source, target] = both((side) => joined(said[side].map(({ at }) => spellingAt(words[side], at))));
  return sameness(source, target) >= RESPELT_SHARE;
}
