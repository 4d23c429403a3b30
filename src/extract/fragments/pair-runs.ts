import type { Link } from '../../model/align/symmetrize.js';
import type { Both } from '../../model/model.js';
import type { Span } from '../../records/document.js';
import { type Fragment, holds, hullOf, spansOf } from './fragment.js';

export interface PairedRuns extends Required<Fragment> {
  /** The smallest spans that hold the links. */
  linked: Fragment['spans'];
}

/** Each source run with each target run that at least `leastLinks` links join it to. */
export function pairRuns(runs: Both<Span[]>, links: readonly Link[], leastLinks: number): PairedRuns[] {
  return runs[0].flatMap((source) =>
    runs[1].flatMap((target) => {
      const shared = links.filter((link) => holds(source, link[0]) && holds(target, link[1]));
      if (shared.length < leastLinks) return [];
      return { spans: [source, target] as const, links: shared, linked: shared.map(spansOf).reduce(hullOf) };
    }),
  );
}
