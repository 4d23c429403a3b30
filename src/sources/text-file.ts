import { InputError } from '../records/errors.js';
import { decodeBuffer, decodeStream, type EncodingHints, wideEncodingOf } from './bytes/decode.js';
import type { InputFile } from './bytes/files.js';
import { tooLarge } from './limits.js';

/** A file with the start of its text, by which its format is recognised. */
export interface TextFile extends InputFile {
  head: string;
  /** All its text from the start, in pieces. Read either this or `reader`, once. */
  text: AsyncIterable<string>;
}

export const HEAD_BYTES = 32768;

export async function asText(file: InputFile, hints: EncodingHints = {}): Promise<TextFile> {
  let start = await file.reader.peek(4);
  // JSON Lines on a live pipe must not wait for a full head.
  const isLive = file.path === undefined && /^\{.*\}\s*\n/.test(start.toString('latin1', 0, HEAD_BYTES));
  if (!isLive) start = await file.reader.peek(HEAD_BYTES);
  const bytes = start.subarray(0, HEAD_BYTES);
  // Only the head's ASCII syntax matters, so it is not worth guessing a code page for it.
  const isMagic = /^(%PDF-|PAR1|PK)/.test(bytes.toString('latin1', 0, 5));
  const head =
    !isMagic && wideEncodingOf(bytes, hints) ? decodeBuffer(bytes, hints) : bytes.toString().replace(/^\ufeff/, '');
  return { ...file, head, text: decodeStream(bytes, file.reader.stream(), hints) };
}

export function isBinary({ head }: TextFile): boolean {
  // eslint-disable-next-line no-control-regex
  const controls = head.slice(0, 2048).match(/[\0-\x08\x0e-\x19]/g)?.length ?? 0;
  // A PDF and one of our models both begin as text does.
  return (
    head.startsWith('%PDF-') || head.startsWith('PARAMINE\x01\0') || controls > 2 + Math.min(head.length, 2048) / 100
  );
}

export const isParquet = (file: TextFile): boolean => /^PAR1[^ -~]/.test(file.head);

/** Also JSON Lines whose first lines are damaged. */
export const isJson = (file: TextFile): boolean =>
  /^\s*(window\.[\w.]+\s*=\s*)?(\[\s*(\{|\]\s*$)|\{\s*["}])/.test(file.head) ||
  /^(json|jsonl|ndjson)$/.test(extensionOf(file.name)) ||
  (!/^\s*</.test(file.head) && /^([^\n]*\n){1,5}\{"[^\n]*\}\s*(\n|$)/.test(file.head));

export async function wholeText(file: TextFile, limitChars: number): Promise<string> {
  let text = '';
  for await (const piece of file.text) {
    text += piece;
    if (text.length > limitChars) throw new InputError(tooLarge('the file', limitChars));
  }
  return text;
}

/** The whole lines of the head that hold something. */
export function headLines({ head }: TextFile): string[] {
  const lines = head.split(/\r\n?|\n/);
  if (head.length > HEAD_BYTES / 4 && lines.length > 2) lines.pop();
  return lines.filter((line) => line.trim() !== '');
}

/** A name without the endings of its compression. */
export const plainName = (name: string): string => name.replace(/(\.(gz|bz2|xz|zst|dz))+$/i, '');

export const extensionOf = (name: string): string => /\.(\w+)$/.exec(plainName(name))?.[1].toLowerCase() ?? '';

/** The lower-case name of the first element of XML, SGML or HTML, past any prolog. */
export function rootElementOf({ head }: TextFile): string | undefined {
  if (!/^\s*</.test(head)) return undefined;
  return /<([a-z][\w:.-]*)[\s>/]/i.exec(head.replace(/<!--.*?(-->|$)/gs, ''))?.[1].toLowerCase();
}
