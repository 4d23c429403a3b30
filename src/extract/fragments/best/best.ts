import type { Link } from '../../../model/align/symmetrize.js';
import { both, otherSide, SIDES } from '../../../model/model.js';
import { sizeOf } from '../../sentences/bead.js';
import { holds, runsIn, type SpanPair } from '../fragment.js';
import { pairRuns } from '../pair-runs.js';
import { CONTENT, STOP_WORD, SYMBOL } from '../words.js';
import { acceptanceFeatures } from './acceptance.js';
import type { Beliefs } from './beliefs.js';
import { EdgeBelief, EDGES } from './edges.js';

const BILINGUAL = 0.4;
const SURE_LINK = 0.25;
const LEAST_LINKS = 3;
const LEAST_WORDS = 3;
/** An edge that moved this far may want to go further than it could see. */
const FAR_MOVE = 4;
const MOST_MOVES = 6;
const PROMISE = { anchors: 4, strength: 0.35, information: 1.8, matched: 16 };

/** The stretches that Model A calls bilingual in both directions, cut back to their outermost links. */
export function proposeCores({ unmined, region, sides }: Beliefs): SpanPair[] {
  const links: Link[] = [];
  sides[0].partners.forEach((target, at) => {
    const source = region[0].start + at;
    const isWords = unmined.words[0].classes[source] !== SYMBOL && unmined.words[1].classes[target] !== SYMBOL;
    if (sides[0].posteriors[at] > SURE_LINK && isWords) links.push([source, target]);
  });
  if (links.length < LEAST_LINKS) return [];
  const runs = both((side) =>
    runsIn(region[side], (token) => sides[side].bilingual[token - region[side].start] > BILINGUAL),
  );
  return pairRuns(runs, links, LEAST_LINKS).map(({ linked }) => linked);
}

/** Whether a core has as many telling links as the judgement will ask for, or as much information in fewer. */
export function isPromising({ region, sides }: Beliefs, [source, target]: SpanPair): boolean {
  const { partners, posteriors, strengths, information } = sides[0];
  let [anchors, matched] = [0, 0];
  for (let at = source.start - region[0].start; at < source.end - region[0].start; at++) {
    if (posteriors[at] <= SURE_LINK || !holds(target, partners[at])) continue;
    matched += strengths[at] * information[at];
    if (strengths[at] >= PROMISE.strength && information[at] >= PROMISE.information) anchors++;
  }
  return anchors >= PROMISE.anchors || matched >= PROMISE.matched;
}

/** Whether a fragment says something: it is not just names, numbers and stop words, or one text copied to both sides. */
export function hasSubstance({ unmined: { words }, region, sides }: Beliefs, spans: SpanPair): boolean {
  return SIDES.every((side) => {
    const [own, other, otherSpan] = [words[side], words[otherSide(side)], spans[otherSide(side)]];
    let [length, plain] = [0, 0];
    for (let token = spans[side].start; token < spans[side].end; token++) {
      if (own.classes[token] >= STOP_WORD) length++;
      if (own.classes[token] !== CONTENT) continue;
      const partner = sides[side].partners[token - region[side].start];
      const isName = own.isName(token, other, holds(otherSpan, partner) ? partner : -1);
      const isCopy = holds(otherSpan, partner) && other.form(partner) === own.form(token);
      if (!isName && !isCopy) plain++;
    }
    return length >= LEAST_WORDS && plain > 0;
  });
}

/** Moves each edge in turn to where the edge model wants it, and describes the result for the classifier. */
export function trimCore(beliefs: Beliefs, core: SpanPair): { spans: SpanPair; features: number[] | undefined } {
  let spans = core;
  const edges: EdgeBelief[] = [];
  const isDue = [true, true];
  for (let move = 0; move < MOST_MOVES; move++) {
    const which = move % 2;
    if (!isDue[which]) continue;
    const before = spans;
    spans = (edges[which] = new EdgeBelief(beliefs, spans, EDGES[which])).trim(spans);
    const distance = Math.max(...SIDES.map((side) => Math.abs(sizeOf(spans[side]) - sizeOf(before[side]))));
    isDue[which] = distance >= FAR_MOVE;
    isDue[1 - which] ||= distance >= 2;
  }
  return { spans, features: hasSubstance(beliefs, spans) ? acceptanceFeatures(beliefs, spans, edges) : undefined };
}
