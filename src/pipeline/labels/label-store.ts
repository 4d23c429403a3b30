import { join, resolve } from 'node:path';
import { Verdicts } from '../../clean/verdicts.js';
import type { Warn } from '../../log/log.js';
import type { Stream, StreamSettings } from '../../log/stream.js';
import { TopicTail } from '../../log/topic-tail.js';
import { messageOf } from '../../records/errors.js';
import { labelKey, mergeLabels, parseLabel, type Label } from '../../records/labels.js';
import { LabelLines } from './label-lines.js';

/** schemas/label.avsc */
interface SharedLabel {
  id: string;
  json: string;
}

const LABELS_AN_APPEND = 200;

const labelsOf = (lines: LabelLines['labels']): Label[] => lines.map(({ label }) => label);

/** Where a log's labels are kept, unless `--labels` names another file. */
export function labelsPathOf(location: StreamSettings['location']): string {
  return typeof location === 'string' ? join(location, 'labels.jsonl') : 'paramine-labels.jsonl';
}

/**
 * All the labels that bear on one log. Every command finds a state folder's own file. Any other file is known only
 * to the process that was given it, so `run` copies its lines to the topic `labels`, each once.
 */
export class LabelStore {
  private readonly own: LabelLines | undefined;
  private readonly named: LabelLines | undefined;
  private readonly topic: TopicTail<SharedLabel>;
  private readonly sharedIds = new Set<string>();
  private readonly shared = new Map<string, Label>();
  private verdicts: Verdicts | undefined;
  private elsewhere: Label[] | undefined;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly stream: Stream,
    path: string | undefined,
    private readonly warn: Warn,
  ) {
    const usual = labelsPathOf(stream.location);
    if (typeof stream.location === 'string') this.own = new LabelLines(usual, warn);
    if (!this.own || resolve(path ?? usual) !== resolve(usual)) this.named = new LabelLines(path ?? usual, warn);
    this.topic = new TopicTail(stream, 'labels', warn);
  }

  /** As the labels stand now. It is the same object for as long as none has changed. */
  current(): Promise<Verdicts> {
    return this.inTurn(async () => {
      await this.readFiles();
      await this.readTopic();
      return (this.verdicts ??= new Verdicts(mergeLabels([this.beyondNamed(), labelsOf(this.unshared())])));
    });
  }

  /** Those that a page does not find in the file that it writes. It is the same list for as long as none has changed. */
  others(): Promise<readonly Label[]> {
    return this.inTurn(async () => {
      if (this.named && (await this.own?.refresh())) this.forget();
      await this.readTopic();
      return (this.elsewhere ??= this.named ? this.beyondNamed() : [...this.shared.values()]);
    });
  }

  /** Copies the named file's new lines to the topic. With none, it does not touch the log. */
  share(): Promise<void> {
    return this.inTurn(async () => {
      await this.readFiles();
      if (this.unshared().length === 0 || !(await this.stream.has('labels'))) return;
      await this.readTopic();
      const fresh = this.unshared().map(({ id, label }): SharedLabel => ({ id, json: JSON.stringify(label) }));
      while (fresh.length > 0) await this.stream.append('labels', fresh.splice(0, LABELS_AN_APPEND), ({ id }) => id);
    });
  }

  private beyondNamed(): Label[] {
    return mergeLabels([[...this.shared.values()], labelsOf(this.own?.labels ?? [])]);
  }

  private forget(): void {
    this.verdicts = this.elsewhere = undefined;
  }

  private unshared(): LabelLines['labels'] {
    return this.named?.labels.filter(({ id }) => !this.sharedIds.has(id)) ?? [];
  }

  private async readFiles(): Promise<void> {
    for (const file of [this.own, this.named]) if (await file?.refresh()) this.forget();
  }

  private async readTopic(): Promise<void> {
    for await (const { id, json } of this.topic.news()) {
      if (this.sharedIds.has(id)) continue;
      this.sharedIds.add(id);
      this.forget();
      try {
        const label = parseLabel(JSON.parse(json));
        this.shared.delete(labelKey(label));
        this.shared.set(labelKey(label), label);
      } catch (error) {
        this.warn(`skipped the label ${id} of the topic ${this.stream.prefix}labels: ${messageOf(error)}`);
      }
    }
  }

  private inTurn<T>(step: () => Promise<T>): Promise<T> {
    const result = this.turn.then(step);
    this.turn = result.catch(() => {});
    return result;
  }
}
