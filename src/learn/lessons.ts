import { Bitext } from '../extract/bitext.js';
import type { Bead } from '../extract/sentences/bead.js';
import type { Random } from '../model/arrays/random.js';
import type { Model } from '../model/model.js';
import { Pairer } from '../pair/pairer.js';
import type { Document } from '../records/document.js';
import type { DocumentPair, TextPair } from '../records/pairs.js';
import { type Recipe, synthesize, type Synthetic } from './synthesize.js';

/** A document pair whose true beads are known. */
export interface Lesson {
  bitext: Bitext;
  beads: Bead[];
  /** Whether it is known if a bead is true. With partial labels, much is not. */
  isJudged(bead: Bead): boolean;
}

const PARALLEL_SHARES = [0, 0, 0.1, 0.15, 0.25, 0.35, 0.5, 0.7, 0.9];
const SPOILED_SHARE = 0.08;
/** Held-out seed is closer to the seed than news will be, so documents are blurred: most a little, some up to this. */
const MOST_BLURRED = 0.5;
const blurOf = (random: Random): number => MOST_BLURRED * random.next() ** 2;
const LINKED_SHARE = 0.25;
const LONE_PARALLEL_SHARE = 0.12;

function documentsOf(model: Model, { sentences }: Synthetic, id: number): Document[] {
  return [model.languages.source, model.languages.target].map((lang, side) => {
    const text = sentences[side].map((sentence) => sentence.replaceAll('\n', ' ')).join('\n');
    return { id: String(id), kind: 'article', lang, text, presplit: true };
  });
}

function lessonOf(model: Model, pair: DocumentPair, made: Synthetic[]): Lesson[] {
  const bitext = new Bitext(model, pair);
  const [source, target] = [made[Number(pair.source.id)], made[Number(pair.target.id)]];
  // A piece with no token in it is no sentence, and would shift the beads' numbers.
  if (bitext.sizes[0] !== source.sentences[0].length || bitext.sizes[1] !== target.sentences[1].length) return [];
  return bitext.sizes.includes(0)
    ? []
    : [{ bitext, beads: source === target ? source.beads : [], isJudged: () => true }];
}

/** Sends the documents through the real pairing, so that lessons have real rivals and real wrong partners. */
function pairUp(model: Model, made: Synthetic[], linkedShare: number, random: Random): Lesson[] {
  const pairer = new Pairer(model);
  const pairs = made.flatMap((synthetic, id) => {
    const link = random.chance(linkedShare) ? String(id) : undefined;
    return documentsOf(model, synthetic, id).flatMap((document) =>
      document.text ? pairer.add({ ...document, link }) : [],
    );
  });
  return [...pairs, ...pairer.flush()].flatMap((pair) => lessonOf(model, pair, made));
}

/** Article pairs from hardly to mostly parallel, and a heap of one-sentence documents with few translations in it. */
export function comparableLessons(
  model: Model,
  stories: readonly TextPair[][],
  rounds: number,
  random: Random,
): Lesson[] {
  const recipe = (): Recipe => ({
    parallelShare: random.pick(PARALLEL_SHARES),
    mergedShare: 0.05,
    spoiledShare: SPOILED_SHARE,
    blurredShare: blurOf(random),
    moves: random.chance(0.6),
  });
  const lessons: Lesson[] = [];
  for (let round = 0; round < rounds; round++) {
    lessons.push(
      ...pairUp(
        model,
        stories.map((story) => synthesize(story, recipe(), random)),
        LINKED_SHARE,
        random,
      ),
    );
  }
  const lone = { parallelShare: LONE_PARALLEL_SHARE, mergedShare: 0, spoiledShare: 0, blurredShare: 0, moves: false };
  return [
    ...lessons,
    ...pairUp(
      model,
      stories.flat().map((pair) => synthesize([pair], lone, random)),
      0.03,
      random,
    ),
  ];
}

/** Document pairs in one order, for the monotonic aligner. */
export function orderedLessons(
  model: Model,
  stories: readonly TextPair[][],
  shares: number[],
  random: Random,
): Lesson[] {
  const made = stories.map((story) =>
    synthesize(
      story,
      {
        parallelShare: random.pick(shares),
        mergedShare: 0.2,
        spoiledShare: 0.03,
        blurredShare: blurOf(random),
        moves: false,
      },
      random,
    ),
  );
  return pairUp(model, made, 1, random);
}
