import { LONGEST_ALIGNED } from '../../model/align/align-words.js';
import { type Both, type Side } from '../../model/model.js';
import type { Edge } from '../fragments/best/edge-options.js';
import { holds, type SpanPair } from '../fragments/fragment.js';
import { SYMBOL } from '../fragments/words.js';
import { overlaps, sizeOf } from '../sentences/bead.js';
import { edgeQuality, PHRASE_BOUNDARY } from './edges.js';
import { isAnchor, type LinkedRegion, type LinkedToken } from './links.js';

/** The outermost word of each side, at one edge of a fragment, and how well it may end there. */
interface Corner {
  tokens: Both<number>;
  quality: number;
}

/** The most words that may lie between an edge and the nearest anchor. */
const OVERHANG = 5;
/** Shorter phrases, such as "for the first time", meet by chance, and any seed has them already. */
const LEAST = { anchors: 3, wordsASide: 4, words: 11 };
/** How many stretches, of those that a rough sum likes best, are judged in full: long ones, and tight ones. */
const MOST_OPTIONS = { long: 7, tight: 3 };
/** For a tight stretch, an unlinked word costs this many times as much. */
const TIGHT_COST = 3;
const MOST_CORNERS = 30;
const QUALITY_WEIGHT = 0.5;

/** What a word adds to a stretch if it has no partner there. */
const costOf = ({ weight, reliability, isName }: LinkedToken): number =>
  0.05 + weight * (isName ? 0.8 : 0.15 + 0.3 * reliability);

/** The places at or a little beyond an anchor at which its side may end, with no other anchor between. */
function stopsBeyond(
  linked: LinkedRegion,
  side: Side,
  anchor: LinkedToken,
  edge: Edge,
): { at: number; quality: number }[] {
  const stops = [];
  const { start } = linked.region[side];
  for (let at = anchor.at, words = 0; words <= OVERHANG && holds(linked.region[side], at); at += edge) {
    const token = linked.tokens[side][at - start];
    if (token.kind === SYMBOL) continue;
    if (at !== anchor.at && isAnchor(token)) break;
    words++;
    const quality = linked.words[side].isFree[at] ? edgeQuality(linked, side, at, edge) : undefined;
    if (quality !== undefined) stops.push({ at, quality });
  }
  return stops;
}

/** Two anchors may swap places at an edge, as in "casa blanca" and "white house", so each meets nearby partners too. */
function cornersOf(linked: LinkedRegion, anchors: readonly LinkedToken[], edge: Edge): Corner[] {
  const corners = new Map<number, Corner>();
  const targetStops: ReturnType<typeof stopsBeyond>[] = [];
  for (let n = 0; n < anchors.length; n++) {
    for (const source of stopsBeyond(linked, 0, anchors[n], edge)) {
      for (let inner = edge < 0 ? n : 0; inner < (edge < 0 ? anchors.length : n + 1); inner++) {
        const beyond = (anchors[inner].partner!.at - anchors[n].partner!.at) * edge;
        if (beyond < 0 || beyond > OVERHANG) continue;
        for (const target of (targetStops[inner] ??= stopsBeyond(linked, 1, anchors[inner].partner!, edge))) {
          // Both sides say the same, so where one is a whole phrase the other is too.
          if (Math.max(source.quality, target.quality) < PHRASE_BOUNDARY) continue;
          const key = source.at * LONGEST_ALIGNED + target.at - linked.region[1].start;
          corners.set(key, { tokens: [source.at, target.at], quality: source.quality + target.quality });
        }
      }
    }
  }
  return [...corners.values()];
}

interface Option {
  spans: SpanPair;
  gain: number;
  cost: number;
}

/** Links gain and unlinked words cost; a word whose partner is left outside costs the most. Nothing if it is too short. */
function roughSums(linked: LinkedRegion, first: Corner, last: Corner): Option | undefined {
  const source = { start: first.tokens[0], end: last.tokens[0] + 1 };
  const target = { start: first.tokens[1], end: last.tokens[1] + 1 };
  if (Math.min(sizeOf(source), sizeOf(target)) < LEAST.wordsASide) return undefined;
  const spans = [source, target] as const;
  let gain = QUALITY_WEIGHT * (first.quality + last.quality);
  let cost = 0;
  let allWords = 0;
  let anchors = 0;
  for (let side = 0; side < 2; side++) {
    const tokens = linked.tokens[side];
    const { start: from, end: to } = spans[1 - side];
    let words = 0;
    for (
      let at = spans[side].start - linked.region[side].start, end = spans[side].end - linked.region[side].start;
      at < end;
      at++
    ) {
      const token = tokens[at];
      if (token.kind === SYMBOL) continue;
      words++;
      const { partner } = token;
      if (!partner) cost += costOf(token);
      else if (partner.at < from || partner.at >= to) cost += costOf(token) + 0.5 * token.weight * token.strength;
      else {
        gain += (0.2 + 0.4 * token.weight) * token.strength;
        if (side === 0 && anchors < LEAST.anchors && isAnchor(token)) anchors++;
      }
    }
    if (words < LEAST.wordsASide) return undefined;
    allWords += words;
  }
  return allWords < LEAST.words || anchors < LEAST.anchors ? undefined : { spans, gain, cost };
}

function bestOf(options: readonly Option[], costFactor: number, most: number): SpanPair[] {
  const best: SpanPair[] = [];
  const worths: number[] = [];
  for (const { spans, gain, cost } of options) {
    const worth = gain - costFactor * cost;
    let at = best.length;
    if (worth <= 0 || (at === most && worth <= worths[--at])) continue;
    for (; at > 0 && worths[at - 1] < worth; at--) {
      best[at] = best[at - 1];
      worths[at] = worths[at - 1];
    }
    best[at] = spans;
    worths[at] = worth;
  }
  return best;
}

/** The parts of a stretch that are worth judging as its parallel core: each begins and ends on a phrase boundary. */
export function coreOptions(linked: LinkedRegion, within: SpanPair): SpanPair[] {
  const anchors = linked.tokens[0].filter(
    (token) => isAnchor(token) && holds(within[0], token.at) && holds(within[1], token.partner!.at),
  );
  if (anchors.length < LEAST.anchors) return [];
  const [starts, ends] = ([-1, 1] as const).map((edge) =>
    cornersOf(linked, anchors, edge)
      .filter(({ tokens }) => holds(within[0], tokens[0]) && holds(within[1], tokens[1]))
      .sort((a, b) => b.quality - a.quality)
      .slice(0, MOST_CORNERS),
  );
  const options: Option[] = [];
  for (const first of starts) {
    for (const last of ends) {
      const option = roughSums(linked, first, last);
      if (option && option.gain > option.cost) options.push(option);
    }
  }
  // The long ones all reach across a clause that one side adds in the middle, so the two parts beside it are offered too.
  const tight = bestOf(options, TIGHT_COST, MOST_OPTIONS.tight);
  const [tightest] = tight;
  const beside = options.filter(
    ({ spans }) => tightest && !overlaps(spans[0], tightest[0]) && !overlaps(spans[1], tightest[1]),
  );
  return [
    ...new Set([...bestOf(options, 1, MOST_OPTIONS.long), ...tight, ...bestOf(beside, TIGHT_COST, MOST_OPTIONS.tight)]),
  ];
}
