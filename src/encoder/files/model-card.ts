import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { languageCode } from '../../text/language-tag.js';
import { MODEL_CARD } from './model-files.js';

/** The languages that the front matter of a model's card lists; nothing if it names none, or there is no card. */
export async function languagesInCard(folder: string): Promise<Set<string> | undefined> {
  const card = await readFile(join(folder, MODEL_CARD), 'utf8').catch(() => '');
  const frontMatter = /^\s*---\r?\n(.*?)\r?\n---/s.exec(card)?.[1];
  if (frontMatter === undefined) return undefined;
  const { parseDocument } = await import('yaml');
  const fields = (parseDocument(frontMatter).toJS() ?? {}) as Record<string, unknown>;
  const tags = [fields.language, fields.language_bcp47].flat().filter((tag) => typeof tag === 'string');
  const codes = tags.flatMap((tag) => languageCode(tag) ?? []);
  return codes.length > 0 ? new Set(codes) : undefined;
}
