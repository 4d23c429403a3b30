import { workerData } from 'piscina';
import { Model } from '../../model/model.js';
import { languagePairName } from '../../text/language-tag.js';
import { type ExtractorSettings, warmUp } from './extractor.js';
import { createWorker, type Outcome } from './jobs.js';
import type { SentJob } from './mining-pool.js';

const work = createWorker(workerData as ExtractorSettings);

/** The last model of each kind of job and language pair. An open model keeps what it has worked out about words. */
const inUse = new Map<string, Model>();

export default async function run(job?: SentJob): Promise<Outcome[]> {
  if (!job) return (warmUp(workerData as ExtractorSettings), []);
  const models = job.models.map(({ id, bytes }) => {
    const model = [...inUse.values()].find((open) => open.id === id) ?? Model.open(bytes);
    inUse.set(`${job.kind} ${languagePairName(model.languages)}`, model);
    return model;
  });
  return work({ ...job, models });
}
