import type { FileEncoder } from './encoder.js';

/** JSON allows these raw, but readers such as Python's `splitlines` end a line at them. */
const UNICODE_BREAKS = /[\u0085\u2028\u2029]/g;
const ESCAPED_SURROGATE = /\\ud[89a-f]/;

/** One line of JSON that every reader accepts; Arrow's refuses an escaped lone surrogate, so it becomes U+FFFD. */
export function jsonLine(record: unknown): string {
  let json = JSON.stringify(record);
  if (ESCAPED_SURROGATE.test(json)) {
    json = JSON.stringify(record, (_, value: unknown) => (typeof value === 'string' ? value.toWellFormed() : value));
  }
  return json.replace(UNICODE_BREAKS, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`) + '\n';
}

export function encoders(): FileEncoder[] {
  return [{ encode: (pairs) => pairs.map(jsonLine).join('') }];
}
