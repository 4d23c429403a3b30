import type { Side } from '../../model/model.js';
import { closeness, closenessSum, reachOf } from './closeness.js';
import type { Matches } from './matches.js';

function logOdds(matches: Matches, side: Side, first: number, size: number, otherSize: number): number {
  const doubts = matches.doubts[side];
  const sumAt = matches.sums[side];
  const length = (size + otherSize) / 2;
  const reach = reachOf(length);
  let total = 0;
  let product = 1;
  for (let at = 0; at < size; at++) {
    const gain =
      sumAt[at] && (sumAt[at] * length) / (otherSize * closenessSum(((at + 0.5) * length) / size, length, reach));
    product *= doubts[first + at] + gain;
    // One logarithm for many words.
    if ((at & 31) < 31) continue;
    total += Math.log(product);
    product = 1;
  }
  return total + Math.log(product);
}

/**
 * What the words say of a link, as log-odds against two unrelated runs. Each word w asks whether its translation is there:
 *
 *     odds(w) = doubt(w) + the sum, over the words v of the other side, of closeness(w, v) P(v | w) / share(v)
 *
 * An unknown word is all doubt, and says nothing. Closeness counts mostly in tokens, not in shares of the link, so a link
 * is hardly weakened by its size, and 2:2 beats two 1:1 just where words cross between them.
 */
export function wordEvidence(matches: Matches, i: number, j: number, sources: number, targets: number): number {
  matches.moveTo(i);
  const sourceBefore = matches.volumes[0].tokensBefore;
  const targetBefore = matches.volumes[1].tokensBefore;
  const rows = sourceBefore[i + sources] - sourceBefore[i];
  const columns = targetBefore[j + targets] - targetBefore[j];
  const length = (rows + columns) / 2;
  const reach = reachOf(length);
  const perRow = length / rows;
  const perColumn = length / columns;
  const sourceSums = matches.sums[0].fill(0, 0, rows);
  const targetSums = matches.sums[1].fill(0, 0, columns);
  for (let m = i; m < i + sources; m++) {
    for (let n = j; n < j + targets; n++) {
      const cell = matches.between(m, n);
      const top = sourceBefore[m] - sourceBefore[i];
      const left = targetBefore[n] - targetBefore[j];
      for (let at = 0; at < cell.length; at += 4) {
        const row = top + (cell[at] | 0);
        const column = left + (cell[at + 1] | 0);
        const near = closeness((row + 0.5) * perRow - (column + 0.5) * perColumn, reach);
        sourceSums[row] += near * cell[at + 2];
        targetSums[column] += near * cell[at + 3];
      }
    }
  }
  // The two sides tell of the same matches.
  return (
    (logOdds(matches, 0, sourceBefore[i], rows, columns) + logOdds(matches, 1, targetBefore[j], columns, rows)) / 2
  );
}
