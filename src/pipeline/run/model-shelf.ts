import type { Stream } from '../../log/stream.js';
import type { Model, ModelUpdate } from '../../model/model.js';
import { UsageError } from '../../records/errors.js';
import { languagePairName } from '../../text/language-tag.js';

/** schemas/model-update.avsc */
export interface PublishedModel {
  id: string;
  languages: string;
  base: string;
  pairs: number;
  update: string;
}

/** Stages are at most two rounds apart, and each model is a copy of its base. */
const keptPerLane = 3;

/** A learnt model's name in other records: its id, and an offset of `models` at or after which it lies. */
export function modelReference(id: string, fromOffset: number): string {
  return `${id}@${fromOffset}`;
}

/** The models that this process was started with, and those learnt on top of them, read from `models` on demand. */
export class ModelShelf {
  private readonly bases: Map<string, Model>;
  private readonly learnt = new Map<string, Promise<Model>>();

  constructor(
    private readonly stream: Stream,
    bases: Model[],
  ) {
    this.bases = new Map(bases.map((model) => [languagePairName(model.languages), model]));
  }

  has(lane: string): boolean {
    return this.bases.has(lane);
  }

  base(lane: string): Model {
    const model = this.bases.get(lane);
    if (model) return model;
    throw new UsageError(`The log holds document pairs in ${lane}, and there is no model for it. Add its --model.`);
  }

  /** A model learnt on another base, before the model file was replaced, gives way to the new base. */
  async get(lane: string, reference: string | undefined): Promise<Model> {
    if (!reference) return this.base(lane);
    const model = this.learnt.get(reference) ?? this.read(this.base(lane), reference);
    this.learnt.delete(reference);
    this.learnt.set(reference, model);
    if (this.learnt.size > keptPerLane * this.bases.size) this.learnt.delete(this.learnt.keys().next().value!);
    return model.catch((error: unknown) => {
      this.learnt.delete(reference);
      throw error;
    });
  }

  private async read(base: Model, reference: string): Promise<Model> {
    const published = await this.published(reference);
    return published.base === base.id ? base.withUpdate(JSON.parse(published.update) as ModelUpdate) : base;
  }

  async published(reference: string): Promise<PublishedModel> {
    const [id, from] = reference.split('@');
    const [{ writtenEnd }] = await this.stream.log.ranges('models');
    const batches =
      Number(from) < writtenEnd ? this.stream.follow<PublishedModel>('models', { from: [Number(from)] }) : [];
    for await (const { records, offsets } of batches) {
      const found = records.find(({ value }) => value.id === id)?.value;
      if (found) return found;
      if (offsets[0] >= writtenEnd) break;
    }
    throw new Error(`The model ${id} is in use but is not on the topic models. Restore that topic.`);
  }
}
