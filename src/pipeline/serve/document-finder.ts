import type { LogRecord } from '../../log/log.js';
import type { Stream } from '../../log/stream.js';
import type { Document } from '../../records/document.js';
import { noteOf, type DocumentNote } from '../run/headers.js';
import { keyOf } from '../run/inputs.js';

const topic = 'documents';
const remembered = 200_000;

/** Finds the documents behind a mined pair among the latest of `documents`. It reads nothing until first asked. */
export class DocumentFinder {
  private readonly offsets = new Map<string, number>();
  private indexedTo = 0;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly stream: Stream) {}

  /** Its latest version; undefined once it is too old. */
  find(lang: string, id: string): Promise<Document | undefined> {
    const found = this.turn.then(() => this.read(`${lang} ${keyOf(id)}`));
    this.turn = found.catch(() => {});
    return found;
  }

  private async read(name: string): Promise<Document | undefined> {
    const { log } = this.stream;
    const [{ end }] = await log.ranges(topic);
    const reader = log.reader(topic, 0);
    try {
      for (this.indexedTo = Math.max(this.indexedTo, end - remembered); this.indexedTo < end;) {
        const { records, next } = await reader.read(this.indexedTo, 0);
        for (const record of records) this.remember(record);
        this.indexedTo = next;
      }
      for (const [old, offset] of this.offsets) {
        if (offset >= end - remembered) break;
        this.offsets.delete(old);
      }
      const offset = this.offsets.get(name);
      const record = offset === undefined ? undefined : (await reader.read(offset, 0)).records[0];
      return record && record.offset === offset ? await this.stream.decode<Document>(record) : undefined;
    } finally {
      reader.close();
    }
  }

  private remember(record: LogRecord): void {
    const name = `${noteOf<DocumentNote>(record).lang} ${record.key}`;
    this.offsets.delete(name);
    if (record.value !== null) this.offsets.set(name, record.offset);
  }
}
