import { workerData } from 'node:worker_threads';
import { Model } from '../../model/model.js';
import type { FilterSettings } from '../filter/settings.js';
import { type CorpusRow, createSieve, type Sifted } from '../filter/sieve.js';

const { modelBytes, settings } = workerData as { modelBytes: SharedArrayBuffer; settings: FilterSettings };
const sieve = await createSieve(Model.open(modelBytes), settings);

export default function sift(rows: CorpusRow[] = []): Sifted[] {
  return rows.map(sieve);
}
