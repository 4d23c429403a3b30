/**
 * Where a stateful step writes each change to its state. A runner commits these changes with the step's outputs and
 * offsets, and hands the surviving entries back after a crash. Values are plain JSON data, unchanged once written.
 */
export interface Journal {
  put(key: string, value: unknown): void;
  delete(key: string): void;
}

export interface Restorable {
  /**
   * Takes a journal's surviving entries, in any order, before any input; it then acts as if it had never stopped. It may go
   * through them more than once.
   */
  restore(entries: Iterable<readonly [key: string, value: unknown]>): void;
}

/** For runs that keep their place in memory. */
export const noJournal: Journal = { put() {}, delete() {} };

/** One part's own keys of a journal. */
export function journalUnder(name: string, journal: Journal): Journal {
  return {
    put: (key, value) => journal.put(`${name}/${key}`, value),
    delete: (key) => journal.delete(`${name}/${key}`),
  };
}

/** What was written to `journalUnder(name)`, with the keys that the part knows. A view, since a state may be large. */
export function entriesUnder(name: string, entries: Iterable<readonly [string, unknown]>): Iterable<[string, unknown]> {
  const prefix = `${name}/`;
  return {
    *[Symbol.iterator]() {
      for (const [key, value] of entries) if (key.startsWith(prefix)) yield [key.slice(prefix.length), value];
    },
  };
}
