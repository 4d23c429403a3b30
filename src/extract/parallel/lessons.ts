import { both } from '../../model/model.js';
import type { Bead } from '../sentences/bead.js';
import { closeness, closenessSum, reachOf } from './closeness.js';
import type { Lesson } from './glossary.js';
import type { Matches } from './matches.js';

/** Longer links teach little, and cost the square of their length. */
const MOST_TOKENS = 150;
/** The weight of leaving a word unlinked, against 1 for linking it by chance. */
const UNLINKED = 0.3;
const BALANCING_ROUNDS = 4;
const LEAST_AMOUNT = 0.03;

/** Scales rows and columns in turn until each word is linked about once (Sinkhorn), so a word with a partner takes no other. */
function balance(weights: Float64Array, rows: number, columns: number): [Float64Array, Float64Array] {
  const [rowScales, columnScales] = [new Float64Array(rows), new Float64Array(columns).fill(1)];
  const columnSums = new Float64Array(columns);
  for (let round = 0; round < BALANCING_ROUNDS; round++) {
    columnSums.fill(UNLINKED);
    for (let row = 0; row < rows; row++) {
      let sum = UNLINKED;
      for (let column = 0; column < columns; column++) sum += weights[row * columns + column] * columnScales[column];
      const scale = (rowScales[row] = 1 / sum);
      for (let column = 0; column < columns; column++) columnSums[column] += weights[row * columns + column] * scale;
    }
    for (let column = 0; column < columns; column++) columnScales[column] = 1 / columnSums[column];
  }
  return [rowScales, columnScales];
}

/** The expected word links of a link, by what the rest of the text has taught. Words that nothing explains share one another. */
function lessonOf(matches: Matches, { source, target }: Bead, weights: Float64Array): Lesson[] {
  const { volumes, doubts } = matches;
  const runs = [source, target];
  const firsts = both((side) => volumes[side].tokensBefore[runs[side].start]);
  const stems = both((side) =>
    volumes[side].sentences.slice(runs[side].start, runs[side].end).flatMap(({ stems }) => [...stems]),
  );
  const [rows, columns] = [stems[0].length, stems[1].length];
  if (Math.max(rows, columns) > MOST_TOKENS) return [];

  weights.fill(0, 0, rows * columns);
  for (let i = source.start; i < source.end; i++) {
    for (let j = target.start; j < target.end; j++) {
      const cell = matches.between(i, j);
      const corner = (volumes[0].tokensBefore[i] - firsts[0]) * columns + volumes[1].tokensBefore[j] - firsts[1];
      for (let at = 0; at < cell.length; at += 4)
        weights[corner + cell[at] * columns + cell[at + 1]] = (cell[at + 2] + cell[at + 3]) / 2;
    }
  }
  const length = (rows + columns) / 2;
  const reach = reachOf(length);
  for (let row = 0; row < rows; row++) {
    const place = ((row + 0.5) * length) / rows;
    const [doubt, scale] = [doubts[0][firsts[0] + row], 1 / closenessSum(place, length, reach)];
    for (let column = 0, at = row * columns; column < columns; column++, at++) {
      const chance = doubt * doubts[1][firsts[1] + column];
      weights[at] = (weights[at] + chance) * scale * closeness(place - ((column + 0.5) * length) / columns, reach);
    }
  }

  const [rowScales, columnScales] = balance(weights, rows, columns);
  const [sources, targets, amounts]: number[][] = [[], [], []];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const amount = weights[row * columns + column] * rowScales[row] * columnScales[column];
      if (amount < LEAST_AMOUNT) continue;
      sources.push(stems[0][row]);
      targets.push(stems[1][column]);
      amounts.push(amount);
    }
  }
  return [
    {
      source,
      target,
      sources: new Int32Array(sources),
      targets: new Int32Array(targets),
      amounts: new Float32Array(amounts),
    },
  ];
}

/** `links` must be in order. */
export function lessonsOf(matches: Matches, links: readonly Bead[]): Lesson[] {
  const weights = new Float64Array(MOST_TOKENS * MOST_TOKENS);
  const lessons = links.flatMap((link) => {
    matches.moveTo(link.source.start);
    return lessonOf(matches, link, weights);
  });
  matches.finish();
  return lessons;
}
