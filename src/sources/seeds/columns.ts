import type { ReportProblem } from '../../records/errors.js';
import type { LanguagePair, TextPair } from '../../records/pairs.js';
import { languageCode } from '../../text/language-tag.js';
import { overlongLine, splitLines } from '../lines.js';
import { cellsOf, splitRows, type Row } from '../rows.js';
import { extensionOf, headLines, type TextFile } from '../text-file.js';
import { namesTargetFirst } from './file-names.js';

const isComment = (line: string): boolean => /^(#\s|sep=.$)/.test(line);
const SAMPLE_LINES = 200;

/** The separator that most lines have. Prose has commas too, so those must come the same number of times in each. */
export function findSeparator(file: TextFile, further: string[] = []): string | undefined {
  const lines = headLines(file)
    .filter((line) => !isComment(line))
    .slice(0, SAMPLE_LINES);
  const most = (share: number, test: (line: string) => boolean): boolean =>
    lines.filter(test).length >= Math.max(1, Math.min(lines.length * share, lines.length - 2), lines.length / 2);
  const share = extensionOf(file.name) === 'csv' ? 0.5 : 0.9;
  const isEven = (separator: string): boolean => {
    const width = cellsOf(lines[lines.length >> 1] ?? '', separator).length;
    return width > 1 && most(share, (line) => cellsOf(line, separator).length === width);
  };
  return (
    ['\t', '|||'].find((separator) => most(0.5, (line) => line.includes(separator))) ??
    [';', ',', '|'].find(isEven) ??
    further.find((separator) => most(0.5, (line) => line.includes(separator)))
  );
}

/** Sentence pairs are rarely quoted, and often start with a quotation mark; only a spreadsheet's own quoting is undone. */
async function* plainRows(
  batches: AsyncIterable<string[]>,
  separator: string,
  allQuoted: boolean,
): AsyncGenerator<Row[]> {
  const unquote = (cell: string): string => {
    if (cell[0] !== '"' || cell.at(-1) !== '"' || !(allQuoted || cell.includes('""'))) return cell;
    const inner = cell.slice(1, -1);
    return inner.replaceAll('""', '').includes('"') ? cell : inner.replaceAll('""', '"');
  };
  let lineNumber = 0;
  for await (const lines of batches) {
    const cut = (line: string): string[] => (separator === ' ' ? line.trim().split(/\s+/) : line.split(separator));
    yield lines.map((line) => ({ cells: cut(line).map(unquote), lineNumber: ++lineNumber }));
  }
}

function headerColumns(cells: string[], { source, target }: LanguagePair): number[] | undefined {
  if (cells.some((cell) => cell.length > 30)) return undefined;
  const roles = cells.map((cell) => {
    const name = cell.trim().replace(/^(text|sentence|word)[ _]|[ _](text|sentence|word)$/i, '');
    return /^(source|src)$/i.test(name)
      ? source
      : /^(target|tgt|trg|translation)$/i.test(name)
        ? target
        : languageCode(name);
  });
  const columns = [roles.indexOf(source), roles.indexOf(target)];
  return columns.includes(-1) ? undefined : columns;
}

const usualWidth = (rows: Row[]): number =>
  rows.map(({ cells }) => cells.length).sort((a, b) => a - b)[rows.length >> 1];

/** The first two columns of text, past the ids, scores, language tags and URLs that Tatoeba and ParaCrawl add. */
function textColumns(rows: Row[]): number[] {
  const width = usualWidth(rows);
  const isText = (cell = ''): boolean => /\p{L}/u.test(cell) && !/^\s*(https?:\S+|[\w.:-]*\d[\w.:-]*)\s*$/.test(cell);
  const columns = Array.from({ length: width }, (_, i) => i).filter((i) => {
    const texts = rows.map(({ cells }) => cells[i]).filter(isText);
    return texts.length > rows.length / 2 && (rows.length < 3 || new Set(texts).size > 1);
  });
  return width > 2 && columns.length >= 2 ? columns.slice(0, 2) : [0, 1];
}

/** Pairs from two columns. A header that names the languages gives their order; failing that, the file's name does. */
export async function* readColumns(
  file: TextFile,
  separator: string,
  languages: LanguagePair,
  report: ReportProblem,
): AsyncGenerator<TextPair[]> {
  const fail = (lineNumber: number, reason: string): void => report({ origin: `${file.name}:${lineNumber}`, reason });
  const lines = splitLines(file.text, (lineNumber) => fail(lineNumber, overlongLine));
  const allQuoted = headLines(file).every((line) => line.startsWith('"') && line.includes(`"${separator}"`));
  const isCsv = /^[,;|]$/.test(separator);
  let columns: number[] | undefined;
  let width = 2;
  for await (const batch of isCsv ? splitRows(lines, separator) : plainRows(lines, separator, allQuoted)) {
    let rows = batch.filter(
      ({ cells }) => cells.some((cell) => cell.trim()) && (cells.length > 1 || !isComment(cells[0])),
    );
    if (rows.length === 0) continue;
    if (!columns) {
      const headerAt = rows.slice(0, 5).findIndex(({ cells }) => headerColumns(cells, languages));
      const sample = rows.slice(0, SAMPLE_LINES);
      columns = headerAt < 0 ? textColumns(sample) : headerColumns(rows[headerAt].cells, languages)!;
      if (headerAt < 0 && namesTargetFirst(file.name, languages)) columns.reverse();
      // A dictionary may translate the names of its own languages; only what stands first is a header.
      if (headerAt >= 0 && rows.slice(0, headerAt).some(({ cells }) => cells[1]?.trim())) columns = textColumns(sample);
      else rows = rows.slice(headerAt + 1);
      width = Math.max(2, usualWidth(sample));
    }
    const [first, second] = columns;
    const pairs: TextPair[] = [];
    for (const { cells, lineNumber } of rows) {
      const pair = [cells[first]?.trim(), cells[second]?.trim()] as const;
      const isAmbiguous = cells.length > width && /\p{L}/u.test(cells.slice(width).join(''));
      if (pair[0] === undefined || pair[1] === undefined || isAmbiguous) {
        const name = separator === '\t' ? 'a tab' : `"${separator}"`;
        fail(lineNumber, `expected two sides separated by ${name}, but found ${cells.length}`);
      } else if (pair[0] && pair[1]) pairs.push(pair);
      else fail(lineNumber, 'one side is empty');
    }
    yield pairs;
  }
}
