import { InputError, messageOf, type ReportProblem } from '../../records/errors.js';
import { readLines } from '../../sources/lines.js';
import { cellsOf, splitRows } from '../../sources/rows.js';
import type { ShownSide, Side } from '../api.js';
import type { ReadPair } from './read-pair.js';

/** By the names of sinks/columns.ts. */
type Row = Record<string, unknown>;

const PARQUET_ROWS = 10_000;
/** The apostrophes with which sinks/csv.ts disarms a formula. */
const DISARMED = /^'(?=\s*[=+\-@＝＋－＠])|(?<=;)'(?="*[=+\-@＝＋－＠])/g;

const numberOf = (cell: unknown): number => parseFloat(String(cell).normalize('NFKC').replace(',', '.'));

function pairOf(row: Row, origin: string, report: ReportProblem): ReadPair[] {
  const sideOf = (side: Side): ShownSide =>
    ({
      ...Object.fromEntries(['text', 'lang', 'doc', 'field', 'url'].map((name) => [name, row[`${side}_${name}`]])),
      start: numberOf(row[`${side}_start`]),
      end: numberOf(row[`${side}_end`]),
      publishedAt: row[`${side}_published_at`],
    }) as ShownSide;
  const [source, target] = [sideOf('source'), sideOf('target')];
  const flags = typeof row.flags === 'string' ? row.flags.split(' ') : undefined;
  if ([source, target].every(({ text }) => typeof text === 'string' && text.trim())) {
    return [{ ...row, score: numberOf(row.score), flags, source, target }];
  }
  report({ origin, reason: 'it lacks source_text or target_text' });
  return [];
}

/** What `mine` wrote, or that again as a spreadsheet saved it. */
export async function* readCsv(path: string, report: ReportProblem): AsyncGenerator<ReadPair> {
  const isHeader = (cells: string[]): boolean => cells.some((cell) => cell.trim().toLowerCase() === 'source_text');
  let delimiter: string | undefined;
  for await (const lines of readLines(path)) {
    delimiter = [',', ';', '\t', '|'].find((mark) => lines.slice(0, 20).some((line) => isHeader(cellsOf(line, mark))));
    if (delimiter) break;
    throw new InputError(`${path} has no column source_text. Give the CSV that mine wrote.`);
  }
  let names: string[] | undefined;
  for await (const rows of splitRows(readLines(path), delimiter ?? ',')) {
    for (const { cells, lineNumber } of rows) {
      if (isHeader(cells)) names = cells.map((cell) => cell.trim().toLowerCase());
      else if (names) {
        const row = Object.fromEntries(names.map((name, n) => [name, cells[n]?.trim().replace(DISARMED, '')]));
        yield* pairOf(row, `${path}:${lineNumber}`, report);
      }
    }
  }
}

export async function* readParquet(path: string, report: ReportProblem): AsyncGenerator<ReadPair> {
  const { asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects } = await import('hyparquet');
  try {
    const file = await asyncBufferFromFile(path);
    const metadata = await parquetMetadataAsync(file);
    const total = Number(metadata.num_rows);
    for (let rowStart = 0; rowStart < total; rowStart += PARQUET_ROWS) {
      const rows = await parquetReadObjects({
        file,
        metadata,
        rowStart,
        rowEnd: Math.min(total, rowStart + PARQUET_ROWS),
      });
      for (const [n, row] of rows.entries()) yield* pairOf(row, `${path}, row ${rowStart + n + 1}`, report);
    }
  } catch (error) {
    throw new InputError(`Cannot read ${path} as Parquet: ${messageOf(error)}`);
  }
}
