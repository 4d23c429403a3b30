import { parentPort } from 'node:worker_threads';
import { alignmentJobs } from '../model/train/align-corpus.js';

parentPort?.on('message', ({ name, input }: { name: keyof typeof alignmentJobs; input: never[] }) => {
  parentPort!.postMessage((alignmentJobs[name] as (...input: never[]) => unknown)(...input));
});
