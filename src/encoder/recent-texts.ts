/** What was worked out for the texts that were last used, up to a size. */
export class RecentTexts<Value> {
  /** The least recently used comes first. */
  private readonly texts = new Map<string, Value>();
  private bytes = 0;

  constructor(
    private readonly mostBytes: number,
    private readonly bytesOf: (value: Value, text: string) => number,
  ) {}

  get(text: string): Value | undefined {
    const value = this.texts.get(text);
    if (value) this.set(text, value);
    return value;
  }

  set(text: string, value: Value): void {
    this.delete(text);
    this.texts.set(text, value);
    this.bytes += this.bytesOf(value, text);
    while (this.bytes > this.mostBytes) this.delete(this.texts.keys().next().value!);
  }

  private delete(text: string): void {
    const value = this.texts.get(text);
    if (value) this.bytes -= this.bytesOf(value, text);
    this.texts.delete(text);
  }
}
