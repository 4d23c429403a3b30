import { InputError } from '../../records/errors.js';
import { tokenize } from '../../text/tokenize.js';
import { KeyPairs } from '../arrays/key-pairs.js';
import { LONGEST_PHRASE, phraseKey } from './phrase-table.js';

export const MOST_PHRASE_PAIRS = 5_000_000;
/**
 * A table does not say how large its corpus was, so Fisher's test cannot be run on it. In its place, a pair must have
 * P(source | target) · P(target | source) of at least this, and if counts are given must have been seen twice.
 */
const LEAST_PRODUCT = 0.002;
const ESCAPES: Record<string, string> = {
  '&amp;': '&',
  '&#124;': '|',
  '&lt;': '<',
  '&gt;': '>',
  '&apos;': "'",
  '&quot;': '"',
  '&#91;': '[',
  '&#93;': ']',
  '@-@': '-',
};
const ESCAPED = new RegExp(Object.keys(ESCAPES).join('|'), 'g');

export type PhraseVerdict = 'kept' | 'unlikely' | 'too-long' | 'malformed';

function numbersOf(field = ''): number[] {
  return field.trim() === '' ? [] : field.trim().split(/\s+/).map(Number);
}

/** Reads `source ||| target ||| scores ||| links ||| counts`, of which only the first two fields are needed. */
export class MosesTableReader {
  private readonly keys: number[] = [];

  add(line: string): PhraseVerdict {
    const fields = line.split('|||');
    // Tables from before 2010 have two fields of links, written "(0) (1,2)", in front of the scores.
    const isOld = fields[2]?.trimStart().startsWith('(');
    const scores = numbersOf(fields[isOld ? 4 : 2]);
    if (fields.length < 2 || scores.some(Number.isNaN)) return 'malformed';
    if (scores.length >= 4 ? scores[0] * scores[2] < LEAST_PRODUCT : scores[0] ** 2 < LEAST_PRODUCT) return 'unlikely';
    if (!isOld && numbersOf(fields[4])[2] <= 1) return 'unlikely';
    const phrases = [fields[0], fields[1]].map((field) =>
      tokenize(field.replace(ESCAPED, (escape) => ESCAPES[escape])),
    );
    if (phrases.some(({ length }) => length === 0)) return 'malformed';
    if (phrases.some(({ length }) => length > LONGEST_PHRASE)) return 'too-long';
    if (this.keys.push(...phrases.map((tokens) => phraseKey(tokens.map(({ form }) => form)))) > 2 * MOST_PHRASE_PAIRS)
      throw new InputError(`it has over ${MOST_PHRASE_PAIRS / 1e6} million likely phrase pairs. Prune it first.`);
    return 'kept';
  }

  finish(): KeyPairs {
    return KeyPairs.from(this.keys);
  }
}
