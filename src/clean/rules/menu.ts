import type { Side } from '../side.js';

/** A slash or a dot separates only between spaces: "and/or" and the dot inside a Chinese name do not. */
const SEPARATOR = /[|｜¦►▸]+|\s(?:[/•·→]|::|-?>+)\s/u;
const GUILLEMET = /\s[»›]\s/u;
const SENTENCE_END = /\p{Sentence_Terminal}[\p{Pe}\p{Pf}"'\s]*$/u;
const MIN_ITEMS = 3;
const MAX_WORDS_AN_ITEM = 3.5;
const MIN_BARE_ITEMS = 6;

/** "Home | News | Contact" and breadcrumbs: three or more short items between separators. */
export function isSeparatedMenu(side: Side): boolean {
  if (!/[|｜¦►▸/•·→:>»›]/.test(side.prose)) return false;
  const prose = /[«‹]/.test(side.prose) ? side.prose : side.prose.split(GUILLEMET).join('|');
  const items = prose.split(SEPARATOR).filter((item) => /\p{L}/u.test(item)).length;
  return items >= MIN_ITEMS && side.wordCount <= items * MAX_WORDS_AN_ITEM && !SENTENCE_END.test(prose);
}

/** "Home News Sport Weather Shop Contact". A headline in title case looks alike, so ask this of both sides. */
export function isBareMenu({ prose, units }: Side): boolean {
  if (units.length < MIN_BARE_ITEMS || /[.,]/.test(prose) || /\p{P}/u.test(prose)) return false;
  return units.filter((unit) => /^\p{Lu}\p{Ll}/u.test(unit)).length >= 0.9 * units.length;
}
