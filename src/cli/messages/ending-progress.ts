import type { Tally } from '../../records/tally.js';
import { Progress } from './progress.js';

/** Undated documents are paired only when the input ends, so most of the mining may come after all of the reading. */
export class EndingProgress {
  private progress: Progress | undefined;
  private hasEnded = false;
  private mined = 0;
  private minedBefore = 0;

  constructor(private readonly tally: Tally) {}

  async *watch<T>(inputs: AsyncIterable<T>): AsyncGenerator<T> {
    yield* inputs;
    this.hasEnded = true;
    this.minedBefore = this.mined;
  }

  add(documentPairs: number): void {
    this.mined += documentPairs;
    if (!this.hasEnded) return;
    const total = (this.tally['document-pairs'] ?? 0) - this.minedBefore;
    // Pairs that were already in flight may come before the last ones are counted.
    if (total !== this.progress?.total) {
      this.finish();
      this.progress = new Progress('mining the rest', { total, unit: 'document pairs' });
    }
    this.progress.update(this.mined - this.minedBefore);
  }

  finish(): void {
    this.progress?.finish();
  }
}
