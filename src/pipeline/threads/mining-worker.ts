import { workerData } from 'node:worker_threads';
import { SharedRows } from '../../model/lexicon/shared-rows.js';
import { Model } from '../../model/model.js';
import { languagePairName } from '../../text/language-tag.js';
import { createWorker, type Kind, type Outcome } from './jobs.js';
import type { SentJob, SentModel, WorkerData } from './mining-pool.js';
import { rehearse } from './rehearsal.js';

const { settings, rehearsed } = workerData as WorkerData;
const work = createWorker(settings);

/** The last model of each kind of job and language pair. An open model keeps what it has worked out about words. */
const inUse = new Map<string, Model>();

function open(kind: Kind, { id, bytes, rows }: SentModel): Model {
  const model = [...inUse.values()].find((known) => known.id === id) ?? Model.open(bytes);
  model.terms.forEach((terms, side) => (terms.shared ??= new SharedRows(rows[side])));
  inUse.set(`${kind} ${languagePairName(model.languages)}`, model);
  return model;
}

for (const model of rehearsed) await rehearse(work, open('propose', model));

export default async function run(job?: SentJob): Promise<Outcome[]> {
  return job ? work({ ...job, models: job.models.map((model) => open(job.kind, model)) }) : [];
}
