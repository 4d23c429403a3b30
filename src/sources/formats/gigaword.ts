import { decodeHTMLStrict } from 'entities';
import type { InputDocument } from '../../records/document.js';
import { languageCode } from '../../text/language-tag.js';
import { dateOrNothing } from '../fields/dates.js';
import { withoutGaps } from '../fields/document.js';
import type { TextFile } from '../text-file.js';
import { childrenNamed, childText, textOf, xmlElements } from '../xml.js';

/** Joins hard-wrapped lines, with no space where Chinese or Japanese was wrapped. */
function unwrap(text: string): string {
  return decodeHTMLStrict(text.trim())
    .replace(/(?<=[\u3000-\u9fff\uff00-\uffef])\r?\n(?=[\u3000-\u9fff\uff00-\uffef])/g, '')
    .replace(/\s+/g, ' ');
}

/** The LDC's Gigaword SGML. An id such as `AFP_SPA_20020101.0001` gives the language and the day. */
export async function* read(file: TextFile): AsyncGenerator<InputDocument> {
  for await (const doc of xmlElements(file.text, ['doc'])) {
    if (doc.name !== 'doc') continue;
    const id = doc.attributes.id ?? childText(doc, 'docno', 'docid');
    const body = childrenNamed(childrenNamed(doc, 'body')[0] ?? doc, 'text')[0] ?? doc;
    const tagged = childrenNamed(body, 'p').map((paragraph) => textOf(paragraph));
    const paragraphs = tagged.length > 0 ? tagged : textOf(body, ['headline', 'dateline', 'docno']).split(/\n\s*\n/);
    const code = /_([A-Z]{3})_\d{8}/.exec(id ?? '')?.[1];
    yield withoutGaps({
      id,
      lang: code && ({ CMN: 'zh', ARB: 'ar' }[code] ?? languageCode(code)),
      publishedAt:
        dateOrNothing(/(19|20)\d{6}/.exec(id ?? '')?.[0]) ?? dateOrNothing(childText(doc, 'date_time', 'dateline')),
      title: unwrap(childText(doc, 'headline') ?? doc.attributes.title ?? '') || undefined,
      text: paragraphs.map(unwrap).filter(Boolean).join('\n\n'),
    });
  }
}
