import { alignmentJobs, type RunJob } from '../model/train/align-corpus.js';
import { lexiconsWithout } from '../model/train/count-links.js';
import { fragmentParts } from './fragments/train-fragments.js';

/** The work of training that can go to another thread. */
export const trainingJobs = { ...alignmentJobs, lexiconsWithout, fragmentParts };
export type RunTrainingJob = RunJob<typeof trainingJobs>;
