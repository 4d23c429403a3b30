import { both, otherSide, type Side, SIDES } from '../../model/model.js';
import { holds, type SpanPair } from '../fragments/fragment.js';
import { CONTENT, NUMBER } from '../fragments/words.js';
import { type LinkedRegion, type LinkedToken, tokensOf } from '../classifier/links.js';
import { addressesDiffer } from './addresses.js';
import { amountsDiffer } from './amounts.js';
import { COUNTS_ITSELF, type Mention } from './mentions.js';
import { namesDiffer } from './names.js';
import { negationDiffers } from './negation.js';
import { onlyOneAsks } from './questions.js';
import { vocabularyOf } from './vocabulary.js';

export type Contradiction =
  Mention['kind'] | 'magnitude' | 'currency' | 'unit' | 'negation' | 'address' | 'name' | 'mood';

const SURE_LINK = 0.6;
const RULES: [Contradiction, (linked: LinkedRegion, spans: SpanPair) => boolean][] = [
  ['address', addressesDiffer],
  ['mood', onlyOneAsks],
  ['negation', negationDiffers],
  ['name', namesDiffer],
];

/** The mentions of each side that the other neither names nor translates. Numbers in digits count among them. */
function loneMentions(linked: LinkedRegion, spans: SpanPair): [Mention[], Mention[]] {
  const all = both((side): Mention[] => [
    ...linked.mentions[side].filter(({ start }) => holds(spans[side], start)),
    ...tokensOf(linked, side, spans[side])
      .filter(({ kind }) => kind === NUMBER)
      .map(({ at }): Mention => ({
        kind: 'number',
        value: Number(linked.words[side].form(at)),
        start: at,
        end: at + 1,
      })),
  ]);
  return both((side) =>
    all[side].filter(
      ({ kind, value, start, end }) =>
        !all[otherSide(side)].some((other) => other.kind === kind && other.value === value) &&
        tokensOf(linked, side, { start, end }).every(
          // A link shows another name for the same thing, unless it leads to a name for another: "Austria", "Australia".
          ({ strength, partner }) =>
            strength < SURE_LINK ||
            (kind === 'country' && all[otherSide(side)].some((other) => holds(other, partner!.at))),
        ),
    ),
  );
}

/** The word that a number counts, if the number stands alone: "twenty" in "twenty-five" counts nothing. */
function countedBy(linked: LinkedRegion, side: Side, { start, end }: Mention): LinkedToken | undefined {
  const isNumber = (at: number): boolean =>
    linked.words[side].classes[at] === NUMBER ||
    linked.mentions[side].some((other) => other.kind === 'number' && holds(other, at));
  if ([start - 2, start - 1, end, end + 1].some(isNumber)) return undefined;
  const next = linked.tokens[side].slice(end - linked.region[side].start).slice(0, 2);
  return next.find(({ kind, partner }) => kind === CONTENT && partner) ?? next[0];
}

/** "Two weeks" may be "quince días", so numbers differ only where they count the same thing. */
function countTheSame(linked: LinkedRegion, mentions: readonly [Mention, Mention]): boolean {
  const isSpelt = SIDES.some((side) => linked.words[side].classes[mentions[side].start] !== NUMBER);
  if (SIDES.some((side) => COUNTS_ITSELF.test(linked.words[side].form(mentions[side].start))))
    return SIDES.every((side) => countedBy(linked, side, mentions[side]) !== undefined);
  const [a, b] = both((side) => countedBy(linked, side, mentions[side]));
  if (!isSpelt || !a || !b || a.partner !== b || a.strength < SURE_LINK) return false;
  // "300万" is "three million".
  const scaleOf = (side: Side, { at }: LinkedToken): number | undefined =>
    vocabularyOf(linked.bitext.model, side).scales.find(([word]) => linked.words[side].form(at).startsWith(word))?.[1];
  return scaleOf(0, a) === scaleOf(1, b);
}

/** How two texts that are nearly the same say different things, if they do. One word is too little to move a score. */
export function contradictionIn(linked: LinkedRegion, spans: SpanPair): Contradiction | undefined {
  const [sources, targets] = loneMentions(linked, spans);
  const swapped = sources.find((a) =>
    targets.some((b) => a.kind === b.kind && (a.kind !== 'number' || countTheSame(linked, [a, b]))),
  );
  return swapped?.kind ?? amountsDiffer(linked, spans) ?? RULES.find(([, breaks]) => breaks(linked, spans))?.[0];
}
