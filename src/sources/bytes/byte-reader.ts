export type Bytes = AsyncIterable<Buffer>;

/** Takes counted pieces from a stream of chunks, holding no more than was asked for plus one chunk. */
export class ByteReader {
  readonly #chunks: AsyncIterator<Buffer>;
  #held: Buffer = Buffer.alloc(0);
  #failure: { error: unknown } | undefined;

  constructor(bytes: Bytes) {
    this.#chunks = bytes[Symbol.asyncIterator]();
  }

  /**
   * The next `size` bytes or more, without taking them; fewer at the end. A failure of the stream is kept for whoever
   * reads that far, so that looking ahead never costs the good bytes before it.
   */
  async peek(size: number): Promise<Buffer> {
    if (this.#held.length >= size || this.#failure) return this.#held;
    const parts = [this.#held];
    try {
      for (let length = this.#held.length; length < size;) {
        const next = await this.#chunks.next();
        if (next.done) break;
        parts.push(next.value);
        length += next.value.length;
      }
    } catch (error) {
      this.#failure = { error };
    }
    return (this.#held = parts.length === 2 && parts[0].length === 0 ? parts[1] : Buffer.concat(parts));
  }

  /** Exactly `size` bytes, or what is left. */
  async take(size: number): Promise<Buffer> {
    const held = await this.peek(size);
    if (held.length < size && this.#failure) throw this.#failure.error;
    this.#held = held.subarray(size);
    return held.subarray(0, size);
  }

  /** The next `size` bytes, chunk by chunk. */
  async *stream(size = Infinity): AsyncGenerator<Buffer> {
    for (let left = size; left > 0;) {
      const chunk = await this.take(Math.min(left, Math.max(1, (await this.peek(1)).length)));
      if (chunk.length === 0) return;
      left -= chunk.length;
      yield chunk;
    }
  }

  /** Returns how many bytes there were to skip. */
  async skip(size: number): Promise<number> {
    let skipped = 0;
    for await (const chunk of this.stream(size)) skipped += chunk.length;
    return skipped;
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }
}
