import { InputError } from '../../records/errors.js';
import { limits, tooLarge } from '../limits.js';
import { columnsOf } from './columns.js';
import { dropFurniture, type Page } from './furniture.js';
import { drawnPages } from './glyphs.js';
import { paragraphsOf } from './paragraphs.js';
import { pageOf } from './words.js';

/** A scan has no text, or only a stamp or a page number. */
const LEAST_PAGE_LETTERS = 10;
const REMEDY = 'run OCR on it first, as with ocrmypdf';
/** A glyph with no letter comes as its number in the font, which may be that of a Latin letter inside an Arabic word. */
const UNMAPPED = /(?!\n)[\p{Co}\p{Cc}]|(?<![A-Za-z\d])[A-Za-z](?=[\u0621-\u064a])/gu;
/** The scripts of India and South-East Asia, in which a vowel sign may be drawn before the consonant that it follows. */
const BRAHMIC_WORD = /[\u0900-\u109f\u1780-\u17ff](?:[\u0900-\u109f\u1780-\u17ff\ufffd]|\u200c|\u200d){0,999}/g;
/** The dependent vowels of the Indian scripts, whose blocks are laid out alike, and of Sinhala. */
const VOWEL_SIGN = `[${[...'9abcd']
  .flatMap((row) => [`\\u0${row}3e-\\u0${row}4c`, `\\u0${row}be-\\u0${row}cc`])
  .with(-1, '\\u0dcf-\\u0dde')
  .join('')}]`;
/** No word begins with a mark or with a vowel that follows its consonant, or has two vowel signs in a row. */
const MISSPELT = new RegExp(`^[\\p{M}ะาำະາຳ]|${VOWEL_SIGN}{2}|[ำຳ][าາ\\p{M}]|\\ufffd`, 'u');
const SPLIT_THAI_VOWEL = /\u0e4d([\u0e48-\u0e4b]?)\u0e32/g;
/** Typists slip less often than this. */
const MOST_MISSPELT = 0.015;

/**
 * Puts U+FFFD, for which cleaning drops a pair, in place of letters that cannot be trusted. Many writers give a Brahmic
 * script's letters as they are drawn, or give wrong ones. That shows only in some words, but spoils the others too.
 */
function withDoubtsMarked(paragraphs: string): string {
  const text = paragraphs.replace(UNMAPPED, '\ufffd').replace(SPLIT_THAI_VOWEL, '$1ำ');
  const words = text.normalize().match(BRAHMIC_WORD) ?? [];
  const isSpoilt = words.filter((word) => MISSPELT.test(word)).length > MOST_MISSPELT * words.length;
  return text.replace(BRAHMIC_WORD, (word) =>
    isSpoilt || MISSPELT.test(word.normalize()) ? '\ufffd'.repeat(word.length) : word,
  );
}

/** A PDF's paragraphs in reading order, with a blank line between. `warn` is told of pages that give nothing. */
export async function pdfText(bytes: Buffer, warn: (reason: string) => void): Promise<string> {
  const pages: Page[] = [];
  const empty: number[] = [];
  let [count, chars] = [0, 0];
  for await (const drawn of drawnPages(bytes)) {
    count++;
    if (!drawn) {
      warn(`page ${count} is damaged`);
      continue;
    }
    pages.push(pageOf(drawn));
    const text = pages
      .at(-1)!
      .pieces.map((piece) => piece.text)
      .join(' ');
    if ((text.match(/[\p{L}\p{Co}\ufffd]/gu)?.length ?? 0) < LEAST_PAGE_LETTERS) empty.push(count);
    if ((chars += text.length) > limits.documentChars)
      throw new InputError(tooLarge("the PDF's text", limits.documentChars));
  }
  const isCut = bytes.lastIndexOf('endobj') > bytes.lastIndexOf('%%EOF');
  if (empty.length === pages.length)
    throw new InputError(
      isCut ? 'the PDF is truncated or damaged' : `the PDF has no text, so it is probably scanned; ${REMEDY}`,
    );
  dropFurniture(pages);
  const text = withDoubtsMarked(paragraphsOf(pages.flatMap(({ pieces }) => columnsOf(pieces))).join('\n\n'));
  if (text === '' || (text.match(/\ufffd/g)?.length ?? 0) > text.length / 5)
    throw new InputError(`the PDF's fonts do not say which letters they draw; ${REMEDY} --force-ocr`);
  if (isCut) warn('the PDF is truncated; what came before the cut was read');
  else if (empty.length > count / 4)
    warn(`${empty.length} of its ${count} pages, from page ${empty[0]}, have no text; if they are scanned, ${REMEDY}`);
  return text;
}
