import { trainingJobs } from '../../learn/training-jobs.js';

export interface TrainingJob {
  name: keyof typeof trainingJobs;
  input: unknown[];
}

export default function run(job?: TrainingJob): unknown {
  return job && (trainingJobs[job.name] as (...input: unknown[]) => unknown)(...job.input);
}
