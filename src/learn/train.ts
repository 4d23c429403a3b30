import { intlWordsOf } from '../extract/agreement/intl-words.js';
import { Random } from '../model/arrays/random.js';
import { type Both, Model } from '../model/model.js';
import { alignCorpus, type AlignedCorpus } from '../model/train/align-corpus.js';
import type { Corpus } from '../model/train/corpus.js';
import { lexiconsWithout, measureLengths } from '../model/train/count-links.js';
import type { FragmentResources } from '../model/train/fragment-tables.js';
import type { Label } from '../records/labels.js';
import type { LanguagePair, TextPair } from '../records/pairs.js';
import { baseLanguage } from '../text/language-tag.js';
import { type Course, fitSentenceMethods } from './fit-sentences.js';
import { fragmentParts, fragmentTablesJob } from './fragments/train-fragments.js';
import { labelledLessons } from './labelled.js';
import { comparableLessons, orderedLessons } from './lessons.js';
import { gatherStories } from './stories.js';
import type { RunTrainingJob } from './training-jobs.js';

export interface TrainOptions {
  /** Judged pairs and aligned documents of this language pair, for the classifiers. */
  labels?: readonly Label[];
  /** The share of true sentence pairs that the candidate filter must keep. */
  filterRecall?: number;
  /** More text, or ready tables, for finding fragments. */
  resources?: FragmentResources;
  /** Runs half of the alignment, the final lexicon and the work for fragments on another thread. */
  runElsewhere?: RunTrainingJob;
  /** Told of each step as it starts, with the share of the work that is done. */
  onProgress?: (step: string, done: number) => void;
}

/** Seed text that a lexicon has not seen, with that lexicon. */
export interface HeldOut {
  model: Model;
  stories: TextPair[][];
  includes(pair: number): boolean;
}

export const DEFAULT_FILTER_RECALL = 0.97;
const MOST_HELD_OUT = 3000;
const HELD_OUT_SHARE = 0.3;
/** With fewer held-out pairs than this the default weights are better than any that could be fitted. */
const LEAST_HELD_OUT = 100;
const PENALTY = 5;
const ROUNDS = 15;
const COMPARABLE_ROUNDS = 3;
const ORDERED_STORIES = 50;
/** One held-out pair in this many stays out of the final lexicon too, as the check that `learn` must pass. */
const CHECK_EVERY = 8;
const MOST_CHECKED = 200;

/** A model of the words alone, with the default weights. */
function modelOfLexicons(languages: LanguagePair, corpus: AlignedCorpus, lexicons: Both<Int32Array>): Model {
  return Model.empty(languages)
    .with({ data: { jumps: corpus.jumps } })
    .withLexicons('seed', lexicons, measureLengths(corpus));
}

/** A model of the words in the pairs that `includes` accepts. */
export function lexicalModel(
  languages: LanguagePair,
  corpus: AlignedCorpus,
  includes: (pair: number) => boolean,
): Model {
  const leftOut = new Set([...corpus.texts.keys()].filter((pair) => !includes(pair)));
  return modelOfLexicons(languages, corpus, lexiconsWithout(corpus, leftOut));
}

function pickStories(corpus: AlignedCorpus, random: Random, most = MOST_HELD_OUT): number[][] {
  const sentences = corpus.isEntry.filter((isEntry) => !isEntry).length;
  const wanted = Math.min(most, Math.floor(HELD_OUT_SHARE * sentences));
  return wanted < LEAST_HELD_OUT ? [] : gatherStories(corpus, wanted, random);
}

function holdOutStories(languages: LanguagePair, corpus: AlignedCorpus, stories: number[][]): HeldOut {
  const held = new Set(stories.flat());
  return {
    model: modelOfLexicons(languages, corpus, lexiconsWithout(corpus, held)),
    stories: stories.map((story) => story.map((pair) => corpus.texts[pair])),
    includes: (pair) => held.has(pair),
  };
}

export function holdOut(languages: LanguagePair, corpus: AlignedCorpus, random: Random, most = MOST_HELD_OUT): HeldOut {
  return holdOutStories(languages, corpus, pickStories(corpus, random, most));
}

export function courseOf({ model, stories }: HeldOut, random: Random, labels: readonly Label[] = []): Course {
  return {
    model,
    comparable: comparableLessons(model, stories, COMPARABLE_ROUNDS, random),
    ordered: orderedLessons(model, stories.slice(0, ORDERED_STORIES), [0.5, 0.75, 0.9, 0.97, 1, 1], random),
    labelled: labelledLessons(model, labels),
  };
}

/** Learns the lexicon from a seed, and the classifiers from a part of it that their lexicon has not seen. */
export async function trainModel(languages: LanguagePair, seed: Corpus, options: TrainOptions = {}): Promise<Model> {
  const { labels = [], filterRecall = DEFAULT_FILTER_RECALL, runElsewhere, onProgress = () => {} } = options;
  const random = new Random(1);
  onProgress('aligning words', 0);
  const corpus = await alignCorpus(seed, runElsewhere, (done, total) =>
    onProgress('aligning words', (0.5 * done) / total),
  );
  onProgress('building the lexicon', 0.5);
  const stories = pickStories(corpus, random);
  const held = new Set(stories.flat());
  const checked = new Set(
    [...held]
      .sort((a, b) => a - b)
      .filter((_, at) => at % CHECK_EVERY === 0)
      .slice(0, MOST_CHECKED),
  );
  const { texts, ...linked } = corpus;
  const lexicons = held.size > 0 ? runElsewhere?.('lexiconsWithout', linked, checked) : undefined;
  const heldOut = holdOutStories(languages, corpus, stories);
  const forFragments = [
    fragmentTablesJob(corpus, heldOut.includes, options.resources),
    heldOut.model.bytes,
    heldOut.stories,
  ] as const;
  const fragments = runElsewhere?.('fragmentParts', ...forFragments);
  let fitted = {};
  if (held.size > 0 || labels.length > 0) {
    onProgress('fitting the classifiers', 0.6);
    const settings = { penalty: PENALTY, rounds: ROUNDS, filterRecall };
    const weights = fitSentenceMethods([courseOf(heldOut, random, labels)], settings);
    fitted = { ...weights, check: [...checked].map((pair) => texts[pair]) };
  }
  onProgress('learning to find fragments', 0.9);
  const model =
    held.size > 0
      ? modelOfLexicons(languages, corpus, (await lexicons) ?? lexiconsWithout(linked, checked))
      : heldOut.model;
  const parts = (await fragments) ?? fragmentParts(...forFragments);
  const intlWords = Object.fromEntries(
    [languages.source, languages.target].map((tag) => [baseLanguage(tag), intlWordsOf(tag)]),
  );
  return model.with({ ...parts, data: { ...fitted, ...parts.data, intlWords } });
}
