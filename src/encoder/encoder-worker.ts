import { workerData } from 'node:worker_threads';
import { encoderEvidenceOf, type CosineScale } from '../extract/classifier/encoder-evidence.js';
import type { Features } from '../extract/classifier/evidence.js';
import type { TextPair } from '../records/pairs.js';
import { ExitGuard } from './exit-guard.js';
import { scaleOf } from './probes.js';
import { RecentTexts } from './recent-texts.js';
import type { TextEncoder } from './text-encoder.js';

const { folder, threads, guardState } = workerData as { folder: string; threads: number; guardState: Int32Array };
const guard = new ExitGuard(guardState);
let loading: Promise<[TextEncoder, CosineScale]> | undefined;
/** Each pass of self-teaching offers most pairs again, long after their vectors have gone. This holds some 50,000. */
const recent = new RecentTexts<Features>(64 << 20, (_, text) => 2 * text.length + 400);

async function load(): Promise<[TextEncoder, CosineScale]> {
  // Imported here, so that a native library that will not load fails a job rather than the thread.
  const { TextEncoder } = await import('./text-encoder.js');
  const encoder = await TextEncoder.open(folder, threads);
  return [encoder, await scaleOf(encoder)];
}

/** The first job loads the model, so that a fault in it reaches a caller. After one, the next job tries again. */
export default async function evidenceOf(pairs: TextPair[]): Promise<Features[]> {
  const [encoder, scale] = await (loading ??= guard.during(load)).catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  const compare = async (pair: TextPair): Promise<Features> => {
    const source = await guard.during(() => encoder.encode(pair[0]));
    const target = source && (await guard.during(() => encoder.encode(pair[1])));
    return source && target ? encoderEvidenceOf(source, target, scale) : {};
  };
  const evidence: Features[] = [];
  for (const pair of pairs) {
    const key = JSON.stringify(pair);
    evidence.push(recent.get(key) ?? (await compare(pair)));
    recent.set(key, evidence.at(-1)!);
  }
  return evidence;
}
