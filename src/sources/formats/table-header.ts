import { findKeys } from '../fields/names.js';
import type { ReadOptions } from '../options.js';
import { cellsOf } from '../rows.js';
import { extensionOf, headLines, type TextFile } from '../text-file.js';

export interface Header {
  delimiter: string;
  /** How many rows, such as a title, stand above it. */
  rowsAbove: number;
}

const delimiters = ['\t', ',', ';', '|'];
const MAX_ROWS_ABOVE = 20;

const namedAsTable = (file: TextFile): boolean => ['csv', 'tsv', 'tab'].includes(extensionOf(file.name));

/** The first row that names a text column. Prose may say "text" between commas, so it takes a second sign as well. */
export function findHeader(file: TextFile, fields: ReadOptions['fields']): Header | undefined {
  const lines = headLines(file).filter((line) => /[^\s,;|"]/.test(line));
  let best: (Header & { known: number }) | undefined;
  for (const [rowsAbove, line] of lines.slice(0, MAX_ROWS_ABOVE).entries()) {
    for (const delimiter of delimiters) {
      const cells = cellsOf(line, delimiter);
      if (cells.some((cell) => cell.length > 80)) continue;
      const keys = findKeys(cells, fields);
      const content = keys.text ?? keys.html ?? keys.sentences;
      const known = Object.values(keys).filter((name) => cells.includes(name)).length;
      const isSure = known > 1 || namedAsTable(file) || fields?.text !== undefined;
      if (content && cells.includes(content) && isSure && known > (best?.known ?? 0))
        best = { delimiter, rowsAbove, known };
    }
    if (best && best.known > 1) break;
  }
  return best;
}

/** True also of a table with no usable header, which must not pass for prose. */
export function isTable(file: TextFile, { fields }: ReadOptions): boolean {
  if (namedAsTable(file) || findHeader(file, fields)) return true;
  const lines = headLines(file).slice(0, MAX_ROWS_ABOVE);
  return delimiters.some((delimiter) => {
    const [names, ...rows] = lines.map((line) => cellsOf(line, delimiter));
    if (!names) return false;
    const isHeader = names.length > 1 && names.every((name) => /^[\p{L}\d_.-]+$/u.test(name));
    return isHeader && rows.length > 0 && rows.every((row) => row.length === names.length);
  });
}
