import type { Health } from './health.js';
import { type Fault, backoffMs, pause, type LiveContext } from './source.js';

const LONGEST_BACKOFF_MS = 300_000;

export interface Ending {
  /** Why the source gives nothing now. */
  fault?: Fault;
  /** The connection served, so the next failure starts the backoff anew. */
  progressed: boolean;
  retryAtMs?: number;
}

/** Connects again and again, waiting longer after each attempt that brought nothing. */
export async function reconnecting(
  health: Health,
  context: LiveContext,
  connect: () => Promise<Ending>,
): Promise<void> {
  for (let failures = 0; !context.signal.aborted; failures++) {
    const { fault, progressed, retryAtMs } = await connect();
    if (context.signal.aborted) return;
    if (progressed) failures = 0;
    const nextTryMs = Math.max(retryAtMs ?? 0, Date.now() + backoffMs(500, failures, LONGEST_BACKOFF_MS));
    if (fault) health.failed(fault, context.once ? retryAtMs : nextTryMs);
    if (context.once) return;
    await pause(nextTryMs - Date.now(), context.signal);
  }
}
