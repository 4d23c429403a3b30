import type { NewRecord } from '../../log/log.js';
import type { Stream } from '../../log/stream.js';
import type { DocumentKind, InputDocument } from '../../records/document.js';

export const inputTopics: Record<DocumentKind, string> = { article: 'news', post: 'posts', page: 'pages' };

/** A record for the input topic of the document's kind. We write one partition, since order is part of the input. */
export function inputRecord(stream: Stream, document: InputDocument, fields?: Partial<NewRecord>): Promise<NewRecord> {
  return stream.encode(inputTopics[document.kind ?? 'article'], document, { key: keyOf(document.id), ...fields });
}

/** An id can be a URL of any length; a key must leave room for the value. */
export function keyOf(id: string | undefined): string | undefined {
  return id?.slice(0, 1000).toWellFormed();
}
