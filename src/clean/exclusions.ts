import type { PairSide } from '../records/pairs.js';
import { normalize } from '../text/normalize.js';
import { splitSentences } from '../text/sentences.js';
import { fingerprint, skeleton } from './fingerprint.js';
import { unitsOf, wordsIn } from './side.js';

/** A test sentence is stored whole, and as each run of this many words. */
const RUN_WORDS = 4;
/** Five runs in a row are eight words: rare by chance, and what a lightly edited copy still shares. */
const RUNS_IN_A_ROW = 5;
/** Shorter sentences, such as "Yes.", exclude a side that equals them but not one that contains them. */
const MIN_CONTAINED_LETTERS = 12;

function wholeOf(text: string): number {
  return fingerprint(skeleton(normalize(text)));
}

function runsOf(text: string, length = RUN_WORDS): number[] {
  const units = unitsOf(normalize(text));
  const weights = units.map(wordsIn);
  const runs: number[] = [];
  for (let start = 0; start < units.length; start++) {
    let [end, words] = [start, 0];
    while (end < units.length && words < length) words += weights[end++];
    if (words >= length) runs.push(fingerprint(units.slice(start, end).join(' ')));
  }
  return runs;
}

/** What to remember of one segment of a test set. */
export function exclusionsOf(segment: string): number[] {
  const sentences = splitSentences(segment, 'und').map(({ start, end }) => segment.slice(start, end));
  return [wholeOf(segment), ...sentences.map(wholeOf), ...runsOf(segment)];
}

/** Those of its sentences that are long enough to count wherever they stand. */
function sentencesOf({ text, lang }: PairSide): number[] {
  const sentences = splitSentences(text, lang).map(({ start, end }) => text.slice(start, end));
  return sentences.filter((sentence) => skeleton(sentence).length >= MIN_CONTAINED_LETTERS).map(wholeOf);
}

/** Two sides have one of these in common if they are equal, or share a sentence or eight words in a row. */
export function overlapsOf(side: PairSide): number[] {
  return [wholeOf(side.text), ...sentencesOf(side), ...runsOf(side.text, RUN_WORDS + RUNS_IN_A_ROW - 1)];
}

function includes(sorted: Float64Array, value: number): boolean {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === value;
}

/** Whether a side is a test sentence, contains one, lies inside one, or shares eight words running with one. */
export function isExcluded(side: PairSide, exclusions: Float64Array): boolean {
  const { text } = side;
  if (includes(exclusions, wholeOf(text))) return true;
  const runs = runsOf(text);
  let inARow = 0;
  for (const run of runs) {
    inARow = includes(exclusions, run) ? inARow + 1 : 0;
    if (inARow === Math.min(RUNS_IN_A_ROW, runs.length)) return true;
  }
  return sentencesOf(side).some((sentence) => includes(exclusions, sentence));
}
