import { columns } from './columns.js';
import type { FileEncoder } from './encoder.js';
import { oneLine } from './one-line.js';

/**
 * Where a spreadsheet could begin a formula: at a cell's start, and after a semicolon, because a spreadsheet whose
 * locale separates by semicolons splits there whatever the quotes say.
 */
const FORMULA_START = /^(?=\s*[=+\-@＝＋－＠])|(?<=;)(?="*[=+\-@＝＋－＠])/g;

function cell(value: string | number | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  return `"${oneLine(value).replace(FORMULA_START, "'").replaceAll('"', '""')}"`;
}

/** RFC 4180 for people, not trainers: a byte-order mark tells Excel the encoding, and formulas get an apostrophe. */
export function encoders(): FileEncoder[] {
  return [
    {
      begin: () => `\ufeff${columns.map((column) => column.name).join(',')}\r\n`,
      encode: (pairs) =>
        pairs.map((pair) => `${columns.map((column) => cell(column.read(pair))).join(',')}\r\n`).join(''),
    },
  ];
}
