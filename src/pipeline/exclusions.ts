import { decodeXML } from 'entities';
import { exclusionsOf } from '../clean/exclusions.js';
import { InputError } from '../records/errors.js';
import { readLines } from '../sources/lines.js';

/** About a million sentences, in 160 MB. A test set has thousands. */
const MAX_FINGERPRINTS = 20_000_000;

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** Every way to read a line of a test set. One reading too many costs nothing; one too few lets a sentence through. */
function segmentsOf(line: string): string[] {
  if (/^\s*[{[]/.test(line)) {
    try {
      return stringsIn(JSON.parse(line));
    } catch {
      // Text that begins with a bracket.
    }
  }
  const segments = line.split(/\t|\|\|\|/);
  if (/<\/?[a-z]/i.test(line)) segments.push(...decodeXML(line.replace(/<[^<>]*>/g, '\t')).split('\t'));
  if (/&#?\w+;/.test(line)) segments.push(...segments.map((segment) => decodeXML(segment)));
  return segments;
}

/** Reads test sets (text, TSV, `|||`, JSON Lines, WMT SGML or XML, TMX) into the `exclusions` of the clean settings. */
export async function loadExclusions(paths: readonly string[]): Promise<Float64Array> {
  const found: number[] = [];
  for (const path of paths) {
    const before = found.length;
    for await (const lines of readLines(path)) {
      for (const segment of lines.flatMap(segmentsOf)) {
        if (/\p{L}/u.test(segment)) for (const value of exclusionsOf(segment)) found.push(value);
      }
      if (found.length > MAX_FINGERPRINTS) {
        throw new InputError(`${path}: test sets may hold 20 million words in all. Is this a training corpus?`);
      }
    }
    if (found.length === before) throw new InputError(`${path} holds no text, so it would exclude nothing.`);
  }
  // Shared, so that each worker reads the one copy.
  const exclusions = new Float64Array(new SharedArrayBuffer(found.length * Float64Array.BYTES_PER_ELEMENT));
  exclusions.set(found);
  return exclusions.sort();
}
