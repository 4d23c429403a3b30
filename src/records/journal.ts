/**
 * Where a stateful step writes each change to its state. A runner commits these changes with the step's outputs and
 * offsets, and hands the surviving entries back after a crash. Values are plain JSON data, unchanged once written.
 */
export interface Journal {
  put(key: string, value: unknown): void;
  delete(key: string): void;
}

export interface Restorable {
  /** Takes a journal's surviving entries, in any order, before any input; it then acts as if it had never stopped. */
  restore(entries: Iterable<readonly [key: string, value: unknown]>): void;
}

/** For runs that keep their place in memory. */
export const noJournal: Journal = { put() {}, delete() {} };
