import type { LanguagePair } from '../records/pairs.js';
import { columnsOf } from './columns.js';
import type { FileEncoder, Layout } from './encoder.js';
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

export const csvRow = (values: (string | number | undefined)[]): string => `${values.map(cell).join(',')}\r\n`;

/** RFC 4180 for people, not trainers: a byte-order mark tells Excel the encoding, and formulas get an apostrophe. */
export function encoders(_: LanguagePair, { columnSet }: Layout = {}): FileEncoder[] {
  const columns = columnsOf(columnSet);
  return [
    {
      begin: () => `\ufeff${columns.map((column) => column.name).join(',')}\r\n`,
      encode: (pairs) => pairs.map((pair) => csvRow(columns.map((column) => column.read(pair)))).join(''),
    },
  ];
}
