import type { FeatureTable } from '../../model/learners/weights.js';
import { type Both, both, type Side } from '../../model/model.js';
import type { Mark } from '../../records/document.js';
import type { Bitext } from '../bitext.js';
import type { Bead } from './bead.js';

/** Smith (2013, 4.2.3.3). Seeds have no markup, so these weights hold until labelled documents move them. */
export const markupPriors = { matchingLinks: 0.8, sameCaption: 1.5, bothListItems: 0.5 };

export type MarkupEvidence = Record<keyof typeof markupPriors, number>;

export const markupTable: FeatureTable<MarkupEvidence> = {
  matchingLinks: ({ matchingLinks }) => matchingLinks,
  sameCaption: ({ sameCaption }) => sameCaption,
  bothListItems: ({ bothListItems }) => bothListItems,
};
const NONE: MarkupEvidence = { matchingLinks: 0, sameCaption: 0, bothListItems: 0 };

interface Markup {
  bySentence: Mark[][];
  linkCounts: Map<string, number>;
}

const markups = new WeakMap<Bitext, Both<Markup>>();

function readMarkup({ pair, texts, sizes }: Bitext, side: Side): Markup {
  const { sentences, starts, ends, bodyStart } = texts[side];
  const markup: Markup = { bySentence: [], linkCounts: new Map() };
  let first = 0;
  for (const mark of ((side === 0 ? pair.source : pair.target).marks ?? []).toSorted((a, b) => a.start - b.start)) {
    while (first < sizes[side] && ends[sentences[first + 1] - 1] <= mark.start + bodyStart) first++;
    for (let n = first; n < sizes[side] && starts[sentences[n]] < mark.end + bodyStart; n++)
      (markup.bySentence[n] ??= []).push(mark);
    if (mark.type === 'link' && mark.target)
      markup.linkCounts.set(mark.target, (markup.linkCounts.get(mark.target) ?? 0) + 1);
  }
  return markup;
}

/** Matching links weighted by rarity; then captions and list items, each 1 if alike and -1 if on one side only. */
export function markupEvidence(bitext: Bitext, { source, target }: Bead): MarkupEvidence {
  if (!bitext.pair.source.marks?.length || !bitext.pair.target.marks?.length) return NONE;
  let markup = markups.get(bitext);
  if (!markup) markups.set(bitext, (markup = both((side) => readMarkup(bitext, side))));
  const marks = [source, target].map(({ start, end }, side) => markup[side].bySentence.slice(start, end).flat());
  const [links, captions, items] = (['link', 'caption', 'list-item'] as const).map((type) =>
    marks.map((side) => new Set(side.filter((mark) => mark.type === type).map((mark) => mark.target))),
  );
  let matching = 0;
  for (const link of links[0]) {
    if (link && links[1].has(link))
      matching += 1 / Math.max(markup[0].linkCounts.get(link)!, markup[1].linkCounts.get(link)!);
  }
  const agreement = ([a, b]: Set<string | undefined>[]): number =>
    a.size > 0 !== b.size > 0 ? -1 : Number([...a].some((each) => b.has(each)));
  return { matchingLinks: Math.sqrt(matching), sameCaption: agreement(captions), bothListItems: agreement(items) };
}
