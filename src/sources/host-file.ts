import { InputError } from '../records/errors.js';
import { hostName } from '../text/hosts.js';
import { readLines } from './lines.js';
import { cellsOf } from './rows.js';

const HEADER = /^(?:host|domain|site|web ?site|url)(?:[ _-]?name)?s?$/i;
/** A block list in the form of /etc/hosts puts one of these before each name. */
const SINK_ADDRESS = /^(?:0\.0\.0\.0|127\.0\.0\.1)\s+(?=[^\s#])/;
/** A URL, or a name that ends in a top-level domain. Dates, numbers, words and mail addresses are none. */
const SITE =
  /^(?:(?:https?:)?\/\/\S+|[^\s@/]+\.(?:\p{L}[\p{L}\p{M}]+|xn--\S+)\.?(?::\d+)?(?:\/\S*)?|\d{1,3}(?:\.\d{1,3}){3}|localhost)$/iu;

/** A list that was typed may mix its delimiters and quotes. */
function entriesOf(line: string): string[] {
  const row = line.replace(/^\s*#.*|^sep=.$/, '').replace(SINK_ADDRESS, '');
  const cells = cellsOf(row.replace(/[\t;]/g, ','), ',').map((cell) => cell.replace(/^ *'(.*)'$/, '$1'));
  const comment = cells.findIndex((cell) => /^\s*#/.test(cell));
  return cells.slice(0, comment < 0 ? undefined : comment).map((cell) => cell.replace(/\s#.*/, '').trim());
}

/**
 * One host or URL a line; or a table, with them in the column that its header names, or else in the first cell that holds
 * one. A line with none stops the command, since its site would get through.
 */
export async function readHostFile(path: string): Promise<string[]> {
  const hosts: string[] = [];
  let lineNumber = 0;
  let column: number | undefined;
  for await (const lines of readLines(path)) {
    for (const line of lines) {
      lineNumber++;
      const cells = entriesOf(line);
      if (cells.every((cell) => cell === '')) continue;
      if (hosts.length === 0 && column === undefined && !cells.some((cell) => SITE.test(cell))) {
        // A column of hosts comes before one of addresses, which may be where the complaint was made.
        const named = cells.filter((cell) => HEADER.test(cell));
        if (named.length > 0) column = cells.indexOf(named.find((name) => !/^url/i.test(name)) ?? named[0]);
        if (column !== undefined) continue;
      }
      const found = column === undefined ? cells.filter((cell) => SITE.test(cell)) : [cells[column] ?? ''];
      const [cell = cells[0]] = found;
      // In a table, a bare word is likelier a note than a host.
      const host = cells.length === 1 || SITE.test(cell) ? hostName(cell) : undefined;
      if (host === undefined) {
        throw new InputError(
          `${path}:${lineNumber}: ${JSON.stringify(cell.slice(0, 80))} is not a host. Write one on each line, such as example.com, and # before a comment.`,
        );
      }
      // A line of nothing but hosts is a list.
      hosts.push(...(found.length === cells.length ? found.map((one) => hostName(one) ?? host) : [host]));
    }
  }
  return hosts;
}
