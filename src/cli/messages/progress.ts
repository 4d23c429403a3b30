import { formatCount } from '../../text/format-count.js';
/** Where progress is shown; `process.stderr` fits. */
export interface ProgressStream {
  write(text: string): unknown;
  isTTY?: boolean;
  columns?: number;
}

export interface ProgressOptions {
  /** How much work there is, in the unit given to `update`. Without it there is no share done and no time left. */
  total?: number;
  /** What `update` counts, such as `documents`. Leave it out to show the share alone, as suits bytes. */
  unit?: string;
  stream?: ProgressStream;
}

const TERMINAL_INTERVAL_MS = 200;
const LOG_INTERVAL_MS = 10_000;
const CLEAR_LINE = '\r\x1b[K';

export function formatDuration(durationMs: number): string {
  const seconds = Math.round(durationMs / 1000);
  if (seconds < 10) return `${(durationMs / 1000).toFixed(1)} s`;
  if (seconds < 60) return `${seconds} s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  return `${Math.floor(seconds / 3600)} h ${Math.floor((seconds % 3600) / 60)} min`;
}

/**
 * One line that is redrawn on a terminal, and a plain line every ten seconds elsewhere. It has no timer, so it works
 * inside a synchronous loop, never keeps the process alive, and says nothing about work that ends quickly.
 */
export class Progress {
  private readonly startedMs = Date.now();
  private readonly stream: ProgressStream;
  private shownMs = this.startedMs;
  private drawn = false;

  constructor(
    private readonly label: string,
    private readonly options: ProgressOptions = {},
  ) {
    this.stream = options.stream ?? process.stderr;
  }

  get total(): number | undefined {
    return this.options.total;
  }

  get elapsedMs(): number {
    return Date.now() - this.startedMs;
  }

  /** `done` is the work done so far. Cheap enough to call for every record. */
  update(done: number, detail?: string): void {
    const { isTTY, columns } = this.stream;
    if (Date.now() - this.shownMs < (isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS)) return;
    this.shownMs = Date.now();
    const line = this.describe(done, detail);
    this.stream.write(isTTY ? CLEAR_LINE + line.slice(0, (columns || 80) - 1) : `${line}\n`);
    this.drawn = Boolean(isTTY);
  }

  /** Prints a message that stays, without tearing the progress line. */
  note(message: string): void {
    this.finish();
    this.stream.write(`${message}\n`);
  }

  /** The same values, counted as they are taken. */
  *over<T>(values: Iterable<T>): Generator<T> {
    let done = 0;
    for (const value of values) yield (this.update(done++), value);
  }

  /** Takes the progress line off the terminal. */
  finish(): void {
    if (this.drawn) this.stream.write(CLEAR_LINE);
    this.drawn = false;
  }

  private describe(done: number, detail?: string): string {
    const { total, unit } = this.options;
    const share = total ? Math.min(1, done / total) : 0;
    // Readers run ahead of the work, so the whole may be counted before it is done.
    const parts = [
      total && `${Math.min(99, Math.floor(100 * share))}%`,
      (unit || !total) && `${formatCount(done)} ${unit ?? 'done'}`,
      detail,
      share > 0 && share < 1
        ? `${formatDuration((this.elapsedMs * (1 - share)) / share)} left`
        : formatDuration(this.elapsedMs),
    ];
    return `${this.label}: ${parts.filter(Boolean).join(', ')}`;
  }
}
