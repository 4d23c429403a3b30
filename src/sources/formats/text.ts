import type { InputDocument } from '../../records/document.js';
import { withoutGaps } from '../fields/document.js';
import { limits } from '../limits.js';
import { wholeText, type TextFile } from '../text-file.js';
import type { ReadContext } from './format.js';
import { addressOf } from './mirror.js';

/** A text file is one document, named by its path. */
export async function* read(file: TextFile, { kind }: ReadContext): AsyncGenerator<InputDocument> {
  const text = (await wholeText(file, limits.documentChars)).replace(/\r\n?/g, '\n').trimEnd();
  const url = kind === 'page' ? addressOf(file) : undefined;
  yield withoutGaps({ id: file.path === undefined && !file.innerPath ? undefined : file.name, kind, url, text });
}
