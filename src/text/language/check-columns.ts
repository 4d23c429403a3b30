import type { LanguagePair, TextPair } from '../../records/pairs.js';
import { baseLanguage, named } from '../language-tag.js';
import { columnLanguages } from './columns.js';

export interface ColumnCheck {
  isSwapped: boolean;
  /** A phrase for each side that is plainly in a third language, or in the other side's. */
  strangers: string[];
}

export function checkColumns(pairs: readonly TextPair[], { source, target }: LanguagePair): ColumnCheck {
  const wanted = [source, target];
  const found = columnLanguages(pairs, wanted);
  const isSwapped =
    found[0] !== found[1] && found[0] !== source && found[1] !== target && (found[0] === target || found[1] === source);
  const strangers = (isSwapped ? found.toReversed() : found).flatMap((lang, side) =>
    lang === undefined || lang === wanted[side] || lang === baseLanguage(wanted[side])
      ? []
      : `the side taken for ${named(wanted[side])} looks like ${named(lang)}`,
  );
  return { isSwapped, strangers };
}
