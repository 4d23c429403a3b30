import type { Journal, Restorable } from './journal.js';

interface Entry<T> {
  turn: number;
  value?: T;
}

/** Through a buffer, since `stringify` gives a string in pieces. */
const jsonOf = (value: unknown): string | undefined =>
  value === undefined ? undefined : Buffer.from(JSON.stringify(value)).toString();

/** The latest ids of some kind, each with a value, kept in a journal under `name`. */
export class RecentIds<T> implements Restorable {
  /** In order of `turn`. As JSON, a value takes a third of the memory. */
  private readonly entries = new Map<string, string | undefined>();
  private turn = 0;

  constructor(
    private readonly name: string,
    private readonly most: number,
    private readonly journal: Journal,
  ) {}

  get size(): number {
    return this.entries.size;
  }

  has(id: string): boolean {
    return this.entries.has(id);
  }

  get(id: string): T | undefined {
    const json = this.entries.get(id);
    return json === undefined ? undefined : (JSON.parse(json) as T);
  }

  ids(): Iterable<string> {
    return this.entries.keys();
  }

  add(id: string, value?: T): void {
    const entry = { turn: this.turn++, value };
    this.entries.delete(id);
    this.entries.set(id, jsonOf(value));
    this.journal.put(`${this.name}/${id}`, entry);
    // In batches, because finding a Map's first entry skips every deleted one before it.
    if (this.entries.size <= this.most + Math.floor(this.most / 256)) return;
    for (const oldest of this.entries.keys()) {
      if (this.entries.size <= this.most) break;
      this.delete(oldest);
    }
  }

  delete(id: string): void {
    if (this.entries.delete(id)) this.journal.delete(`${this.name}/${id}`);
  }

  /** Reads its own entries and passes over any others. */
  restore(entries: Iterable<readonly [string, unknown]>): void {
    const own = [...entries].filter(([key]) => key.startsWith(`${this.name}/`)) as [string, Entry<T>][];
    for (const [key, entry] of own.sort(([, a], [, b]) => a.turn - b.turn)) {
      this.entries.set(key.slice(this.name.length + 1), jsonOf(entry.value));
      this.turn = entry.turn + 1;
    }
  }
}
