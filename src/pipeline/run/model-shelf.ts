import { promisify } from 'node:util';
import { deflate, inflate } from 'node:zlib';
import type { Decision } from '../../learn/trial.js';
import type { Stream } from '../../log/stream.js';
import { Model, type ModelUpdate } from '../../model/model.js';
import { UsageError } from '../../records/errors.js';
import type { LanguagePair } from '../../records/pairs.js';
import { languagePairName } from '../../text/language-tag.js';
import { isWantedBy } from '../language-pairs.js';

/** schemas/model-update.avsc */
export interface PublishedModel {
  id: string;
  languages: string;
  base: string;
  pairs: number;
  update: string;
}

/** The JSON in a published model's `update`. */
export interface PublishedUpdate extends ModelUpdate {
  decisions?: Decision[];
  /** A self-taught model, whole: its bytes, deflated and in base64. It has no `words`. */
  taught?: string;
  /** The self-taught model that the words lie over, in place of the base. */
  over?: string;
}

export async function updateOfTaught({ bytes }: Model): Promise<PublishedUpdate> {
  return { version: 1, words: [[], []], taught: (await promisify(deflate)(Buffer.from(bytes))).toString('base64') };
}

async function openTaught(taught: string): Promise<Model> {
  const file = await promisify(inflate)(Buffer.from(taught, 'base64'));
  const bytes = new SharedArrayBuffer(file.length);
  file.copy(Buffer.from(bytes));
  return Model.open(bytes);
}

/** Stages are at most two rounds apart, and each model is a copy of its base, which may itself be a self-taught one. */
const keptPerLane = 4;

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
    /** A language pair that one of these wants starts from nothing. */
    private readonly patterns: readonly LanguagePair[] = [],
  ) {
    this.bases = new Map(bases.map((model) => [languagePairName(model.languages), model]));
  }

  has(lane: string): boolean {
    const [source, target] = lane.split('-');
    return this.bases.has(lane) || isWantedBy(this.patterns, { source, target });
  }

  base(lane: string): Model {
    const [source, target] = lane.split('-');
    if (!this.bases.has(lane) && this.has(lane)) this.bases.set(lane, Model.empty({ source, target }));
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
    if (published.base !== base.id) return base;
    const update = JSON.parse(published.update) as PublishedUpdate;
    if (update.taught) return openTaught(update.taught);
    return (await this.get(published.languages, update.over)).withUpdate(update);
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
