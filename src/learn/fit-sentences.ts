import { contextWeights, scoreInContext } from '../extract/sentences/auto/context.js';
import { evidenceWeights } from '../extract/sentences/auto/evidence.js';
import { proposeBeads } from '../extract/sentences/auto/propose.js';
import { keyOf } from '../extract/sentences/bead.js';
import { classifierFeatures, classifierWeights } from '../extract/sentences/munteanu/classifier.js';
import { measureParallelism, monotonicChoices, monotonicWeights } from '../extract/sentences/smith/monotonic.js';
import { crfWeights, pickCandidates, pickChoices, rankerWeights } from '../extract/sentences/smith/picks.js';
import { type Example, fitLogistic } from '../model/learners/logistic.js';
import type { WeightSet } from '../model/learners/weights.js';
import type { Model } from '../model/model.js';
import { contextExamples, evidenceExamples } from './fit-auto.js';
import { fitChoices, labelChoices, type LabelledChoices } from './fit-choices.js';
import type { Lesson } from './lessons.js';
import { tuneFilter } from './tune-filter.js';

/** Lessons made with one model. Several courses fit one set of weights for several languages. */
export interface Course {
  model: Model;
  comparable: Lesson[];
  ordered: Lesson[];
  /** From people's labels; every method learns from all of them. */
  labelled: Lesson[];
}

export interface FitSettings {
  /** The pull of each set of weights towards what it was. */
  penalty: number;
  /** Of L-BFGS, for the models that are fitted over whole documents. */
  rounds: number;
  filterRecall: number;
}

/** The papers' features cost ten times as much as `auto`'s, so their methods learn from this many lessons a course. */
const FEW_LESSONS = 120;

function orderedChoices(lesson: Lesson): LabelledChoices {
  const { bitext } = lesson;
  return labelChoices(
    monotonicChoices(bitext, measureParallelism(bitext, scoreInContext(bitext, proposeBeads(bitext)))),
    lesson,
  );
}

/** Fits every sentence method, and returns the weights and the filter as entries of a model's data. */
export function fitSentenceMethods(
  courses: readonly Course[],
  { penalty, rounds, filterRecall }: FitSettings,
): Record<string, unknown> {
  const lessons = (select: (course: Course) => Lesson[]): Lesson[] =>
    courses.flatMap((course) => [...select(course), ...course.labelled]);
  const [all, few] = [
    lessons(({ comparable }) => comparable),
    lessons(({ comparable }) => comparable.slice(0, FEW_LESSONS)),
  ];
  const filter = tuneFilter(few, filterRecall);
  const data: Record<string, unknown> = { filter };
  const adopt = (set: WeightSet, fit: (prior: number[]) => number[]): void => {
    const weights = fit(set.of(courses[0].model));
    for (const { model } of courses) Object.assign(data, set.adopt(model, weights));
  };
  const logistic = (set: WeightSet, examples: Example[]): void =>
    adopt(set, (prior) => fitLogistic(examples, prior, penalty));
  const field = (set: WeightSet, examples: LabelledChoices[]): void =>
    adopt(set, (prior) => fitChoices(examples, prior, penalty, rounds));

  logistic(evidenceWeights, all.flatMap(evidenceExamples));
  logistic(contextWeights, all.flatMap(contextExamples));
  field(monotonicWeights, lessons(({ ordered }) => ordered).map(orderedChoices));

  const candidates = few.map(({ bitext }) => pickCandidates(bitext, filter));
  const classified = few.flatMap(({ bitext, beads, isJudged }, at) => {
    const truth = new Set(beads.map(keyOf));
    const judged = candidates[at].map((part) => part.bead!).filter(isJudged);
    return judged.map((bead) => ({ features: classifierFeatures(bitext, bead), label: truth.has(keyOf(bead)) }));
  });
  logistic(classifierWeights, classified);
  for (const set of [rankerWeights, crfWeights]) {
    const chains = few.flatMap((lesson, at) =>
      pickChoices(lesson.bitext, candidates[at], set === crfWeights).map((choices) => labelChoices(choices, lesson)),
    );
    field(set, chains);
  }
  return data;
}
