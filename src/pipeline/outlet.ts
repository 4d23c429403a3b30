/**
 * Takes the results of work that overlaps, in the order it was begun, and passes them on in as few writes as the
 * writer's speed allows. It holds the caller back once `limit` results wait.
 */
export class Outlet<T> {
  private readonly queue: { result: Promise<T>; isReady: boolean }[] = [];
  private draining: Promise<void> | undefined;
  private failure: { error: unknown } | undefined;
  private onRoom: (() => void) | undefined;

  constructor(
    private readonly limit: number,
    private readonly write: (results: T[]) => Promise<void>,
  ) {}

  async add(result: Promise<T>): Promise<void> {
    const entry = { result, isReady: false };
    const settle = (): void => void (entry.isReady = true);
    result.then(settle, settle);
    this.queue.push(entry);
    this.draining ??= this.drain();
    await this.until(() => this.queue.length < this.limit);
  }

  /** Waits for a condition that writing brings about. Throws if a result or a write has failed. */
  async until(holds: () => boolean): Promise<void> {
    while (!this.failure && !holds()) await new Promise<void>((resolve) => (this.onRoom = resolve));
    if (this.failure) throw this.failure.error;
  }

  end(): Promise<void> {
    return this.until(() => this.draining === undefined);
  }

  private async drain(): Promise<void> {
    try {
      while (this.queue.length > 0) {
        await this.queue[0].result;
        const unready = this.queue.findIndex(({ isReady }) => !isReady);
        const ready = this.queue.splice(0, unready < 0 ? this.queue.length : unready);
        await this.write(await Promise.all(ready.map(({ result }) => result)));
        this.onRoom?.();
      }
      this.draining = undefined;
    } catch (error) {
      this.failure = { error };
    }
    this.onRoom?.();
  }
}
