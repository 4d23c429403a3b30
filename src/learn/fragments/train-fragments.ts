import { Random } from '../../model/arrays/random.js';
import type { ModelParts } from '../../model/container.js';
import { both, Model } from '../../model/model.js';
import type { AlignedCorpus } from '../../model/train/align-corpus.js';
import { type FragmentResources, fragmentTables, type FragmentTablesJob } from '../../model/train/fragment-tables.js';
import type { TextPair } from '../../records/pairs.js';
import { fitFragments, fragmentLessons } from './fit-fragments.js';

const SPLICES = 700;
const MOST_ROUNDS = 3;
const FITTING = { penalty: 8, rounds: 12 };

export function fragmentTablesJob(
  corpus: AlignedCorpus,
  isHeldOut: (pair: number) => boolean,
  resources: FragmentResources = {},
): FragmentTablesJob {
  const sides = both((side) => {
    const { forms, words, offsets } = corpus.sides[side];
    return { forms, words, offsets, partners: corpus.links[side].partners };
  });
  const pairs = Array.from({ length: corpus.size }, (_, n) => n);
  const sentences = pairs.filter((n) => !corpus.isEntry[n]);
  return {
    ...resources,
    sides,
    sentences,
    entries: pairs.filter((n) => corpus.isEntry[n]),
    heldOut: sentences.filter(isHeldOut),
  };
}

/** All that a model holds for fragments: the tables, and weights fitted on splices of stories that the model has not seen. */
export function fragmentParts(
  job: FragmentTablesJob,
  modelBytes: SharedArrayBuffer,
  stories: readonly TextPair[][],
): ModelParts {
  const { parts, forFitting } = fragmentTables(job);
  if (stories.length === 0) return parts;
  const model = Model.open(modelBytes).with(forFitting);
  const lessons = fragmentLessons(model, stories, SPLICES, MOST_ROUNDS, new Random(2));
  return { ...parts, data: { ...parts.data, ...fitFragments(lessons, FITTING) } };
}
