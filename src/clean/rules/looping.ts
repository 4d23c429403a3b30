import { type Side, wordsIn } from '../side.js';

const MAX_PERIOD_UNITS = 40;
/** "Very, very, very good" is speech; a fifth "very" is a fault. */
const MIN_TURNS_OF_A_WORD = 5;
const MIN_TURNS_OF_A_PHRASE = 3;
const MIN_PHRASE_LOOP_WORDS = 8;

/** Whether a word or phrase repeats back to back, as it does in a stuck decoder's output or a gallery's captions. */
export function isLooping({ folded }: Side): boolean {
  for (let period = 1; period <= Math.min(MAX_PERIOD_UNITS, folded.length / MIN_TURNS_OF_A_PHRASE); period++) {
    const minUnits = period * (period === 1 ? MIN_TURNS_OF_A_WORD : MIN_TURNS_OF_A_PHRASE);
    const minWords = period === 1 ? 0 : MIN_PHRASE_LOOP_WORDS;
    let start = 0;
    for (let end = period; end <= folded.length; end++) {
      if (end < folded.length && folded[end] === folded[end - period]) continue;
      if (end - start >= minUnits) {
        const loop = folded.slice(start, end);
        const words = loop.reduce((sum, unit) => sum + wordsIn(unit), 0);
        if (words >= minWords && /\p{L}/u.test(loop.join(''))) return true;
      }
      start = end - period + 1;
    }
  }
  return false;
}
