import type { Span } from '../../../records/document.js';
import { overlaps, sizeOf } from '../../sentences/bead.js';
import type { SpanPair } from '../fragment.js';

/** Ours. */
const BEAM = 12;
/** Ours, since the paper gives no weight. A jump costs this much a word, but no more than a cap, so that a new fragment can start anywhere. */
const DISTORTION_COST = 0.5;
const MOST_DISTORTION = 1.5;

/** Q(i, C), where C is the source side of the chain of blocks. */
interface Hypothesis {
  score: number;
  block?: SpanPair;
  before?: Hypothesis;
}

function isCovered(hypothesis: Hypothesis | undefined, source: Span): boolean {
  for (; hypothesis?.block; hypothesis = hypothesis.before) if (overlaps(hypothesis.block[0], source)) return true;
  return false;
}

/**
 * Keeps a stack to its best few, and to one hypothesis for each last source position. The newer wins a tie, or else old
 * one-word guesses would fill the beam and no fragment could start.
 */
function push(stack: Hypothesis[], hypothesis: Hypothesis, beam: number): void {
  let at = stack.findIndex(({ block }) => block?.[0].end === hypothesis.block?.[0].end);
  if (at < 0) at = Math.min(stack.length, beam - 1);
  if (stack[at]?.score > hypothesis.score) return;
  for (; at > 0 && stack[at - 1].score <= hypothesis.score; at--) stack[at] = stack[at - 1];
  stack[at] = hypothesis;
}

/**
 * The search of Cettolo et al. (2010, figure 4). It covers a target sentence from left to right with phrase pairs or
 * unaligned words, uses no source word twice, and scores both phrases' lengths less the distortion of the source.
 */
export function alignPhrases(options: readonly SpanPair[][], sentence: Span, beam = BEAM): SpanPair[] {
  const stacks = Array.from({ length: sizeOf(sentence) + 1 }, (): Hypothesis[] => []);
  stacks[0].push({ score: 0 });
  for (let at = 0; at < sizeOf(sentence); at++) {
    for (const before of stacks[at]) push(stacks[at + 1], { ...before, score: before.score + 1 }, beam);
    for (const block of options[sentence.start + at]) {
      const [source, target] = block;
      const stack = stacks[target.end - sentence.start];
      const lengths = sizeOf(source) + sizeOf(target);
      let best: Hypothesis | undefined;
      for (const before of stacks[at]) {
        const bar = Math.max(best?.score ?? -Infinity, stack[beam - 1]?.score ?? -Infinity);
        if (before.score + lengths < bar) break;
        const jump = before.block ? DISTORTION_COST * Math.abs(source.start - before.block[0].end) : Infinity;
        const score = before.score + lengths - Math.min(MOST_DISTORTION, jump);
        if (score >= bar && !isCovered(before, source)) best = { score, block, before };
      }
      if (best) push(stack, best, beam);
    }
  }
  const blocks: SpanPair[] = [];
  for (let hypothesis = stacks.at(-1)![0]; hypothesis.block; hypothesis = hypothesis.before!)
    blocks.unshift(hypothesis.block);
  return blocks;
}
