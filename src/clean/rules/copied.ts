import { skeleton } from '../fingerprint.js';
import type { Side } from '../side.js';

const MIN_WORDS = 5;
/** High, because close languages such as Galician and Spanish rightly share short runs of words. */
const MIN_COPIED_SHARE = 0.85;
const RUN_WORDS = 3;

const ORDINARY = /^[\p{Ll}\p{Lo}]/u;
const isOrdinary = (unit: string): boolean => (unit < '\x80' ? unit >= 'a' : ORDINARY.test(unit));
/** A text's first letter, if it and all before it are ASCII. */
const firstLetterOf = ({ prose }: Side): string | undefined => /^[ -@[-`{-~]*([A-Za-z])/.exec(prose)?.[1].toLowerCase();

export function areIdentical(source: Side, target: Side): boolean {
  const [first, other] = [firstLetterOf(source), firstLetterOf(target)];
  if (first && other && first !== other) return false;
  return skeleton(source.prose) === skeleton(target.prose);
}

function runAt(words: string[], index: number): string {
  return words.slice(index, index + RUN_WORDS).join(' ');
}

/** Whether nearly all of a side's ordinary words stand in the other side in the same runs. Names do not count. */
export function isCopiedInto(side: Side, other: Side): boolean {
  const ordinary: number[] = [];
  for (let index = 0; index < side.units.length; index++) if (isOrdinary(side.units[index])) ordinary.push(index);
  const needed = MIN_COPIED_SHARE * ordinary.length;
  if (ordinary.length < MIN_WORDS) return false;
  const otherWords = new Set(other.folded);
  let possible = ordinary.length;
  for (const index of ordinary) if (!otherWords.has(side.folded[index]) && --possible < needed) return false;

  const otherRuns = new Set(other.folded.map((_, index) => runAt(other.folded, index)));
  const copied = new Uint8Array(side.folded.length);
  for (let index = 0; index + RUN_WORDS <= copied.length; index++) {
    if (otherRuns.has(runAt(side.folded, index))) copied.fill(1, index, index + RUN_WORDS);
  }
  return ordinary.filter((index) => copied[index]).length >= needed;
}
