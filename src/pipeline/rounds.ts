import { concatMap } from 'rxjs';
import { Learner, type LearnerOptions } from '../learn/learner.js';
import { addToSample, emptySample, isFull, takeTurn } from '../learn/sample.js';
import type { Model } from '../model/model.js';
import type { Document } from '../records/document.js';
import { isInLanguages, type MinedPair } from '../records/pairs.js';
import type { Batch, Item, Stage } from './flow/batch.js';
import { teach, type TeachingOptions } from './threads/teaching-thread.js';

type Teaching = TeachingOptions & { onTaught?(translations: number): void };

/**
 * Learning for the files runner. Every runner changes model by the same rule, which counts documents and not time, so
 * the same input gives the same pairs however fast each stage is. Rounds overlap by one, to keep every stage busy:
 *
 *     documents    | round 1 | round 2 | round 3 | round 4 |
 *     mined with     base      base      1         1 to 2      the rounds whose pairs the model has learnt from
 *
 * Self-teaching ends the round under way, and nothing overlaps it: the next document is mined with its model.
 */
export class Rounds {
  private readonly learner: Learner;
  private documents = 0;
  private adopted: Model;
  /** The rounds that have ended and are not yet adopted, and the model that stood at the end of each that is answered. */
  private open = 0;
  private readonly answers: Model[] = [];
  private onAnswer: (() => void) | undefined;
  private readonly size = emptySample();
  private readonly sample: (Document | 'flush')[] = [];

  /** With `teaching`, the base has no seed. */
  constructor(
    private readonly base: Model,
    private readonly roundDocuments: number,
    options: Omit<LearnerOptions, 'journal'> = {},
    private readonly teaching?: Teaching,
  ) {
    this.learner = new Learner(base, options);
    this.adopted = base;
  }

  /** At the head of the pipeline: gives each document its model, and marks the end of each round. */
  readonly stage: Stage<Document> = concatMap((batch) => this.stamp(batch));

  /** At the tail of the pipeline: the kept pairs, and the end of each round in its place among them. */
  learn(items: readonly Item<MinedPair>[]): void {
    for (const { value, signal } of items) {
      if (value) this.learner.add(value);
      if (signal?.signal !== 'round') continue;
      this.answers.push(this.learner.latest);
      this.onAnswer?.();
    }
  }

  /** With all that has been learnt. */
  get finalModel(): Model {
    return this.learner.latest;
  }

  private async *stamp(batch: Batch<Document>): AsyncGenerator<Batch<Document>> {
    const { base, teaching, size, sample, roundDocuments } = this;
    const items: Item<Document>[] = [];
    for (const item of batch.items) {
      const isFlush = item.signal?.signal === 'flush';
      if (teaching && takeTurn(size, isFlush, roundDocuments)) {
        yield this.endRound(items.splice(0));
        items.push(...(await this.teachFromSample(teaching)));
      }
      items.push({ ...item, origin: { model: this.adopted } });
      if (teaching && isFlush && !isFull(size)) sample.push('flush');
      if (!item.value || !isInLanguages(item.value, base.languages)) continue;
      if (teaching && addToSample(size, item.value, base.languages)) {
        if (size.documents === 1) sample.length = 0;
        sample.push(item.value);
      }
      if (++this.documents < roundDocuments) continue;
      yield this.endRound(items.splice(0));
      await this.adoptAllBut(1);
    }
    yield { ...batch, items };
  }

  private endRound(items: Item<Document>[]): Batch<Document> {
    [this.documents, this.open] = [0, this.open + 1];
    return { items: [...items, { signal: { signal: 'round' }, origin: { model: this.adopted } }] };
  }

  private async adoptAllBut(rounds: number): Promise<void> {
    for (; this.open > rounds; this.open--) {
      while (this.answers.length === 0) await new Promise<void>((resolve) => (this.onAnswer = resolve));
      this.adopted = this.answers.shift()!;
    }
  }

  /** Gives the signal that has the sample mined again, if the model has changed. */
  private async teachFromSample(teaching: Teaching): Promise<Item<Document>[]> {
    const untaught = this.adopted;
    const documents = isFull(this.size) ? this.sample.splice(0) : [...this.sample];
    await this.adoptAllBut(0);
    const taught = await teach(this.base, documents, teaching);
    teaching.onTaught?.(taught.translations);
    if (this.learner.startFrom(taught)) this.adopted = taught.model;
    if (this.adopted === untaught) return [];
    return [{ signal: { signal: 'again', documents }, origin: { model: this.adopted } }];
  }
}
