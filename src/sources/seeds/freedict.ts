import { existsSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import type { TextPair } from '../../records/pairs.js';
import { readLines } from '../lines.js';
import type { TextFile } from '../text-file.js';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const numberOf = (digits: string): number => [...digits].reduce((sum, digit) => sum * 64 + BASE64.indexOf(digit), 0);

export const isFreeDict = ({ head, name }: TextFile): boolean =>
  /^\s*00-?database/m.test(head.slice(0, 2000)) || /\.dict\.dz$/.test(name);

/** A dictd database, as in Debian's dict-freedict-* packages: headword first, then each of its translations. */
export async function* readFreeDict(file: TextFile): AsyncGenerator<TextPair[]> {
  const data = await buffer(file.reader.stream());
  const indexPath = file.name.replace(/\.dict(\.dz)?$/, '.index');
  if (indexPath === file.name || !existsSync(indexPath)) {
    // With no index, an entry is known by the pronunciation after its headword.
    const entries = data.toString().split(/\n(?=\S[^\n]{0,200} \/[^\n/]+\/(?: <[^\n]*>)?\n)/);
    return yield entries.slice(1).flatMap(pairsOf);
  }
  const seen = new Set<string>();
  for await (const lines of readLines(indexPath)) {
    yield lines.flatMap((line) => {
      const [key, offset, length] = line.split('\t');
      if (!length || /^00-?database/.test(key) || seen.has(offset)) return [];
      seen.add(offset);
      return pairsOf(data.toString('utf8', numberOf(offset), numberOf(offset) + numberOf(length)));
    });
  }
}

const withoutNotes = (text: string): string =>
  text
    .replace(/<[^<>]*>|\[[^[\]]*\]|\([^()]*\)|\{[^{}]*\}|(?<=\s)\/[^/]+\//g, ' ')
    .replace(/\s+/g, ' ')
    .trim();

/** Translations stand on the line after the headword, or on numbered lines; other lines are notes and examples. */
function pairsOf(entry: string): TextPair[] {
  const [first, ...rest] = entry.split('\n').filter((line) => line.trim() !== '');
  const senses = rest.filter(
    (line, i) => /^\d+\.\s/.test(line) || (i === 0 && !/^\s+(see|Synonyms?|Note):|^\s+"/.test(line)),
  );
  const translations = senses.flatMap((line) =>
    withoutNotes(line)
      .replace(/^\d+\.\s|\s\d+\.$/g, '')
      .split(/[,;،]/),
  );
  return withoutNotes(first ?? '')
    .split(', ')
    .flatMap((headword) => translations.map((translation): TextPair => [headword.trim(), translation.trim()]))
    .filter(([headword, translation]) => headword && /\p{L}/u.test(translation));
}
