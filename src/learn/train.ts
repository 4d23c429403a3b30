import { buildLexicon } from '../model/build-lexicon.js';
import { Model, SIDES } from '../model/model.js';
import { Random } from '../model/random.js';
import { alignCorpus, type AlignedCorpus, type RunAlignmentJob } from '../model/train/align-corpus.js';
import type { Corpus } from '../model/train/corpus.js';
import { countLinks, measureLengths } from '../model/train/count-links.js';
import type { LanguagePair, TextPair } from '../records/pairs.js';
import { type Course, fitSentenceMethods } from './fit-sentences.js';
import { comparableLessons, orderedLessons } from './lessons.js';
import { gatherStories } from './stories.js';

export interface TrainOptions {
  /** Runs half of the alignment on another thread. */
  runElsewhere?: RunAlignmentJob;
  /** Told of each step as it starts, with the share of the work that is done. */
  onProgress?: (step: string, done: number) => void;
}

/** Seed text that a lexicon has not seen, with that lexicon. */
export interface HeldOut {
  model: Model;
  stories: TextPair[][];
  includes(pair: number): boolean;
}

const MOST_HELD_OUT = 3000;
const HELD_OUT_SHARE = 0.3;
/** With fewer held-out pairs than this the default weights are better than any that could be fitted. */
const LEAST_HELD_OUT = 100;
const PENALTY = 2;

/** A model of the words alone, from the pairs that `includes` accepts. It has the default weights. */
export function lexicalModel(
  languages: LanguagePair,
  corpus: AlignedCorpus,
  includes: (pair: number) => boolean,
): Model {
  const arrays = Object.fromEntries(
    SIDES.map((side) => [`lexicon.${side}`, buildLexicon(countLinks(corpus, side, includes))]),
  );
  return Model.empty(languages).with({ arrays, data: { jumps: corpus.jumps, lengthRatios: measureLengths(corpus) } });
}

export function holdOut(languages: LanguagePair, corpus: AlignedCorpus, random: Random, most = MOST_HELD_OUT): HeldOut {
  const sentences = corpus.isEntry.filter((isEntry) => !isEntry).length;
  const stories = gatherStories(corpus, Math.min(most, Math.floor(HELD_OUT_SHARE * sentences)), random);
  const held = new Set(stories.flat());
  return {
    model: lexicalModel(languages, corpus, (pair) => !held.has(pair)),
    stories: stories.map((story) => story.map((pair) => corpus.texts[pair])),
    includes: (pair) => held.has(pair),
  };
}

export function courseOf({ model, stories }: HeldOut, random: Random): Course {
  return {
    model,
    comparable: comparableLessons(model, stories, 3, random),
    ordered: orderedLessons(model, stories, [0.8, 0.9, 0.95, 1], random),
  };
}

/** Learns the lexicon from all of a seed, and the classifiers from a part of it that their lexicon has not seen. */
export async function trainModel(languages: LanguagePair, seed: Corpus, options: TrainOptions = {}): Promise<Model> {
  const { runElsewhere, onProgress = () => {} } = options;
  const random = new Random(1);
  onProgress('aligning words', 0);
  const corpus = await alignCorpus(seed, runElsewhere, (done, total) =>
    onProgress('aligning words', (0.6 * done) / total),
  );
  onProgress('building the lexicon', 0.6);
  const model = lexicalModel(languages, corpus, () => true);
  onProgress('fitting the classifiers', 0.7);
  const heldOut = holdOut(languages, corpus, random);
  if (heldOut.stories.flat().length < LEAST_HELD_OUT) return model;
  return model.with({ data: fitSentenceMethods([courseOf(heldOut, random)], PENALTY) });
}
