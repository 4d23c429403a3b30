import { Hmm } from '../align/hmm.js';
import type { Jumps } from '../align/jumps.js';
import { model1Posteriors } from '../align/model1.js';
import { type Both, both } from '../model.js';
import type { CellIndex } from './cells.js';
import { LONGEST_SENTENCE } from './corpus.js';

/** Each token's likeliest partner, or -1, and the two directions' joint belief in that link, from 0 to 255. */
export interface TokenLinks {
  partners: Int8Array;
  beliefs: Uint8Array;
}

export interface Expectation extends CellIndex {
  rowStarts: Int32Array;
  /** For each parameter, P(target | source) then P(source | target): one cache miss serves both directions. */
  table: Float32Array;
  /** P(stem | empty word) on each side. */
  unlinked: Both<Float32Array>;
  /** Model 1 where there are none. */
  jumps: Both<Jumps> | undefined;
  /** The sentence pairs of this shard. */
  first: number;
  end: number;
  counts: Float32Array;
  links: Both<TokenLinks>;
}

const AREA = LONGEST_SENTENCE ** 2;

/** By the side whose words are produced; each of its tokens has a row. */
class Buffers {
  readonly cells = both(() => new Float64Array(AREA));
  readonly posteriors = both(() => new Float64Array(AREA));
  readonly empty = both(() => new Float64Array(LONGEST_SENTENCE));
  readonly parameters = new Int32Array(AREA);
  readonly hmm = new Hmm();
}

/** Counts below this change nothing, and skipping them saves most of the writes to a table larger than the cache. */
const NEGLIGIBLE = 1e-5;

function recordLinks(
  own: Float64Array,
  other: Float64Array,
  states: number,
  steps: number,
  links: TokenLinks,
  first: number,
): void {
  for (let step = 0, row = 0; step < steps; step++, row += states) {
    let best = 0;
    let most = 0;
    let linked = 0;
    for (let i = 0; i < states; i++) {
      linked += own[row + i];
      if (own[row + i] > most) most = own[row + (best = i)];
    }
    links.partners[first + step] = most > 1 - linked ? best : -1;
    links.beliefs[first + step] = Math.round(255 * most * other[best * steps + step]);
  }
}

/** This and `scatter` miss the cache at most steps. In a loop that does nothing else, many misses overlap. */
function gather(table: Float32Array, parameters: Int32Array, length: number, out: Float64Array): void {
  for (let cell = 0; cell < length; cell++) out[cell] = table[2 * parameters[cell] + 1];
}

function scatter(amounts: Float64Array, parameters: Int32Array, length: number, counts: Float32Array): void {
  for (let at = 0; at < length; at++) counts[parameters[at]] += amounts[at];
}

function expectPair(job: Expectation, n: number, buffers: Buffers): void {
  const { parameters, hmm } = buffers;
  const [sourceCells, targetCells] = buffers.cells;
  const [sourcePosteriors, targetPosteriors] = buffers.posteriors;
  const [sourceEmpty, targetEmpty] = buffers.empty;
  const { sides, cells, rowStarts, table, counts, jumps, unlinked } = job;
  const sourceFirst = sides[0].offsets[n];
  const targetFirst = sides[1].offsets[n];
  const rows = sides[0].offsets[n + 1] - sourceFirst;
  const columns = sides[1].offsets[n + 1] - targetFirst;
  const cellStart = job.cellStarts[n];
  for (let j = 0; j < columns; j++) targetEmpty[j] = unlinked[1][sides[1].stems[targetFirst + j]];
  for (let i = 0, cell = 0; i < rows; i++) {
    const stem = sides[0].stems[sourceFirst + i];
    const rowStart = rowStarts[stem];
    sourceEmpty[i] = unlinked[0][stem];
    for (let j = 0; j < columns; j++, cell++) parameters[cell] = rowStart + cells[cellStart + cell];
  }
  gather(table, parameters, rows * columns, sourceCells);
  for (let i = 0, cell = 0; i < rows; i++)
    for (let j = 0; j < columns; j++, cell++) targetCells[j * rows + i] = table[2 * parameters[cell]];
  if (jumps) {
    hmm.posteriors(targetCells, targetEmpty, rows, columns, jumps[0], targetPosteriors);
    hmm.posteriors(sourceCells, sourceEmpty, columns, rows, jumps[1], sourcePosteriors);
    recordLinks(sourcePosteriors, targetPosteriors, columns, rows, job.links[0], sourceFirst);
    recordLinks(targetPosteriors, sourcePosteriors, rows, columns, job.links[1], targetFirst);
  } else {
    model1Posteriors(targetCells, targetEmpty, rows, columns, targetPosteriors);
    model1Posteriors(sourceCells, sourceEmpty, columns, rows, sourcePosteriors);
  }
  const agreed = sourcePosteriors;
  let kept = 0;
  for (let i = 0, cell = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++, cell++) {
      agreed[kept] = sourcePosteriors[cell] * targetPosteriors[j * rows + i];
      parameters[kept] = parameters[cell];
      // A branch here would be mispredicted half the time.
      kept += +(agreed[kept] > NEGLIGIBLE);
    }
  }
  scatter(agreed, parameters, kept, counts);
}

/**
 * The E step for both directions at once. A link counts by the product of its two posteriors (Liang et al. 2006,
 * "Alignment by agreement"), which stops a rare word from collecting the words around it.
 */
export function expectLinks(job: Expectation): void {
  job.counts.fill(0);
  const buffers = new Buffers();
  for (let n = job.first; n < job.end; n++) expectPair(job, n, buffers);
}
