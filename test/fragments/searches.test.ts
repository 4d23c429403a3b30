import { describe, expect, it } from 'vitest';
import { bilingualPosteriors } from '../../src/extract/fragments/quirk/bilingual-states.js';
import { EMPTY, likeliestOrigins, MONOLINGUAL, SWITCH } from '../../src/extract/fragments/quirk/conditional.js';
import type { SpanPair } from '../../src/extract/fragments/fragment.js';
import type { Generation } from '../../src/extract/fragments/quirk/generation.js';
import { JointScores } from '../../src/extract/fragments/quirk/joint-scores.js';
import { segment } from '../../src/extract/fragments/quirk/joint.js';
import { alignPhrases } from '../../src/extract/fragments/cettolo/phrase-search.js';
import { mergeBlocks } from '../../src/extract/fragments/cettolo/phrase.js';
import { linkGreedily, smooth } from '../../src/extract/fragments/munteanu/signal.js';
import { DEFAULT_JUMPS, jumpWeight } from '../../src/model/align/jumps.js';
import { both } from '../../src/model/model.js';
import { Random } from '../../src/model/arrays/random.js';

const upTo = (length: number): number[] => Array.from({ length }, (_, at) => at);
const block = (a: number, b: number, c: number, d: number): SpanPair => [
  { start: a, end: b },
  { start: c, end: d },
];
const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
const { empty } = DEFAULT_JUMPS;
const jumpChance = (from: number, to: number, states: number): number =>
  ((1 - empty) * jumpWeight(DEFAULT_JUMPS, to - from)) /
  sum(upTo(states).map((state) => jumpWeight(DEFAULT_JUMPS, state - from)));

/** Most words match along one diagonal, and a few anywhere. */
function randomPair(lengths: [number, number], random: Random): Generation {
  const shift = random.below(5) - 2;
  const matches = upTo(lengths[0]).map((i) => upTo(lengths[1]).map((j) => random.chance(j - i === shift ? 0.7 : 0.06)));
  const cells = both((side) =>
    Float64Array.from(
      upTo(lengths[side]).flatMap((own) =>
        upTo(lengths[1 - side]).map(
          (other) => (matches[side ? other : own][side ? own : other] ? 0.6 : 5e-4) * random.next(),
        ),
      ),
    ),
  );
  const [unlinked, monolingual] = both(() =>
    both((side) => Float64Array.from(upTo(lengths[side]), () => 0.02 * random.next() + 1e-3)),
  );
  return { lengths, cells, unlinked, monolingual, jumps: [DEFAULT_JUMPS, DEFAULT_JUMPS] };
}

/** Every path through Model A, with its probability. */
function allPaths(
  states: number,
  steps: number,
  { enter, leave }: typeof SWITCH,
  emit: (step: number, origin: number) => number,
) {
  let paths = [{ origins: [] as number[], last: MONOLINGUAL, chance: 1 }];
  for (const step of upTo(steps)) {
    paths = paths.flatMap(({ origins, last, chance }) =>
      [MONOLINGUAL, EMPTY, ...upTo(states)].map((origin) => {
        const fromOutside = origin === MONOLINGUAL ? 1 - enter : origin === EMPTY ? 0 : enter / states;
        const fromInside =
          origin === MONOLINGUAL ? leave : (1 - leave) * (origin === EMPTY ? empty : jumpChance(last, origin, states));
        const next = chance * (last === MONOLINGUAL ? fromOutside : fromInside) * emit(step, origin);
        return { origins: [...origins, origin], last: origin === EMPTY ? last : origin, chance: next };
      }),
    );
  }
  return paths;
}

describe('signal', () => {
  it('gives a word its best P+, else minus its least P-, else -1', () => {
    const { values, partners } = linkGreedily(Float32Array.of(0.25, 0.5, -0.125, 0, -0.75, -0.25, 0, 0, 0), 3);
    expect([values, partners]).toEqual([
      [0.5, -0.25, -1],
      [1, -1, -1],
    ]);
  });

  it('averages over five words', () => {
    expect(smooth([1, 1, -1, 1, 1, -1])).toEqual([1 / 3, 2 / 4, 3 / 5, 1 / 5, 0, 1 / 3]);
  });
});

describe('Model A', () => {
  it('finds the likeliest of all paths', () => {
    const random = new Random(1);
    const found = upTo(12).flatMap(() => {
      const pair = randomPair([4, 5], random);
      const emit = (step: number, origin: number): number =>
        origin === MONOLINGUAL
          ? pair.monolingual[1][step]
          : origin === EMPTY
            ? pair.unlinked[1][step]
            : pair.cells[1][step * 4 + origin];
      const { origins } = allPaths(4, 5, SWITCH, emit).reduce((a, b) => (b.chance > a.chance ? b : a));
      expect(likeliestOrigins(pair)).toEqual(origins);
      return origins;
    });
    expect(found).toEqual(expect.arrayContaining([MONOLINGUAL, 0, 3]));
  });

  it('has the posteriors of a sum over all paths', () => {
    const random = new Random(2);
    const [states, steps] = [6, 4];
    const ratios = Float64Array.from(upTo(states * steps), () => 60 * random.next() ** 6);
    const [links, bilingual] = [new Float64Array(states * steps), new Float64Array(steps)];
    bilingualPosteriors(ratios, states, steps, DEFAULT_JUMPS, SWITCH, links, bilingual);
    const paths = allPaths(states, steps, SWITCH, (step, origin) => (origin < 0 ? 1 : ratios[step * states + origin]));
    const share = (step: number, origin: number): number =>
      sum(paths.filter(({ origins }) => origins[step] === origin).map(({ chance }) => chance)) /
      sum(paths.map(({ chance }) => chance));
    for (const step of upTo(steps)) {
      expect(bilingual[step]).toBeCloseTo(1 - share(step, MONOLINGUAL), 9);
      for (const state of upTo(states)) expect(links[step * states + state]).toBeCloseTo(share(step, state), 9);
    }
  });
});

describe('Model B', () => {
  /** The forward algorithm with a full table of jumps, over the language model's probability. */
  function plainRatio({ lengths, cells, unlinked, monolingual }: Generation, side: number, spans: SpanPair): number {
    const [own, other] = [spans[side], spans[1 - side]];
    const states = upTo(other.end - other.start);
    let mass = states.map(() => 1 / states.length);
    for (let word = own.start; word < own.end; word++) {
      mass = states.map((to) => {
        const arriving =
          word === own.start
            ? (1 - empty) * mass[to]
            : sum(states.map((from) => mass[from] * jumpChance(from, to, states.length)));
        return (
          (arriving * cells[side][word * lengths[1 - side] + other.start + to] +
            empty * unlinked[side][word] * mass[to]) /
          monolingual[side][word]
        );
      });
    }
    return sum(mass);
  }

  /** The paper's dynamic programme, with no pruning, bound or beam. */
  function exactLogGain(pair: Generation, scores: JointScores): number {
    const best = upTo(pair.lengths[0] + 1).map(() => upTo(pair.lengths[1] + 1).fill(0));
    for (const j of upTo(pair.lengths[0] + 1)) {
      for (const l of upTo(pair.lengths[1] + 1)) {
        best[j][l] = Math.max(best[j - 1]?.[l] ?? 0, best[j][l - 1] ?? 0);
        for (const i of upTo(j - 2)) {
          for (const k of upTo(l - 2).filter((k) => j - i <= 2 * (l - k) && l - k <= 2 * (j - i))) {
            const ratios = both((side) => plainRatio(pair, side, block(i, j, k, l)));
            if (ratios[0] > scores.bound(0, i, j - i) || ratios[1] > scores.bound(1, k, l - k))
              throw new Error('A bound is not admissible.');
            best[j][l] = Math.max(best[j][l], best[i][k] + Math.log(Math.min(...ratios)));
          }
        }
      }
    }
    return best.at(-1)!.at(-1)!;
  }

  it('has a beam that finds what the exact search does on short pairs', () => {
    const random = new Random(4);
    const gains = upTo(20).map(() => {
      const pair = randomPair([5 + random.below(5), 5 + random.below(5)], random);
      const scores = new JointScores(pair);
      const exact = exactLogGain(pair, scores);
      expect(segment(scores).logGain).toBeCloseTo(exact, 8);
      return exact;
    });
    expect(gains.filter((gain) => gain > 0).length).toBeGreaterThan(10);
  });

  it('loses little to the beam on pairs long enough to fill it', () => {
    const random = new Random(5);
    const all = upTo(20).map(() => new JointScores(randomPair([25, 25], random)));
    const total = (beam?: number): number => sum(all.map((scores) => segment(scores, beam).logGain));
    expect(total()).toBeGreaterThan(0.95 * total(Infinity));
    expect(total(1)).toBeLessThan(total());
  });
});

describe('phrase', () => {
  const optionsOf = (blocks: SpanPair[]): SpanPair[][] =>
    upTo(6).map((start) => blocks.filter(([, target]) => target.start === start));

  it('takes the nearer of two places, no source word twice, and leaves words unaligned', () => {
    const [first, near, far, taken] = [
      block(10, 13, 0, 3),
      block(14, 15, 4, 5),
      block(40, 41, 4, 5),
      block(12, 13, 3, 4),
    ];
    expect(alignPhrases(optionsOf([first, far, near, taken]), { start: 0, end: 6 })).toEqual([first, near]);
  });

  it('starts a fragment although earlier guesses have filled the beam', () => {
    const guesses = upTo(20).map((n) => block(100 + 10 * n, 101 + 10 * n, 0, 1));
    const run = [2, 3, 4, 5].map((at) => block(at, at + 1, at, at + 1));
    expect(alignPhrases(optionsOf([...guesses, ...run]), { start: 0, end: 6 })).toEqual(run);
  });

  it('merges blocks that touch, then those that have grown long and are near', () => {
    const blocks = [block(0, 1, 0, 1), block(1, 2, 2, 3), block(5, 6, 5, 6), block(6, 7, 6, 7), block(30, 32, 7, 9)];
    expect(mergeBlocks(blocks)).toEqual([block(0, 7, 0, 7), block(30, 32, 7, 9)]);
  });

  it('does not merge short blocks with words between them on both sides', () => {
    expect(mergeBlocks([block(0, 1, 0, 1), block(2, 3, 2, 3)])).toHaveLength(2);
  });
});
