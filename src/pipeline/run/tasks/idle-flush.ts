import type { Document } from '../../../records/document.js';

/** An undated document is paired only by a flush, so a steady trickle may put one off for only this many waits. */
const undatedWaits = 10;

/** When a live stream that has no backlog should release what waits to settle. Event time alone would wait for ever. */
export class IdleFlush {
  private lastMs = Date.now();
  private firstUndatedMs = Infinity;

  constructor(private readonly idleMs: number) {}

  get dueInMs(): number {
    return Math.min(this.lastMs + this.idleMs, this.firstUndatedMs + undatedWaits * this.idleMs) - Date.now();
  }

  saw({ publishedAt }: Pick<Document, 'publishedAt'>): void {
    this.lastMs = Date.now();
    if (publishedAt === undefined) this.firstUndatedMs = Math.min(this.firstUndatedMs, this.lastMs);
  }

  flushed(): void {
    this.firstUndatedMs = Infinity;
  }
}
