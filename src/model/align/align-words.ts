import type { Span } from '../../records/document.js';
import type { Comparison } from '../compare/comparison.js';
import { type Both, both, otherSide, SIDES } from '../model.js';
import { Hmm } from './hmm.js';
import { likeliestStates, model1Posteriors } from './model1.js';
import type { Directions, Link } from './symmetrize.js';

/** Longer stretches are not sentences, and aligning them would cost their product. */
export const LONGEST_ALIGNED = 400;

/** Lexical probabilities for two ranges of tokens. The arrays are the model's `Workspace`'s. */
export interface WordTable {
  lengths: Both<number>;
  /** `cells[side][own * otherLength + other]` is P(own token | other token); never 0. */
  cells: Both<Float64Array>;
  /** P(token | empty word). */
  unlinked: Both<Float64Array>;
}

/** Link posteriors in the layout of `WordTable.cells`, and the log-likelihood of each side given the other. */
export interface WordPosteriors {
  lengths: Both<number>;
  posteriors: Both<Float64Array>;
  logLikelihoods: Both<number>;
}

class Buffers {
  readonly cells = both(() => new Float64Array(LONGEST_ALIGNED ** 2));
  readonly posteriors = both(() => new Float64Array(LONGEST_ALIGNED ** 2));
  readonly unlinked = both(() => new Float64Array(LONGEST_ALIGNED));
  readonly unexplained = both(() => new Float64Array(LONGEST_ALIGNED));
}

const SURE_SPELLING = 0.6;
const LEAST_POSTERIOR = 0.3;

export function wordTable(comparison: Comparison, source: Span, target: Span): WordTable {
  const { cells, unlinked, unexplained } = comparison.model.workspace.of(Buffers);
  const ranges = [source, target];
  const lengths = both((side) => ranges[side].end - ranges[side].start);
  for (const side of SIDES) {
    const { table, rows, tokens } = comparison.texts[side];
    for (let at = 0; at < lengths[side]; at++) {
      const row = rows[tokens[ranges[side].start + at]];
      unlinked[side][at] = table.frequency(row);
      unexplained[side][at] = 0.03 + 1 / (1 + table.familiarity(row));
    }
  }
  // A word may produce what the lexicon has not seen it produce, and the more so the less it has been seen.
  for (const side of SIDES) {
    const other = otherSide(side);
    const row = cells[side];
    const others = unexplained[other];
    const width = lengths[other];
    for (let own = 0, cell = 0; own < lengths[side]; own++) {
      const floor = unlinked[side][own] * (0.5 + unexplained[side][own]) * (unlinked[side][own] > 2e-3 ? 0.5 : 2);
      for (let at = 0; at < width; at++) row[cell++] = floor * others[at];
    }
  }
  const { size, sources, targets, entries } = comparison.between(source, target);
  const { forward, backward, alike } = comparison.matches;
  for (let k = 0; k < size; k++) {
    const spelled = SURE_SPELLING * alike[entries[k]] ** 2;
    cells[0][sources[k] * lengths[1] + targets[k]] += Math.max(
      backward[entries[k]],
      spelled,
      0.02 * forward[entries[k]],
    );
    cells[1][targets[k] * lengths[0] + sources[k]] += Math.max(
      forward[entries[k]],
      spelled,
      0.02 * backward[entries[k]],
    );
  }
  return { lengths, cells, unlinked };
}

export function wordPosteriors(comparison: Comparison, table: WordTable, aligner: 'model1' | 'hmm'): WordPosteriors {
  const { workspace } = comparison.model;
  const { posteriors } = workspace.of(Buffers);
  const { lengths } = table;
  const logLikelihoods = both((side) => {
    const other = otherSide(side);
    const input = [table.cells[side], table.unlinked[side], lengths[other], lengths[side]] as const;
    return aligner === 'hmm'
      ? workspace.of(Hmm).posteriors(...input, comparison.model.jumps[other], posteriors[side])
      : model1Posteriors(...input, posteriors[side]);
  });
  return { lengths, posteriors, logLikelihoods };
}

export function directionsOf({ lengths, posteriors }: WordPosteriors): Directions {
  const [ofSource, ofTarget] = both((side) =>
    likeliestStates(posteriors[side], lengths[otherSide(side)], lengths[side]),
  );
  return { ofSource, ofTarget };
}

/** The links that the two directions together believe in. */
export function agreedLinks({ lengths: [rows, columns], posteriors }: WordPosteriors): Link[] {
  const links: Link[] = [];
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      if (posteriors[0][i * columns + j] * posteriors[1][j * rows + i] > LEAST_POSTERIOR ** 2) links.push([i, j]);
    }
  }
  return links;
}

/** The HMM's word alignment of two ranges, counted from their starts; none if either is empty or too long. */
export function alignWords(comparison: Comparison, source: Span, target: Span, combine = agreedLinks): Link[] {
  if ([source, target].some(({ start, end }) => end === start || end - start > LONGEST_ALIGNED)) return [];
  return combine(wordPosteriors(comparison, wordTable(comparison, source, target), 'hmm'));
}
