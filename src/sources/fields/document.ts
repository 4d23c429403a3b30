import type { DocumentKind, InputDocument, Mark } from '../../records/document.js';
import { InputError } from '../../records/errors.js';
import { languageTag } from '../../text/language-tag.js';
import { limits, tooLarge } from '../limits.js';
import { optedOut, optOutOfRecord } from '../opt-outs/flags.js';
import type { ReadOptions } from '../options.js';
import { parseDate } from './dates.js';
import { findKeys, type Keys } from './names.js';

export type Fields = Record<string, unknown>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The value at a name, or at a dotted path such as `user.screen_name`. */
export function valueAt(record: unknown, path: string | undefined): unknown {
  if (path === undefined || !isFields(record)) return undefined;
  if (Object.hasOwn(record, path) || !path.includes('.')) return record[path];
  return path.split('.').reduce<unknown>((value, name) => (value as Fields | null | undefined)?.[name], record);
}

/** The first of these paths that holds a string or number. */
export function stringAt(record: unknown, ...paths: (string | undefined)[]): string | undefined {
  for (const path of paths) {
    const value = valueAt(record, path);
    if (typeof value === 'number' || (typeof value === 'string' && value.trim() !== '')) return String(value).trim();
  }
  return undefined;
}

export const documentKinds: DocumentKind[] = ['article', 'post', 'page'];
const markTypes = ['link', 'caption', 'list-item', 'heading'];
const LICENSE_KEYS = ['', 'meta.', 'metadata.'].flatMap((at) =>
  ['license', 'licence', 'rights'].map((key) => at + key),
);
const noValue = /^(null|none|nan|n\/a|undefined|unknown|-|\\N)$/i;
/** Tags for "undetermined" and "no words", from ISO 639 and from Twitter. */
const noLanguage = /^(und|mul|zxx|mis|art|auto|q[a-t][a-z]|xx|x-.*)$/i;

export function withoutGaps<T extends object>(record: T): T {
  // A copy, since deleting a property makes every later read of the object slow.
  const filled = {} as T;
  for (const key in record) if (record[key] !== undefined) filled[key] = record[key];
  return filled;
}

/** A record with the usual or the mapped field names, checked. */
export function documentFrom(record: Fields, options: ReadOptions, known?: Keys): InputDocument {
  const keys = known ?? findKeys(Object.keys(record), options.fields);
  const short = (key: string | undefined): string | undefined => {
    const value = stringAt(record, key);
    return value === undefined || noValue.test(value) ? undefined : value;
  };
  const content = contentOf(record, keys);
  const date = dateOf(record, keys, short);
  const author =
    keys.author && ['', '.username', '.screen_name', '.handle', '.name', '.0'].map((end) => keys.author + end);
  const document = withoutGaps({
    id: stringAt(record, keys.id),
    kind: kindOf(short(keys.kind)) ?? options.kind,
    lang: checkedLanguage(short(keys.lang)),
    publishedAt: date === undefined ? undefined : parseDate(date, options.dateOrder),
    title: stringAt(record, keys.title),
    ...content,
    url: short(keys.url),
    author: author ? stringAt(record, ...author) : undefined,
    link: short(keys.link),
    marks: marksOf(record.marks, content.text?.length ?? 0),
    meta: metaOf(record.meta, stringAt(record, ...LICENSE_KEYS)),
  });
  return optedOut(document, optOutOfRecord(record));
}

function contentOf(record: Fields, keys: Keys): Pick<InputDocument, 'text' | 'html' | 'sentences'> {
  const isStrings = (value: unknown): value is string[] =>
    Array.isArray(value) && value.every((item) => typeof item === 'string');
  const stringOf = (field: 'text' | 'html'): string | undefined => {
    const value = valueAt(record, keys[field]) ?? undefined;
    if (value === undefined || typeof value === 'string') return value;
    if (typeof value === 'number') return String(value);
    if (isStrings(value)) return value.join('\n\n');
    throw new InputError(`"${keys[field]}" must be a string; if the ${field} is inside it, use --field ${field}=PATH`);
  };
  const sentences = valueAt(record, keys.sentences) ?? undefined;
  if (sentences !== undefined && typeof sentences !== 'string' && !isStrings(sentences)) {
    throw new InputError(`"${keys.sentences}" must be a list of strings`);
  }
  const content = {
    text: stringOf('text'),
    html: stringOf('html'),
    sentences: typeof sentences === 'string' ? (sentences ? sentences.split(/\r?\n/) : undefined) : sentences,
  };
  if ((content.text ?? content.html ?? content.sentences) === undefined) {
    const names = Object.keys(record).slice(0, 12).join(', ').slice(0, 200) || 'none';
    throw new InputError(`it has no text, html or sentences (its fields: ${names}); name one with --field text=NAME`);
  }
  checkSize(content);
  return content;
}

export function checkSize({ text, html, sentences }: InputDocument): void {
  const split = sentences?.reduce((sum, sentence) => sum + sentence.length + 1, 0) ?? 0;
  if (Math.max(text?.length ?? 0, html?.length ?? 0, split) <= limits.documentChars) return;
  throw new InputError(tooLarge('the document', limits.documentChars));
}

/** Scrapers often keep the day, the time and the zone in three columns. */
function dateOf(record: Fields, keys: Keys, short: (key?: string) => string | undefined): string | undefined {
  const [date, time, zone] = [short(keys.publishedAt), short(keys.time), short(keys.timezone)];
  if (date === undefined) return time?.match(/\d{4}/) ? time : undefined;
  if (/^[\d.]+$/.test(date) && !/\..*\./.test(date)) return date;
  const joined = time?.includes(':') && !date.includes(':') ? `${date} ${time}` : date;
  return zone?.match(/^[+-]\d\d:?\d\d$/) ? joined.replace(/(\d:\d\d)( [A-Z]{3,4})?$/, `$1 ${zone}`) : joined;
}

function kindOf(value: string | undefined): DocumentKind | undefined {
  const kind = documentKinds.find((name) => name === value?.toLowerCase());
  if (kind || value === undefined) return kind;
  throw new InputError(`its kind is "${value.slice(0, 40)}"; use article, post or page`);
}

export function checkedLanguage(tag: string | undefined): string | undefined {
  if (!tag || noLanguage.test(tag)) return undefined;
  const code = languageTag(tag.normalize('NFKC'));
  if (code) return code;
  throw new InputError(`"${tag.slice(0, 40)}" is not a language; use a code such as es, or leave it out to detect it`);
}

function marksOf(value: unknown, length: number): Mark[] | undefined {
  if (!Array.isArray(value) || value.length === 0) return undefined;
  return value.map((mark: Partial<Mark> | null) => {
    const { type, start = -1, end = -1, target } = mark ?? {};
    const fits = Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= length;
    if (type && markTypes.includes(type) && fits) {
      return typeof target === 'string' ? { type, start, end, target } : { type, start, end };
    }
    throw new InputError(`each mark needs a type (${markTypes.join(', ')}) and a start and end inside the text`);
  });
}

function metaOf(value: unknown, license: string | undefined): Record<string, string> | undefined {
  const entries = Object.entries<unknown>({ ...(isFields(value) && value), ...(license && { license }) }).filter(
    ([key, item]) => typeof item !== 'object' && (item !== false || key !== 'optOut'),
  );
  return entries.length > 0 ? Object.fromEntries(entries.map(([key, item]) => [key, String(item)])) : undefined;
}
