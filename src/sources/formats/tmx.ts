import type { InputDocument } from '../../records/document.js';
import { isAmong } from '../../text/language-tag.js';
import { translationUnits } from '../seeds/tmx.js';
import type { TextFile } from '../text-file.js';
import type { ReadContext } from './format.js';

/** A translation memory as linked documents, one for each side of a unit: mining it keeps what really is parallel. */
export async function* read(file: TextFile, { languages }: ReadContext): AsyncGenerator<InputDocument> {
  let number = 0;
  for await (const segments of translationUnits(file, languages)) {
    const link = `${file.name}#${++number}`;
    for (const [lang, text] of segments)
      if (!languages || isAmong(languages, lang)) yield { id: `${link}-${lang}`, lang, link, text };
  }
}
