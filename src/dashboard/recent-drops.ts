import type { DroppedPair } from '../records/pairs.js';
import type { Tally } from '../records/tally.js';
import type { DropList, ShownDrop } from './api.js';

const KEPT_PER_REASON = 100;
const DROPPED = /^dropped\.(.+)/;

/** The latest dropped pairs of each reason, so that a common reason does not push a rare one out. */
export class RecentDrops {
  private readonly byReason = new Map<string, ShownDrop[]>();

  add({ reason, pair }: DroppedPair, atMs: number): void {
    const drops = this.byReason.get(reason) ?? [];
    if (drops.push({ reason, pair, atMs }) > KEPT_PER_REASON) drops.shift();
    this.byReason.set(reason, drops);
  }

  /** Latest first: all that it holds of one reason, or with none a few of each. */
  list(tally: Tally, wanted?: string): DropList {
    const counted = Object.keys(tally).flatMap((name) => (tally[name] > 0 && DROPPED.exec(name)?.[1]) || []);
    const reasons = [...new Set([...counted, ...this.byReason.keys()])]
      .map((reason) => ({ reason, total: tally[`dropped.${reason}`] ?? 0 }))
      .sort((a, b) => b.total - a.total);
    const latest = (reason: string): ShownDrop[] => this.byReason.get(reason)?.toReversed() ?? [];
    return { reasons, rows: wanted ? latest(wanted) : reasons.flatMap(({ reason }) => latest(reason).slice(0, 3)) };
  }
}
