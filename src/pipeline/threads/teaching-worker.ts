import { once } from 'node:events';
import type { MessagePort } from 'node:worker_threads';
import { bootstrap, type BootstrapOptions } from '../../learn/bootstrap.js';
import { COLD_START_PASSES } from '../../learn/sample.js';
import { Model } from '../../model/model.js';
import type { Document } from '../../records/document.js';
import type { MinedPair } from '../../records/pairs.js';

export interface TeachingJob {
  base: SharedArrayBuffer;
  documents: Document[];
  options: Pick<BootstrapOptions, 'pair' | 'clean' | 'sentenceMethod'>;
  /** Answers each list of candidates with the encoder's scores. */
  verifier?: MessagePort;
}

export interface TeachingResult {
  bytes: SharedArrayBuffer;
  translations: number;
}

async function ask(verifier: MessagePort, candidates: MinedPair[]): Promise<MinedPair[]> {
  verifier.postMessage(candidates);
  return (await once(verifier, 'message'))[0] as MinedPair[];
}

export default async function run({ base, documents, options, verifier }: TeachingJob): Promise<TeachingResult> {
  let translations = 0;
  const { bytes } = await bootstrap(Model.open(base), documents, {
    ...options,
    passes: COLD_START_PASSES,
    verify: verifier && ((candidates) => ask(verifier, candidates)),
    onPass: (_, found) => (translations = found),
  });
  return { bytes, translations };
}
