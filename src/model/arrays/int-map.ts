/** A map from non-zero, well-mixed integer keys to integers, several times as fast as `Map` and cheap to empty. */
export class IntMap {
  size = 0;
  private slots: Int32Array;
  private used: number[] = [];

  constructor(expected = 8) {
    this.slots = new Int32Array(4 << (32 - Math.clz32(expected)));
  }

  private slotOf(key: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (key << 1) & mask;
    while (slots[slot] !== key && slots[slot] !== 0) slot = (slot + 2) & mask;
    return slot;
  }

  /** The key's value, or -1. */
  get(key: number): number {
    const slot = this.slotOf(key);
    return this.slots[slot] === 0 ? -1 : this.slots[slot + 1];
  }

  set(key: number, value: number): void {
    this.swap(key, value);
  }

  /** Sets the key's value, and returns the one that it had, or -1. */
  swap(key: number, value: number): number {
    if (this.size * 4 >= this.slots.length) this.grow();
    const { slots } = this;
    const slot = this.slotOf(key);
    const before = slots[slot] === 0 ? -1 : slots[slot + 1];
    if (slots[slot] === 0) this.used[this.size++] = slot;
    slots[slot] = key;
    slots[slot + 1] = value;
    return before;
  }

  /** Numbers keys 0, 1, 2… in the order they are first seen. */
  intern(key: number): number {
    if (this.size * 4 >= this.slots.length) this.grow();
    const { slots } = this;
    const slot = this.slotOf(key);
    if (slots[slot] !== 0) return slots[slot + 1];
    slots[slot] = key;
    this.used[this.size] = slot;
    return (slots[slot + 1] = this.size++);
  }

  /** The key that was added `index`-th. */
  keyAt(index: number): number {
    return this.slots[this.used[index]];
  }

  clear(): void {
    while (this.size > 0) this.slots[this.used[--this.size]] = 0;
  }

  private grow(): void {
    const { slots, used, size } = this;
    this.slots = new Int32Array(slots.length * 4);
    this.used = [];
    this.size = 0;
    for (let i = 0; i < size; i++) this.set(slots[used[i]], slots[used[i] + 1]);
  }
}
