import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { Verifier } from '../../encoder/verifier.js';
import type { Taught } from '../../learn/learner.js';
import { ServiceError } from '../../log/log.js';
import { Model } from '../../model/model.js';
import type { Document } from '../../records/document.js';
import { messageOf } from '../../records/errors.js';
import { workerScript } from '../../records/package.js';
import type { MinedPair } from '../../records/pairs.js';
import type { MiningSettings } from '../settings.js';
import type { TeachingJob, TeachingResult } from './teaching-worker.js';

export interface TeachingOptions {
  settings: MiningSettings;
  verifier?: Verifier;
}

export function teachingSettingsOf({ pair, clean, extract }: MiningSettings): TeachingJob['options'] {
  return { pair, clean, sentenceMethod: extract.sentenceMethod };
}

/** Teaches `base` from a stream's sample, on a thread of its own. At `signal` it throws that signal's reason. */
export async function teach(
  base: Model,
  sample: readonly (Document | 'flush')[],
  { settings, verifier }: TeachingOptions,
  signal?: AbortSignal,
): Promise<Taught> {
  const pool = new Piscina({ filename: workerScript('teaching-worker').href, minThreads: 1, maxThreads: 1 });
  const { port1: here, port2: there } = new MessageChannel();
  const encoderFault = new Promise<never>((_, reject) =>
    here.on('message', (candidates: MinedPair[]) =>
      verifier!.rescore(candidates, settings.extract).then(
        (rescored) => here.postMessage(rescored),
        (error: unknown) => reject(new ServiceError(messageOf(error), { cause: error })),
      ),
    ),
  );
  const job: TeachingJob = {
    base: base.bytes,
    documents: sample.filter((held) => held !== 'flush'),
    options: teachingSettingsOf(settings),
    verifier: verifier && there,
  };
  try {
    const running = pool.run(job, { signal, transferList: verifier && [there] }) as Promise<TeachingResult>;
    const { bytes, translations } = await Promise.race([running, encoderFault]);
    return { model: Model.open(bytes), translations };
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    here.close();
    await pool.destroy();
  }
}
