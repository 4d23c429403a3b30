import { compareNumbers, numbersIn } from '../../text/numbers.js';
import type { Side } from '../side.js';

/** A number on one side alone may be spelled out on the other, so each side must have one that the other lacks. */
export function numbersDisagree(source: Side, target: Side): boolean {
  const inSource = numbersIn(source.prose);
  if (inSource.length === 0) return false;
  const { onlySource, onlyTarget } = compareNumbers(inSource, numbersIn(target.prose));
  return onlySource > 0 && onlyTarget > 0;
}
