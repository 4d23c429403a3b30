import { DEFAULT_JUMPS, type Jumps } from '../align/jumps.js';
import { sharedArray } from '../arrays/numeric.js';
import { type Both, both, otherSide, SIDES } from '../model.js';
import { type CellIndex, indexCells } from './cells.js';
import type { Corpus } from './corpus.js';
import type { LinkedCorpus } from './count-links.js';
import { estimateJumps } from './estimate-jumps.js';
import { type Expectation, expectLinks } from './expect.js';

export interface AlignedCorpus extends Corpus, LinkedCorpus {
  jumps: Both<Jumps>;
}

/** Runs one of some functions on another thread. */
export type RunJob<Jobs extends Record<string, (...input: never[]) => unknown>> = <Name extends keyof Jobs>(
  name: Name,
  ...input: Parameters<Jobs[Name]>
) => Promise<ReturnType<Jobs[Name]>>;

export const alignmentJobs = { indexCells, expectLinks };

type TranslationTable = Pick<Expectation, 'rowStarts' | 'table' | 'unlinked'> & { columns: Int32Array };

/** A large corpus settles in fewer passes than a small one. */
function passesFor(cells: number): { model1: number; hmm: number } {
  return cells > 1e8 ? { model1: 2, hmm: 3 } : { model1: 4, hmm: 4 };
}
/** Stems spelled alike start with this many links. */
const ALIKE_COUNT = 0.5;
const SMOOTHING = 0.3;

function layOutCells({ sides, size }: Corpus): CellIndex {
  const cellStarts = sharedArray(Int32Array, size + 1);
  const lengthOf = (side: number, n: number): number => sides[side].offsets[n + 1] - sides[side].offsets[n];
  for (let n = 0; n < size; n++) cellStarts[n + 1] = cellStarts[n] + lengthOf(0, n) * lengthOf(1, n);
  const stemmed = both((side) => ({
    offsets: sides[side].offsets,
    stems: sides[side].stems,
    stemKeys: sides[side].stemKeys,
  }));
  return { sides: stemmed, cellStarts, cells: sharedArray(Uint16Array, cellStarts[size]) };
}

function joinRows({ sides }: CellIndex, shards: ReturnType<typeof indexCells>[]): TranslationTable {
  const rowStarts = sharedArray(Int32Array, sides[0].stemKeys.length + 1);
  const columns = new Int32Array(shards[0].columns.length + shards[1].columns.length);
  const read = [0, 0];
  for (let stem = 0; stem + 1 < rowStarts.length; stem++) {
    const shard = stem % 2;
    const length = shards[shard].lengths[stem];
    columns.set(shards[shard].columns.subarray(read[shard], (read[shard] += length)), rowStarts[stem]);
    rowStarts[stem + 1] = rowStarts[stem] + length;
  }
  const unlinked = both((side) => sharedArray(Float32Array, sides[side].stemKeys.length).fill(1));
  return { rowStarts, columns, unlinked, table: sharedArray(Float32Array, 2 * columns.length).fill(1) };
}

/** The M step. What a stem's links leave of its occurrences goes to the empty word. */
function maximize(
  { sides }: CellIndex,
  parameters: TranslationTable,
  counts: Both<Float32Array>,
  seen: Both<Float64Array>,
  isHmm: boolean,
): void {
  const { rowStarts, columns, table, unlinked } = parameters;
  const [sourceTotals, targetTotals] = both((side) => new Float64Array(seen[side].length));
  const [merged, more] = counts;
  const targetKeys = sides[1].stemKeys;
  for (let stem = 0; stem < sourceTotals.length; stem++) {
    const key = sides[0].stemKeys[stem];
    for (let at = rowStarts[stem]; at < rowStarts[stem + 1]; at++) {
      const count = (merged[at] += more[at] + (isHmm && targetKeys[columns[at]] === key ? ALIKE_COUNT : 0));
      sourceTotals[stem] += count;
      targetTotals[columns[at]] += count;
    }
  }
  const smoothing = isHmm ? SMOOTHING : 1e-4;
  for (let stem = 0; stem < sourceTotals.length; stem++) {
    for (let at = rowStarts[stem]; at < rowStarts[stem + 1]; at++) {
      const count = merged[at] + 1e-4 * smoothing;
      table[2 * at] = count / (sourceTotals[stem] + smoothing);
      table[2 * at + 1] = count / (targetTotals[columns[at]] + smoothing);
    }
  }
  [sourceTotals, targetTotals].forEach((totals, side) => {
    const left = seen[side].map((count, stem) => Math.max(0, count - totals[stem]) + 0.01);
    const sum = left.reduce((a, b) => a + b, 0);
    left.forEach((count, stem) => (unlinked[side][stem] = count / sum));
  });
}

/**
 * Trains IBM Model 1 and then the HMM on stems, in both directions. The corpus is always cut into the same two shards,
 * so the result does not depend on whether `runElsewhere` really has another core.
 */
export async function alignCorpus(
  corpus: Corpus,
  runElsewhere?: RunJob<typeof alignmentJobs>,
  onProgress?: (done: number, total: number) => void,
): Promise<AlignedCorpus> {
  const index = layOutCells(corpus);
  const secondRows = runElsewhere?.('indexCells', index, 1, 2);
  const { columns, ...parameters } = joinRows(index, [
    indexCells(index, 0, 2),
    (await secondRows) ?? indexCells(index, 1, 2),
  ]);
  const counts = both(() => sharedArray(Float32Array, columns.length));
  const seen = both((side) => new Float64Array(corpus.sides[side].stemKeys.length));
  for (const side of SIDES) for (const stem of corpus.sides[side].stems) seen[side][stem]++;
  const links = both((side) => {
    const { length } = corpus.sides[side].stems;
    return { partners: sharedArray(Int8Array, length), beliefs: sharedArray(Uint8Array, length) };
  });
  const bounds = [0, index.cellStarts.findIndex((start) => 2 * start >= index.cells.length), corpus.size];
  const { model1, hmm } = passesFor(index.cells.length);
  let jumps: Both<Jumps> = [DEFAULT_JUMPS, DEFAULT_JUMPS];
  for (let pass = 0; pass < model1 + hmm; pass++) {
    const isHmm = pass >= model1;
    const shared = { ...index, ...parameters, links, jumps: isHmm ? jumps : undefined };
    const jobs = both((shard) => ({ ...shared, first: bounds[shard], end: bounds[shard + 1], counts: counts[shard] }));
    const second = runElsewhere?.('expectLinks', jobs[1]);
    expectLinks(jobs[0]);
    await (second ?? expectLinks(jobs[1]));
    if (pass + 1 < model1 + hmm) maximize(index, { ...parameters, columns }, counts, seen, pass + 1 >= model1);
    if (isHmm)
      jumps = both((side) => estimateJumps(links[otherSide(side)].partners, corpus.sides[otherSide(side)].offsets));
    onProgress?.(pass + 1, model1 + hmm);
  }
  return { ...corpus, links, jumps };
}
