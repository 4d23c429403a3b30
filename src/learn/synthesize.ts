import { type Bead, beadAt } from '../extract/sentences/bead.js';
import { both } from '../model/model.js';
import type { Random } from '../model/random.js';
import type { TextPair } from '../records/pairs.js';
import { tokenize } from '../text/tokenize.js';

/** Two made-up documents, as their sentences, and the beads that truly join them. */
export interface Synthetic {
  sentences: [string[], string[]];
  beads: Bead[];
}

export interface Recipe {
  /** The share of a story that is on both sides. */
  parallelShare: number;
  /** The shares of that which is joined into larger beads, and which is spoiled into a near miss. */
  mergedShare: number;
  spoiledShare: number;
  /** Whether blocks of one side change places. */
  moves: boolean;
}

/** Sentences that go together, and whether they translate each other. */
interface Unit {
  sides: [string[], string[]];
  isParallel: boolean;
}

const joined = (texts: string[]): string =>
  texts.map((text, at) => (at + 1 < texts.length ? text.replace(/[.!?。]$/, ',') : text)).join(' ');

/** The text before and after the token at about `share` of its length. */
function cut(text: string, share: number): [string, string] {
  const tokens = tokenize(text);
  const at = tokens[Math.min(tokens.length - 1, Math.max(1, Math.round(share * tokens.length)))].start;
  return [text.slice(0, at), text.slice(at)];
}

function merge(pairs: TextPair[], random: Random): Unit {
  const sides = both((side) => pairs.map((pair) => pair[side]));
  const side = random.below(2);
  const [head, tail] = cut(sides[side].at(-1)!, 0.4);
  // Mostly 1:n; sometimes the two sides have their stops in different places.
  sides[side] =
    head && random.chance(0.15) ? [joined([...sides[side].slice(0, -1), head]), tail] : [joined(sides[side])];
  return { sides, isParallel: true };
}

/** What comparable news is full of: a changed number, an added clause, or one shared clause. */
function spoil(pair: TextPair, spare: TextPair[], random: Random): Unit {
  const texts = [...pair];
  const side = random.below(2);
  const number = /\d+/.exec(pair[side])?.[0];
  if (number !== undefined && pair[1 - side].includes(number) && random.chance(0.6)) {
    texts[side] = pair[side].replace(number, String((Number(number.slice(0, 9)) + 1 + random.below(8)) | 1 || 1));
    return { sides: [[texts[0]], [texts[1]]], isParallel: texts[side] === pair[side] };
  }
  const share = 0.35 + 0.25 * random.next();
  const keepsHead = random.chance(0.5);
  const [[head, tail], [otherHead, otherTail]] = [cut(pair[side], share), cut(spare[0][side], share)];
  if (random.chance(0.5)) texts[side] = keepsHead ? head + otherTail : otherHead + tail;
  else if (spare[0][side].length > 0.7 * pair[side].length)
    texts[side] = joined(keepsHead ? [pair[side], spare[0][side]] : [spare[0][side], pair[side]]);
  else texts[side] = keepsHead ? `${cut(pair[side], 0.45)[0].trim()}.` : cut(pair[side], 0.55)[1];
  return { sides: [[texts[0]], [texts[1]]], isParallel: false };
}

function unitsOf(story: readonly TextPair[], recipe: Recipe, random: Random): Unit[] {
  const left = random.shuffle([...story]);
  const units: Unit[] = [];
  let isShared = random.chance(recipe.parallelShare);
  while (left.length > 0) {
    const pair = left.pop()!;
    // Translated sentences come in runs.
    if (random.chance(0.6)) isShared = random.chance(recipe.parallelShare);
    if (!isShared && left.length > 0 && random.chance(0.25))
      units.push({ sides: [[pair[0]], [left.pop()![1]]], isParallel: false });
    else if (!isShared)
      units.push({ sides: random.chance(0.5) ? [[pair[0]], []] : [[], [pair[1]]], isParallel: false });
    else if (left.length > 1 && random.chance(recipe.mergedShare))
      units.push(merge([pair, ...left.splice(random.chance(0.2) ? -2 : -1)], random));
    else if (left.length > 0 && random.chance(recipe.spoiledShare)) units.push(spoil(pair, left.splice(-1), random));
    else units.push({ sides: [[pair[0]], [pair[1]]], isParallel: true });
  }
  return units;
}

/** Makes a comparable document pair from sentence pairs on one subject. */
export function synthesize(story: readonly TextPair[], recipe: Recipe, random: Random): Synthetic {
  const units = unitsOf(story, recipe, random);
  const orders = both(() => [...units]);
  for (let move = 0; recipe.moves && move < units.length / 8; move++) {
    const order = orders[random.below(2)];
    const block = order.splice(random.below(order.length), 1 + random.below(4));
    order.splice(random.below(order.length + 1), 0, ...block);
  }
  const sentences = both((): string[] => []);
  const firsts = both(
    (side) =>
      new Map(orders[side].map((unit) => [unit, sentences[side].push(...unit.sides[side]) - unit.sides[side].length])),
  );
  const beads = units
    .filter((unit) => unit.isParallel)
    .map((unit) => beadAt(firsts[0].get(unit)!, firsts[1].get(unit)!, unit.sides[0].length, unit.sides[1].length));
  return { sentences, beads };
}
