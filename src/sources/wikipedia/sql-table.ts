import { InputError } from '../../records/errors.js';
import { splitLines } from '../lines.js';
import type { TextFile } from '../text-file.js';

const escapes: Record<string, string> = { n: '\n', r: '\r', t: '\t', '0': '\0' };
const token = /'([^'\\]*(?:\\.[^'\\]*)*)'|([()])|([^\s,();']+)/g;

/** The rows of a mysqldump table, in batches, every value as a string. */
export async function* sqlRows(file: TextFile): AsyncGenerator<string[][]> {
  let inStatement = false;
  for await (const lines of splitLines(file.text, () => {})) {
    const rows: string[][] = [];
    for (const line of lines) {
      const opening = /^INSERT INTO \S+ (\([^)]*\) )?VALUES/.exec(line)?.[0];
      // MariaDB 10.11 and later put each row on a line of its own.
      if (!opening && !inStatement) continue;
      inStatement = !line.trimEnd().endsWith(');');
      let row: string[] = [];
      for (const [, quoted, bracket, bare] of line.slice(opening?.length).matchAll(token)) {
        if (bracket === '(') row = [];
        else if (bracket) rows.push(row);
        else row.push(bare ?? quoted.replace(/\\(.)/g, (_, char: string) => escapes[char] ?? char));
      }
    }
    yield rows;
  }
  if (inStatement) throw new InputError('the table is truncated; what came before was read');
}
