/** Items under string keys. A lookup reads only the newest few, so a key that everything shares costs no more than a rare one. */
export class KeyIndex<T> {
  private readonly lists = new Map<string, { items: T[]; live: number }>();
  private readonly keysOf = new Map<T, readonly string[]>();

  add(item: T, keys: readonly string[]): void {
    this.keysOf.set(item, keys);
    for (const key of keys) {
      const list = this.lists.get(key);
      // Most keys have one item, and a push would make room for seventeen.
      if (!list) this.lists.set(key, { items: [item], live: 1 });
      else {
        list.items.push(item);
        list.live++;
      }
    }
  }

  /** Lists are swept once half of them has left, which keeps deleting cheap. */
  delete(item: T): void {
    const keys = this.keysOf.get(item) ?? [];
    this.keysOf.delete(item);
    for (const key of keys) {
      const list = this.lists.get(key)!;
      if (--list.live === 0) this.lists.delete(key);
      else if (list.live * 2 <= list.items.length) list.items = list.items.filter((other) => this.keysOf.has(other));
    }
  }

  count(key: string): number {
    return this.lists.get(key)?.live ?? 0;
  }

  newest(key: string, most: number): T[] {
    const items = this.lists.get(key)?.items ?? [];
    const found: T[] = [];
    for (let at = items.length - 1; at >= 0 && found.length < most; at--)
      if (this.keysOf.has(items[at])) found.push(items[at]);
    return found;
  }
}
