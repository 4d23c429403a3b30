import type { MinedPair } from '../records/pairs.js';
import { hashText } from '../text/hash.js';
import { normalize } from '../text/normalize.js';
import { unitsOf } from './side.js';

/** The hashes of each side's words, which differ from one language pair to another. */
export type Wording = [source: number[], target: number[]];

/** The copies of a story come within days of each other. */
export const CONTAINMENT_HORIZON = 100_000;

export function wordingOf({ source, target }: MinedPair): Wording {
  const seed = hashText(`${source.lang} ${target.lang}`);
  const wordsOf = (text: string): number[] => {
    const units = unitsOf(normalize(text));
    return (units.length > 0 ? units : [text]).map((unit) => hashText(unit, seed));
  };
  return [wordsOf(source.text), wordsOf(target.text)];
}

function holdsRun(outer: number[], inner: number[]): boolean {
  for (let at = outer.indexOf(inner[0]); at >= 0; at = outer.indexOf(inner[0], at + 1))
    if (inner.every((word, n) => outer[at + n] === word)) return true;
  return false;
}

/** Finds the pairs that lie inside a chosen one on both sides. It knows at least the last `horizon`, and at most twice as many. */
export class Containment {
  /** The chosen pairs by each word of their source: the latest, and those before them. */
  private generations = [new Map<number, Wording[]>()];
  private size = 0;

  constructor(private readonly horizon = CONTAINMENT_HORIZON) {}

  add(wording: Wording): void {
    if (++this.size % this.horizon === 0) this.generations = [new Map(), this.generations[0]];
    const [byWord] = this.generations;
    for (const word of new Set(wording[0])) if (!byWord.get(word)?.push(wording)) byWord.set(word, [wording]);
  }

  holds([source, target]: Wording): boolean {
    return this.generations.some((byWord) => {
      const rarest = source.map((word) => byWord.get(word) ?? []).reduce((a, b) => (b.length < a.length ? b : a));
      return rarest.some((chosen) => holdsRun(chosen[0], source) && holdsRun(chosen[1], target));
    });
  }
}
