import type { Health } from './health.js';
import { type Fault, backoffMs, pause, type LiveContext } from './source.js';
import { Wait } from './wait.js';

const LONGEST_BACKOFF_MS = 300_000;

export interface Ending {
  /** Why the source gives nothing now. */
  fault?: Fault;
  /** The connection served, so the next failure starts the backoff anew. */
  progressed: boolean;
  /** The least time before the next attempt. */
  wait?: Wait;
}

export const streamBackoff = (failures: number, asked?: Wait): Wait =>
  new Wait(Math.max(asked?.leftMs ?? 0, backoffMs(500, failures, LONGEST_BACKOFF_MS)));

/** Connects again and again, waiting longer after each attempt that brought nothing. */
export async function reconnecting(
  health: Health,
  context: LiveContext,
  connect: () => Promise<Ending>,
): Promise<void> {
  for (let failures = 0; !context.signal.aborted; failures++) {
    const { fault, progressed, wait } = await connect();
    if (context.signal.aborted) return;
    if (progressed) failures = 0;
    const next = streamBackoff(failures, wait);
    if (fault) health.failed(fault, (context.once ? wait : next)?.untilMs);
    if (context.once) return;
    await pause(next.leftMs, context.signal);
  }
}
