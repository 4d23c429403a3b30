import { Pattern } from '../../text/pattern.js';
import type { Side } from '../side.js';

/** A UTF-8 continuation byte, 80 to BF, as Latin-1 or Windows-1252 shows it. */
const TAIL = '[\\x80-\\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]';
/** The tails that rightly follow a word, as in IRMÃ” or été». */
const CLOSER = '[\\xa0\\xad«»‹›‘’“”…–—®™]';
const SEQUENCE = `(?:[Â-ß]${TAIL}|[à-ï]${TAIL}{2})`;

/**
 * Correct text can hold one valid UTF-8 sequence by chance (Fuß“ decodes to an N'Ko letter), so a lone sequence
 * counts only with the lead bytes of accented Latin letters and of punctuation.
 */
const SIGNS = [
  `[ÂÃÄÅ](?!${CLOSER})(?![ŠŽšž])${TAIL}`,
  `(?<!\\p{Lu})[ÂÃ]${TAIL}`,
  `\\p{Ll}[ÄÅÈ]${TAIL}`,
  `[ÂÃ]${TAIL}\\p{L}`,
  // à and the no-break space, whose second byte is a no-break space that has since become a plain one
  '\\p{Ll} ?Ã |[\\p{Ll}\\d]Â ',
  `â[€‚„]${TAIL}|â€|á[º»]${TAIL}|ï»¿|ï¿½|ðŸ`,
  `${SEQUENCE}{2}(?<![ŠŽšž])`,
  // UTF-8 read as Windows-1251, and replacement characters read as GBK
  '(?:[РС][Ђ-Џђ-џҐґ\\xa0-\\xbb‚„…†‡€‰‹‘’“”•–—™›№ё]){3}|锟斤拷',
  // Cyrillic or Greek read as Latin-1, and letters such as œ and š turned to controls. A lost quotation mark is let be.
  '[À-ÖØ-öø-ÿ]{7}|\\p{L}[\\x8a\\x8c\\x8e\\x9a\\x9c\\x9e\\x9f]\\p{L}',
  // UTF-8 read as Mac Roman, a DOS code page or windows-1250
  '\\p{L}√[^\\x00-\\x7f]|‚Ä[ôúùìî]|\\p{L}[├┬]|ÔÇ[Öô£Ø]|\\p{Ll}[ĂĹ][\\xa1-\\xbfˇ˘˛˝‚„…›™]',
  // Letters that a decoder gave up on
  '\\ufffd|\\?{3} \\?{3,12} \\?{3}',
];
const GARBLED = new Pattern(SIGNS.join('|'));
const SUSPECT = /[\x80-\xff\ufffd锟РС√├┬ĂĹ]|\?\?\?/;

/** Rejected rather than mended, since a pair's text must stay a stretch of its document. */
export function isGarbled({ text }: Side): boolean {
  return SUSPECT.test(text) && GARBLED.test(text);
}
