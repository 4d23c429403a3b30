import { skeleton } from '../fingerprint.js';
import type { Side } from '../side.js';

const MIN_WORDS = 5;
/** High, because close languages such as Galician and Spanish rightly share short runs of words. */
const MIN_COPIED_SHARE = 0.85;
const RUN_WORDS = 3;

export function areIdentical(source: Side, target: Side): boolean {
  return skeleton(source.prose) === skeleton(target.prose);
}

function runAt(words: string[], index: number): string {
  return words.slice(index, index + RUN_WORDS).join(' ');
}

/** Whether nearly all of a side's ordinary words stand in the other side in the same runs. Names do not count. */
export function isCopiedInto(side: Side, other: Side): boolean {
  const otherWords = new Set(other.folded);
  const ordinary = side.units.flatMap((unit, index) => (/^[\p{Ll}\p{Lo}]/u.test(unit) ? [index] : []));
  const needed = MIN_COPIED_SHARE * ordinary.length;
  if (ordinary.length < MIN_WORDS) return false;
  if (ordinary.filter((index) => otherWords.has(side.folded[index])).length < needed) return false;

  const otherRuns = new Set(other.folded.map((_, index) => runAt(other.folded, index)));
  const copied = new Uint8Array(side.folded.length);
  for (let index = 0; index + RUN_WORDS <= copied.length; index++) {
    if (otherRuns.has(runAt(side.folded, index))) copied.fill(1, index, index + RUN_WORDS);
  }
  return ordinary.filter((index) => copied[index]).length >= needed;
}
