import type { Log, NewRecord, Revive } from '../log.js';
import { decodeEntry, encodeEntry, entryKey } from '../state-entry.js';
import { maxPartBytes, splitValue } from './parts.js';

const topic = 'state';

/**
 * A task's state, as records in one partition of the compacted topic `state`. Compaction keeps one record a key, so
 * the further parts of a large entry go under keys of their own: `KEY`, `KEY#1`, `KEY#2`.
 */
export class Changelog {
  /** For the entries that have more than one. */
  private readonly partCounts = new Map<string, number>();

  constructor(
    private readonly task: string,
    readonly partition: number,
  ) {}

  /** Call after fencing, with the written end: another task's open transaction may hide our last commit. */
  async read(
    log: Pick<Log, 'reader'>,
    writtenEnd: number,
    signal?: AbortSignal,
    revive?: Revive,
  ): Promise<Map<string, unknown>> {
    // Only the parts of large entries wait as bytes, since all of a state's may not fit in memory.
    const stored = new Map<string, Buffer | ReturnType<typeof decodeEntry>>();
    const reader = log.reader(topic, this.partition);
    try {
      for (let offset = 0; offset < writtenEnd;) {
        signal?.throwIfAborted();
        const { records, next } = await reader.read(offset, 500);
        for (const { key, value } of records) {
          if (!key?.startsWith(`${this.task}/`)) continue;
          if (!value) stored.delete(key);
          else if (value.length < maxPartBytes && !isFurtherPart(key)) stored.set(key, decodeEntry(value, revive));
          // Copied, or each part would keep its whole fetch in memory.
          else stored.set(key, Buffer.from(value));
        }
        offset = next;
      }
    } finally {
      reader.close();
    }
    const state = new Map<string, unknown>();
    for (const [key, first] of stored) {
      if (isFurtherPart(key)) continue;
      const parts = [first];
      while (stored.has(partKey(key, parts.length))) parts.push(stored.get(partKey(key, parts.length))!);
      if (parts.length > 1) this.partCounts.set(key, parts.length);
      state.set(...(Buffer.isBuffer(first) ? decodeEntry(Buffer.concat(parts as Buffer[]), revive) : first));
      stored.delete(key);
    }
    return state;
  }

  recordsOf(changes: ReadonlyMap<string, unknown>): NewRecord[] {
    return [...changes].flatMap(([name, value]) => {
      const key = entryKey(this.task, name);
      const parts = value === undefined ? [] : splitValue(encodeEntry(name, value));
      const length = Math.max(parts.length, this.partCounts.get(key) ?? 1);
      if (parts.length > 1) this.partCounts.set(key, parts.length);
      else this.partCounts.delete(key);
      const { partition } = this;
      return Array.from({ length }, (_, i) => ({ topic, partition, key: partKey(key, i), value: parts[i] ?? null }));
    });
  }
}

const isFurtherPart = (key: string): boolean => /#\d+$/.test(key);

function partKey(key: string, index: number): string {
  return index === 0 ? key : `${key}#${index}`;
}
