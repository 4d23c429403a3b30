import type { Fault, SourceHealth, LiveContext } from './source.js';

const LONGEST_MESSAGE = 300;

/** Keeps one source's record, and logs each change of its state or of its fault's cause, once. */
export class Health {
  readonly record: SourceHealth;

  constructor(
    key: string,
    readonly name: string,
    private readonly context: LiveContext,
  ) {
    name = this.name = this.#printable(name);
    this.record = (context.health ?? {})[key] ??= { name, state: 'untried', sinceMs: Date.now(), items: 0 };
    const { state, sinceMs, lastError } = Object.assign(this.record, { name });
    if (lastError) lastError.message = this.#printable(lastError.message);
    // A single run names these when it ends.
    if (!context.once && (state === 'failing' || state === 'degraded'))
      context.warn(`${name}: ${state} since ${new Date(sinceMs).toISOString()}: ${lastError?.message}`);
  }

  /** With a `fault`, it works only in part. */
  succeeded(nextTryMs?: number, fault?: Fault): void {
    this.record.lastSuccessMs = Date.now();
    if (fault) return this.degraded(fault, nextTryMs);
    const { state } = this.record;
    if (state === 'failing' || state === 'degraded') this.context.info?.(`${this.name}: it works again`);
    this.#enter('ok', nextTryMs);
  }

  degraded(fault: Fault, nextTryMs?: number): void {
    this.#fault('degraded', fault, nextTryMs, '');
  }

  failed(fault: Fault, nextTryMs?: number): void {
    const next = nextTryMs === undefined ? '' : `; trying again in ${Math.ceil((nextTryMs - Date.now()) / 1000)} s`;
    this.#fault('failing', fault, nextTryMs, next);
  }

  /** It was not asked, because its server wants a rest. That makes a failing source no better. */
  postponed(fault: Fault, nextTryMs: number): void {
    if (this.record.state === 'failing') this.record.nextTryMs = nextTryMs;
    else this.degraded(fault, nextTryMs);
  }

  /** An error that leaves the state as it is, such as one article's. */
  noted({ cause, message }: Fault): void {
    this.record.lastError = { cause, message: this.#printable(message), atMs: Date.now() };
  }

  took(items: number): void {
    if (items > 0) Object.assign(this.record, { items: this.record.items + items, lastItemMs: Date.now() });
  }

  #fault(state: SourceHealth['state'], fault: Fault, nextTryMs: number | undefined, next: string): void {
    if (state !== this.record.state || fault.cause !== this.record.lastError?.cause)
      this.context.warn(`${this.name}: ${this.#printable(fault.message)}${next}`);
    this.noted(fault);
    this.#enter(state, nextTryMs);
  }

  /** A server's own words may be in it, and it is shown on terminals. */
  #printable(text: string): string {
    return (this.context.secrets?.hide(text) ?? text).replace(/\p{Cc}+/gu, ' ').slice(0, LONGEST_MESSAGE);
  }

  #enter(state: SourceHealth['state'], nextTryMs: number | undefined): void {
    if (state !== this.record.state) this.record.sinceMs = Date.now();
    Object.assign(this.record, { state, nextTryMs: nextTryMs && Math.round(nextTryMs) });
  }
}
