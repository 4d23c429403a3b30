import { Cursor, type Bell } from '../../log/cursor.js';
import type { Log, LogRecord, Loss, Position } from '../../log/log.js';

/** A task's cursors, by the names under which their positions are committed. */
export class TaskCursors {
  private readonly opened = new Map<string, Cursor>();

  constructor(
    private readonly log: Log,
    private readonly bell: Bell,
    /** Where each cursor starts when it is opened: where the last commit left it. */
    public starts: Record<string, Position>,
  ) {}

  get positions(): Record<string, Position> {
    return Object.fromEntries([...this.opened].map(([name, cursor]) => [name, cursor.position]));
  }

  get loading(): boolean {
    return [...this.opened.values()].some((cursor) => cursor.loading);
  }

  open(topic: string, partition: number, wanted?: (record: LogRecord) => boolean, label = ''): Cursor {
    const name = `${topic}/${partition}${label}`;
    const cursor = new Cursor(this.log, this.starts[name] ?? { topic, partition, offset: 0 }, this.bell, wanted);
    this.opened.set(name, cursor);
    return cursor;
  }

  /** Cursors opened from now on start these partitions afresh. Says whether there were any. */
  forget(isVoid: (position: Position) => boolean): boolean {
    const all = Object.entries(this.starts);
    this.starts = Object.fromEntries(all.filter(([, position]) => !isVoid(position)));
    return Object.keys(this.starts).length < all.length;
  }

  /** Those of the first cursor on each partition, since any others meet the same ones. */
  takeLosses(): Loss[] {
    const byPartition = new Map<string, Loss[]>();
    for (const cursor of this.opened.values()) {
      const [losses, { topic, partition }] = [cursor.takeLosses(), cursor.position];
      if (!byPartition.has(`${topic}/${partition}`)) byPartition.set(`${topic}/${partition}`, losses);
    }
    return [...byPartition.values()].flat();
  }

  close(): void {
    for (const cursor of this.opened.values()) cursor.close();
  }
}
