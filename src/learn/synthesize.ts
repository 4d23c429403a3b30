import { type Bead, beadAt } from '../extract/sentences/bead.js';
import type { Random } from '../model/arrays/random.js';
import { both } from '../model/model.js';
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
  /** The share of words that are swapped for others, as a free translation or a new subject does to a lexicon. */
  blurredShare: number;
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

/** Swaps some words of one side for words from elsewhere in the story, or for ones that no lexicon has. */
export function blur(pair: TextPair, story: readonly TextPair[], share: number, random: Random): TextPair {
  const side = random.below(2);
  const others = tokenize(random.pick(story)[side]).filter(({ kind }) => kind === 'word');
  let [blurred, copied] = ['', 0];
  for (const { start, end, kind, form } of tokenize(pair[side])) {
    if (kind !== 'word' || !random.chance(share)) continue;
    const other = others.length > 0 && random.chance(0.5) ? random.pick(others).form : [...form].reverse().join('');
    blurred += pair[side].slice(copied, start) + other;
    copied = end;
  }
  blurred += pair[side].slice(copied);
  return side === 0 ? [blurred, pair[1]] : [pair[0], blurred];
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

/** One side breaks the sentence in two, at a comma if it has one. */
function split(pair: TextPair, random: Random): Unit {
  const sides = both((side) => [pair[side]]);
  const side = random.below(2);
  const commas = [...pair[side].matchAll(/[,;:，،](?=\s*\p{L})/gu)].map(({ index }) => index + 1);
  const at = commas.length > 0 ? random.pick(commas) : cut(pair[side], 0.2 + 0.6 * random.next())[0].length;
  const head = pair[side].slice(0, at).trim();
  if (head) sides[side] = [head.replace(/[,，،]$/, '.'), pair[side].slice(at)];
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
  const left = random.shuffle(
    story.map((pair) => (recipe.blurredShare > 0 ? blur(pair, story, recipe.blurredShare, random) : pair)),
  );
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
    else if (pair[1].length > 60 && random.chance(recipe.mergedShare / 2)) units.push(split(pair, random));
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
