import { limits } from './limits.js';

export interface Row {
  cells: string[];
  lineNumber: number;
  /** Its quotes break RFC 4180, so it was cut at every delimiter. */
  badQuotes?: boolean;
}

/**
 * The rows of a CSV or TSV file. A row with broken quoting is cut literally and costs no other row, where a CSV library
 * would swallow lines up to the next quote; that also reads TSV written with no quoting at all.
 */
export async function* splitRows(batches: AsyncIterable<string[]>, delimiter: string): AsyncGenerator<Row[]> {
  let lines: string[] = [];
  let linesBefore = 0;
  const cut = (atEnd: boolean): Row[] => {
    const rows: Row[] = [];
    let at = 0;
    while (at < lines.length) {
      const lineNumber = linesBefore + at + 1;
      const row = quotedRow(lines, at, delimiter);
      if (row === 'open' && !atEnd) break;
      if (typeof row === 'string') rows.push({ cells: lines[at++].split(delimiter), lineNumber, badQuotes: true });
      else {
        rows.push({ cells: row.cells, lineNumber });
        at = row.next;
      }
    }
    linesBefore += at;
    lines = lines.slice(at);
    return rows.filter(({ cells }) => cells.some((cell) => cell.trim() !== ''));
  };
  for await (const batch of batches) {
    lines = lines.concat(batch);
    yield cut(false);
  }
  yield cut(true);
}

/** The cells of one line, for looking at a file's head. */
export function cellsOf(line: string, delimiter: string): string[] {
  const row = quotedRow([line], 0, delimiter);
  return typeof row === 'string' ? line.split(delimiter) : row.cells;
}

function quotedRow(
  lines: string[],
  first: number,
  delimiter: string,
): { cells: string[]; next: number } | 'open' | 'bad' {
  let [at, line, position] = [first, lines[first], 0];
  if (!line.includes('"')) return { cells: line.split(delimiter), next: at + 1 };
  const pastSpaces = (from: number): number => {
    while (line[from] === ' ') from++;
    return from;
  };
  const cells: string[] = [];
  for (; position <= line.length; position += delimiter.length) {
    if (line[pastSpaces(position)] !== '"') {
      const end = line.indexOf(delimiter, position);
      cells.push(line.slice(position, (position = end < 0 ? line.length : end)));
      continue;
    }
    let cell = '';
    for (position = pastSpaces(position) + 1; ;) {
      const quote = line.indexOf('"', position);
      if (quote < 0) {
        cell += `${line.slice(position)}\n`;
        if (cell.length > limits.documentChars) return 'bad';
        if (++at === lines.length) return 'open';
        [line, position] = [lines[at], 0];
        continue;
      }
      const doubled = line[quote + 1] === '"';
      cell += line.slice(position, doubled ? quote + 1 : quote);
      position = doubled ? quote + 2 : pastSpaces(quote + 1);
      if (!doubled) break;
    }
    if (position < line.length && !line.startsWith(delimiter, position)) return 'bad';
    cells.push(cell);
  }
  return { cells, next: at + 1 };
}
