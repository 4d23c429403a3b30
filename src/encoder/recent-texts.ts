import type { EncodedText } from '../extract/classifier/encoder-evidence.js';

const bytesOf = ({ vectors }: EncodedText): number => vectors.length * vectors[0].byteLength;

/** The vectors of the texts that were last used, up to a size. */
export class RecentTexts {
  /** The least recently used comes first. */
  private readonly texts = new Map<string, EncodedText>();
  private bytes = 0;

  constructor(private readonly mostBytes: number) {}

  get(text: string): EncodedText | undefined {
    const encoded = this.texts.get(text);
    if (encoded) this.set(text, encoded);
    return encoded;
  }

  set(text: string, encoded: EncodedText): void {
    this.delete(text);
    this.texts.set(text, encoded);
    this.bytes += bytesOf(encoded);
    while (this.bytes > this.mostBytes) this.delete(this.texts.keys().next().value!);
  }

  private delete(text: string): void {
    const encoded = this.texts.get(text);
    if (encoded) this.bytes -= bytesOf(encoded);
    this.texts.delete(text);
  }
}
