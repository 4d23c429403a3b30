import type { LabelledLink } from '../../../records/labels.js';
import { isSameAlignment, linkKey, sides, type AlignmentState } from '../../api.js';

function without(links: LabelledLink[], others: LabelledLink[]): LabelledLink[] {
  const keys = new Set(others.map(linkKey));
  return links.filter((link) => !keys.has(linkKey(link)));
}

const clash = (a: LabelledLink, b: LabelledLink): boolean =>
  sides.some((side) => a[side] && b[side] && a[side].start < b[side].end && b[side].start < a[side].end);

/** Makes on `theirs` the changes that led from `base` to `mine`. A link is `refused` if they have linked its sentences otherwise. */
export function mergeAlignments(
  base: AlignmentState,
  mine: AlignmentState,
  theirs: AlignmentState,
): AlignmentState & { refused: number } {
  if (isSameAlignment(base, theirs)) return { links: mine.links, complete: mine.complete, refused: 0 };
  const kept = without(theirs.links, without(base.links, mine.links));
  const added = without(without(mine.links, base.links), kept);
  const fitting = added.filter((link) => !kept.some((other) => clash(link, other)));
  // Nobody finishes an alignment that they have not seen.
  const isReopened = (base.complete && !mine.complete) || kept.length < theirs.links.length;
  return {
    links: [...kept, ...fitting],
    complete: theirs.complete && !isReopened,
    refused: added.length - fitting.length,
  };
}
