import { concatMap } from 'rxjs';
import { Learner, type LearnerOptions } from '../learn/learner.js';
import type { Model, ModelUpdate } from '../model/model.js';
import type { Document } from '../records/document.js';
import { isInLanguages, type MinedPair } from '../records/pairs.js';
import type { Batch, Item, Stage } from './flow/batch.js';

/**
 * Learning for the files runner. Every runner changes model by the same rule, which counts documents and not time, so
 * the same input gives the same pairs however fast each stage is. Rounds overlap by one, to keep every stage busy:
 *
 *     documents    | round 1 | round 2 | round 3 | round 4 |
 *     mined with     base      base      1         1 to 2      the rounds whose pairs the model has learnt from
 */
export class Rounds {
  private readonly learner: Learner;
  private documents = 0;
  private latest: ModelUpdate | undefined;
  private adopted: { update: ModelUpdate | undefined; model: Model };
  /** The update that stood at the end of each round that is answered and not yet adopted. */
  private readonly answers: (ModelUpdate | undefined)[] = [];
  private onAnswer: (() => void) | undefined;

  constructor(
    private readonly base: Model,
    private readonly roundDocuments: number,
    options: Omit<LearnerOptions, 'journal'> = {},
  ) {
    this.learner = new Learner(base, options);
    this.adopted = { update: undefined, model: base };
  }

  /** At the head of the pipeline: gives each document its model, and marks the end of each round. */
  readonly stage: Stage<Document> = concatMap((batch) => this.stamp(batch));

  /** At the tail of the pipeline: the kept pairs, and the end of each round in its place among them. */
  learn(items: readonly Item<MinedPair>[]): void {
    for (const { value, signal } of items) {
      if (value) this.latest = this.learner.add(value) ?? this.latest;
      if (signal?.signal !== 'round') continue;
      this.answers.push(this.latest);
      this.onAnswer?.();
    }
  }

  /** With all that has been learnt. */
  get finalModel(): Model {
    return this.latest ? this.base.withUpdate(this.latest) : this.base;
  }

  private async *stamp(batch: Batch<Document>): AsyncGenerator<Batch<Document>> {
    let items: Item<Document>[] = [];
    for (const item of batch.items) {
      const origin = { model: this.adopted.model };
      items.push({ ...item, origin });
      if (!item.value || !isInLanguages(item.value, this.base.languages)) continue;
      if (++this.documents % this.roundDocuments !== 0) continue;
      yield { items: [...items, { signal: { signal: 'round' }, origin }] };
      items = [];
      if (this.documents > this.roundDocuments) await this.adopt();
    }
    yield { ...batch, items };
  }

  private async adopt(): Promise<void> {
    while (this.answers.length === 0) await new Promise<void>((resolve) => (this.onAnswer = resolve));
    const update = this.answers.shift();
    if (update && update !== this.adopted.update) this.adopted = { update, model: this.base.withUpdate(update) };
  }
}
