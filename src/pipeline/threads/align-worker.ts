import { alignmentJobs } from '../../model/train/align-corpus.js';

export interface AlignmentJob {
  name: keyof typeof alignmentJobs;
  input: unknown[];
}

export default function run(job?: AlignmentJob): unknown {
  return job && (alignmentJobs[job.name] as (...input: unknown[]) => unknown)(...job.input);
}
