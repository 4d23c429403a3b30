import { contextWeights } from '../extract/sentences/context.js';
import { evidenceWeights } from '../extract/sentences/evidence.js';
import { type Example, fitLogistic } from '../model/logistic.js';
import type { Model } from '../model/model.js';
import type { WeightSet } from '../model/weights.js';
import { contextExamples, evidenceExamples } from './fit-auto.js';
import type { Lesson } from './lessons.js';

/** Lessons made with one model. Several courses fit one set of weights for several languages. */
export interface Course {
  model: Model;
  comparable: Lesson[];
  ordered: Lesson[];
}

/** Fits every sentence method, each pulled by `penalty` towards the weights it had, and returns them as model data. */
export function fitSentenceMethods(courses: readonly Course[], penalty: number): Record<string, unknown> {
  const data: Record<string, unknown> = {};
  const comparable = courses.flatMap((course) => course.comparable);
  const adopt = (set: WeightSet, fit: (prior: number[]) => number[]): void => {
    const weights = fit(set.of(courses[0].model));
    for (const { model } of courses) Object.assign(data, set.adopt(model, weights));
  };
  const logistic = (set: WeightSet, examplesOf: (lesson: Lesson) => Example[]): void =>
    adopt(set, (prior) => fitLogistic(comparable.flatMap(examplesOf), prior, penalty));
  logistic(evidenceWeights, evidenceExamples);
  logistic(contextWeights, contextExamples);
  return data;
}
