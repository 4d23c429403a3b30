import type { InputDocument } from '../../records/document.js';
import { InputError, messageOf } from '../../records/errors.js';
import { provenDateOrder } from '../fields/dates.js';
import { documentFrom } from '../fields/document.js';
import { findKeys, nameKey, type Keys } from '../fields/names.js';
import { overlongLine, splitLines } from '../lines.js';
import { scrapedPost } from '../posts/scraper.js';
import { splitRows, type Row } from '../rows.js';
import { headLines, type TextFile } from '../text-file.js';
import type { ReadContext } from './format.js';
import { findHeader } from './table-header.js';

/** CSV and TSV with a header row. */
export async function* read(file: TextFile, context: ReadContext): AsyncGenerator<InputDocument> {
  const header = findHeader(file, context.fields);
  if (!header) {
    const wanted = context.fields?.text ?? 'text';
    const first = headLines(file)[0].slice(0, 120);
    throw new InputError(`no column is named "${wanted}" (first row: ${first}); name one with --field text=COLUMN`);
  }
  const fail = (lineNumber: number, reason: string, raw?: string): void =>
    context.report({ origin: `${file.name}:${lineNumber}`, reason, raw });
  const lines = splitLines(file.text, (lineNumber) => fail(lineNumber, overlongLine));
  const options = { ...context };
  let rowsAbove = header.rowsAbove;
  let names: string[] | undefined;
  let keys: Keys | undefined;
  for await (let rows of splitRows(lines, header.delimiter)) {
    while (!names && rows.length > 0) {
      const { cells } = rows.shift()!;
      if (cells.some((cell) => /[^\s,;|"]/.test(cell)) && rowsAbove-- === 0) names = cells.map((cell) => cell.trim());
    }
    if (!names || rows.length === 0) continue;
    const columns = names;
    keys ??= keysOf(columns, rows, context);
    // Joined exports repeat their header.
    rows = rows.filter(({ cells }) => cells.some((cell, i) => cell.trim() !== (columns[i] ?? '')));
    const dateColumn = columns.indexOf(keys.publishedAt ?? '\n');
    for (const { cells } of rows) options.dateOrder ??= provenDateOrder(cells[dateColumn] ?? '');
    for (const row of rows) {
      try {
        checkWidth(row, columns, header.delimiter);
        const record = Object.fromEntries(columns.map((name, i) => [name, row.cells[i]?.trim()]));
        yield* scrapedPost.matches(record)
          ? scrapedPost.convert(record, options)
          : [documentFrom(record, options, keys)];
      } catch (error) {
        fail(row.lineNumber, messageOf(error), row.cells.join(header.delimiter));
      }
    }
  }
}

function keysOf(names: string[], rows: Row[], { fields }: ReadContext): Keys {
  const keys = findKeys(names, fields);
  for (const [field, name] of Object.entries(fields ?? {})) {
    if (names.some((column) => nameKey(column) === nameKey(name))) continue;
    throw new InputError(`--field ${field}=${name}: there is no such column among ${names.join(', ').slice(0, 200)}`);
  }
  // In most exports "link" is the article's own address; it groups documents only if a value repeats.
  const links = rows.map(({ cells }) => cells[names.indexOf(keys.link ?? '\n')]?.trim()).filter(Boolean);
  const areAddresses = links.length > 0 && links.every((link) => /^https?:/.test(link));
  if (!keys.url && !fields?.link && areAddresses && new Set(links).size > links.length * 0.9) {
    return { ...keys, url: keys.link, link: undefined };
  }
  return keys;
}

function checkWidth({ cells, badQuotes }: Row, names: string[], delimiter: string): void {
  const width = cells.findLastIndex((cell) => cell.trim() !== '') + 1;
  if (badQuotes && delimiter !== '\t' && (cells.length !== names.length || !/".*"/.test(cells.join()))) {
    throw new InputError(
      'a quoted cell does not close properly; the row is truncated, or a quote in it needs doubling',
    );
  }
  if (width > names.length) {
    throw new InputError(
      `the row has ${width} cells and the header ${names.length}; quote text that holds the separator`,
    );
  }
}
