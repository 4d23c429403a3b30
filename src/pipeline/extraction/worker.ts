import { parentPort, workerData } from 'node:worker_threads';
import { Model } from '../../model/model.js';
import type { MiningSettings } from '../settings.js';
import { createExtractor, type Job } from './job.js';

const port = parentPort!;
const extract = await createExtractor(workerData as MiningSettings);

/** The last model of each language pair. An open model keeps what it has worked out about words, so it is reused. */
const models = new Map<string, Model>();

port.on('message', ({ modelId, modelBytes, documentPair }: Job) => {
  const languages = `${documentPair.source.lang}-${documentPair.target.lang}`;
  if (models.get(languages)?.id !== modelId) models.set(languages, Model.open(modelBytes));
  port.postMessage(extract(models.get(languages)!, documentPair));
});
port.postMessage('ready');
