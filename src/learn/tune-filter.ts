import { isMeasurable } from '../extract/sentences/auto/evidence.js';
import { keyOf, sizeOf } from '../extract/sentences/bead.js';
import { type Overlap, passes, unfilteredBeads, wordOverlap } from '../extract/sentences/munteanu/filter.js';
import type { FilterSettings } from '../extract/settings.js';
import type { Lesson } from './lessons.js';

const PROBABILITIES = [0.02, 0.1, 0.3];
const RATIOS = [1.6, 2, 2.5, 4];
const SHARES = Array.from({ length: 15 }, (_, at) => (14 - at) / 20);

/** Smith (2013, 6.2.2): of the filters that keep `recall` of the true pairs, the one that lets fewest others through. */
export function tuneFilter(lessons: readonly Lesson[], recall: number): FilterSettings {
  let best = {
    wrong: Infinity,
    filter: { maxLengthRatio: RATIOS.at(-1)!, minShare: 0, minWords: 0, minProbability: PROBABILITIES[0] },
  };
  const cases = lessons.map(({ bitext, beads }) => {
    const truth = new Set(beads.map(keyOf));
    const right = beads.filter((bead) => sizeOf(bead.source) + sizeOf(bead.target) === 2 && isMeasurable(bitext, bead));
    return { bitext, right, wrong: unfilteredBeads(bitext).filter((bead) => !truth.has(keyOf(bead))) };
  });
  for (const minProbability of PROBABILITIES) {
    const [right, wrong] = (['right', 'wrong'] as const).map((kind) =>
      cases.flatMap((each) => each[kind].map((bead) => wordOverlap(each.bitext, bead, minProbability))),
    );
    for (const maxLengthRatio of RATIOS) {
      const passing = (overlaps: Overlap[], filter: FilterSettings): number =>
        overlaps.filter((overlap) => passes(overlap, filter)).length;
      const filters = SHARES.map((minShare) => ({ maxLengthRatio, minShare, minWords: 1, minProbability }));
      const filter = filters.find((each) => passing(right, each) >= recall * right.length);
      if (filter && passing(wrong, filter) < best.wrong) best = { wrong: passing(wrong, filter), filter };
    }
  }
  return best.filter;
}
