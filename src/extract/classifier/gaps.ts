import { both, otherSide, type Side } from '../../model/model.js';
import { holds, type SpanPair } from '../fragments/fragment.js';
import { NUMBER } from '../fragments/words.js';
import { foundShare, isAnchor, type LinkedRegion } from './links.js';

/** The words between two anchors that have no link. */
interface Gap {
  /** The links on its left and right, each named by its source token. */
  left: number;
  right: number;
  weight: number;
  /** What the other side has no gap for. */
  unmatched: number;
}

/** These stand for the links beyond a stretch's two ends. */
const [START, END] = [-1, -2];
/** A name or a number is seldom left to be understood. */
const LABEL_WEIGHT = 1.6;

function gapsOf(linked: LinkedRegion, spans: SpanPair, side: Side): Gap[] {
  const gaps: Gap[] = [];
  const other = spans[otherSide(side)];
  let [left, weight] = [START, 0];
  const close = (right: number): void => {
    if (weight > 0) gaps.push({ left, right, weight, unmatched: weight });
    [left, weight] = [right, 0];
  };
  for (let at = spans[side].start; at < spans[side].end; at++) {
    const token = linked.tokens[side][at - linked.region[side].start];
    const isInside = token.partner !== undefined && holds(other, token.partner.at);
    if (isInside && isAnchor(token)) close(side === 0 ? at : token.partner!.at);
    else {
      const lost = isInside ? 1 - foundShare(token.strength) : 1;
      weight += lost * token.weight * (token.isName || token.kind === NUMBER ? LABEL_WEIGHT : 1);
    }
  }
  close(END);
  return gaps;
}

const borders = ({ left, right }: Gap, link: number): number => Number(left === link || right === link);

/**
 * Gaps beside the same link on both sides are words that the lexicon lacks, or two ways to say one thing. A gap that
 * nothing faces is an addition. Gives the weight of the first kind, and of the worst of the second.
 */
export function compareGaps(linked: LinkedRegion, spans: SpanPair): { facing: number; oneSided: number } {
  const [sources, targets] = both((side) => gapsOf(linked, spans, side));
  let facing = 0;
  for (let shared = 2; shared > 0; shared--) {
    for (const a of sources) {
      for (const b of targets) {
        if (borders(a, b.left) + borders(a, b.right) < shared) continue;
        const matched = Math.min(a.unmatched, b.unmatched);
        a.unmatched -= matched;
        b.unmatched -= matched;
        facing += matched;
      }
    }
  }
  const worst = (gaps: Gap[]): number => gaps.reduce((most, gap) => Math.max(most, gap.unmatched ** 2 / gap.weight), 0);
  return { facing, oneSided: Math.max(worst(sources), worst(targets)) };
}
