import { jumpStepOf, jumpWeight } from '../../../model/align/jumps.js';
import type { Link } from '../../../model/align/symmetrize.js';
import { SIDES } from '../../../model/model.js';
import { sizeOf } from '../../sentences/bead.js';
import { type Fragment, runsIn, type SpanPair, type Unmined } from '../fragment.js';
import { STOP_WORD } from '../words.js';
import { type Generation, generationOf } from './generation.js';

export const [MONOLINGUAL, EMPTY] = [-2, -1];
/** Ours: φ(BI | MO) and φ(MO | BI), which the paper leaves free. */
export const SWITCH = { enter: 0.05, leave: 0.1 };
/** The paper's. */
const LEAST_WORDS = 3;
const MOST_HOLES = 0.3;
const MOST_STOP_WORDS = 0.7;

/** The Viterbi path of Model A: for each target word, its source position, `EMPTY` or `MONOLINGUAL`. */
export function likeliestOrigins({
  lengths: [states, steps],
  cells,
  unlinked,
  monolingual,
  jumps: [jumps],
}: Generation): number[] {
  const norms = jumpStepOf(jumps).normalisers(states);
  const weights = Float64Array.from({ length: 2 * states }, (_, at) => jumpWeight(jumps, at - states));
  // States 0 to m - 1 link. The next m are the empty word, which remembers the last position, and the last is monolingual.
  const alone = 2 * states;
  const cameFrom = new Int16Array(steps * (alone + 1));
  const leaving = new Float64Array(states);
  let [before, scores] = [new Float64Array(alone + 1), new Float64Array(alone + 1)];
  before[alone] = 1;
  for (let step = 0; step < steps; step++) {
    const row = step * (alone + 1);
    const bestAt = (i: number): number => (before[i] >= before[states + i] ? i : states + i);
    let strongest = 0;
    for (let i = 0; i < states; i++) {
      const staying = before[bestAt(i)] * (1 - SWITCH.leave);
      leaving[i] = staying * norms[i];
      scores[states + i] = staying * jumps.empty * unlinked[1][step];
      cameFrom[row + states + i] = bestAt(i);
      if (before[bestAt(i)] > before[strongest]) strongest = bestAt(i);
    }
    for (let i = 0; i < states; i++) {
      let score = (before[alone] * SWITCH.enter) / states;
      let from = -1;
      for (let k = 0; k < states; k++) {
        if (leaving[k] * weights[states + i - k] > score) score = leaving[(from = k)] * weights[states + i - k];
      }
      scores[i] = score * cells[1][step * states + i];
      cameFrom[row + i] = from < 0 ? alone : bestAt(from);
    }
    const [stayed, left] = [before[alone] * (1 - SWITCH.enter), before[strongest] * SWITCH.leave];
    scores[alone] = Math.max(stayed, left) * monolingual[1][step];
    cameFrom[row + alone] = stayed >= left ? alone : strongest;
    const scale = 1 / scores.reduce((a, b) => Math.max(a, b));
    for (let state = 0; state <= alone; state++) scores[state] *= scale;
    [before, scores] = [scores, before];
  }
  const origins = new Array<number>(steps);
  let state = before.reduce((best, score, at) => (score > before[best] ? at : best), alone);
  for (let step = steps - 1; step >= 0; state = cameFrom[step-- * (alone + 1) + state]) {
    origins[step] = state === alone ? MONOLINGUAL : state >= states ? EMPTY : state;
  }
  return origins;
}

/** The three conditions of section 2.1: long enough, few holes, and not mostly stop words, on both sides. */
export function meetsConditions({ words }: Unmined, { spans, links }: Required<Fragment>): boolean {
  return SIDES.every((side) => {
    const length = sizeOf(spans[side]);
    const holes = length - new Set(links.map((link) => link[side])).size;
    const stopWords = words[side].classes
      .subarray(spans[side].start, spans[side].end)
      .filter((kind) => kind <= STOP_WORD).length;
    return length >= LEAST_WORDS && holes / length <= MOST_HOLES && stopWords / length <= MOST_STOP_WORDS;
  });
}

/** Model A of Quirk, Udupa and Menezes (2007, 2.1): the target sentence given the source. */
export function conditional(unmined: Unmined, sentences: SpanPair): Fragment[] {
  const origins = likeliestOrigins(generationOf(unmined, sentences));
  const originOf = (token: number): number => origins[token - sentences[1].start];
  return runsIn(sentences[1], (token) => originOf(token) !== MONOLINGUAL)
    .map((target) => {
      const links: Link[] = [];
      for (let j = target.start; j < target.end; j++)
        if (originOf(j) !== EMPTY) links.push([sentences[0].start + originOf(j), j]);
      const sources = links.map(([i]) => i);
      return { spans: [{ start: Math.min(...sources), end: Math.max(...sources) + 1 }, target] as const, links };
    })
    .filter((fragment) => meetsConditions(unmined, fragment));
}
