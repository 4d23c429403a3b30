import type { InputDocument } from '../../records/document.js';
import { baseLanguage, EVERY_LANGUAGE, languageName, languageTag } from '../../text/language-tag.js';
import { withoutGaps } from '../fields/document.js';
import { overlongLine, splitLines } from '../lines.js';
import { extensionOf, headLines, type TextFile } from '../text-file.js';
import type { ReadContext } from './format.js';

/** An id with a digit in it, perhaps a language as Tatoeba gives it, and the text. */
const LINE = /^ *((?=\S*\d)[\w:#/-]{1,40}(?:\.\w{1,20}){0,4}) *\t(?:([a-z]{2,3})\t)?([^\t]*)\t*$/;
const LONGEST_SENTENCE = 600;

export function isSentenceList(file: TextFile): boolean {
  const lines = headLines(file).slice(0, 50);
  const listed = lines.filter((line) => /\p{L}/u.test(LINE.exec(line)?.[3] ?? ''));
  return listed.length > 0 && listed.length >= 0.8 * lines.length;
}

/** `id<TAB>sentence`, as BUCC and the Leipzig corpora have it. The order means nothing, so each line is a document. */
export async function* read(
  file: TextFile,
  { languages = [], kind, report }: ReadContext,
): AsyncGenerator<InputDocument> {
  const wanted = (code = ''): string | undefined => {
    const tag = languageTag(code);
    if (tag && languages.includes(EVERY_LANGUAGE) && code.length === 2 && languageName(tag)) return tag;
    return tag && languages.some((lang) => baseLanguage(lang) === baseLanguage(tag)) ? tag : undefined;
  };
  const ofFile = wanted(extensionOf(file.name));
  const fail = (lineNumber: number, reason: string, raw?: string): void =>
    report({ origin: `${file.name}:${lineNumber}`, reason, raw });
  let lineNumber = 0;
  for await (const lines of splitLines(file.text, (at) => fail(at, overlongLine))) {
    for (const line of lines) {
      lineNumber++;
      const [, id, tag, written] = LINE.exec(line) ?? [];
      const text = written?.trim().replace(/^"((?:[^"]|"")*"".*)"$/, (_, inner: string) => inner.replaceAll('""', '"'));
      if (text) {
        const lang = languageTag(tag ?? '') ?? wanted(/^([a-z]{2,3})-\d+$/.exec(id)?.[1]) ?? ofFile;
        yield withoutGaps({ id, kind, lang, ...(text.length > LONGEST_SENTENCE ? { text } : { sentences: [text] }) });
      } else if (line.trim() !== '') fail(lineNumber, 'expected an id, a tab and a sentence', line);
    }
  }
}
