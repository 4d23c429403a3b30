import type { LogRecord } from '../../log/log.js';
import type { Document } from '../../records/document.js';
import { keptTokensOf, withTokens } from '../../text/document-tokens.js';

/** The packed tokens of a record's documents, in base64 and parted by a space. A reader without them makes them again. */
const header = 'paramine.tokens';
/** A header cannot be split as a value can, so a very long document goes without. */
const MOST_BYTES = 32 << 10;

export function tokensHeader(documents: readonly Document[]): Record<string, string> {
  const packed = documents.map((document) => {
    const tokens = keptTokensOf(document);
    if (!tokens || tokens.length > MOST_BYTES) return '';
    return Buffer.from(tokens.buffer, tokens.byteOffset, tokens.length).toString('base64');
  });
  return packed.some(Boolean) ? { [header]: packed.join(' ') } : {};
}

export function takeTokens({ headers }: LogRecord, documents: readonly Document[]): void {
  for (const [at, packed] of (headers[header]?.split(' ') ?? []).entries())
    if (packed && documents[at]) withTokens(documents[at], new Uint8Array(Buffer.from(packed, 'base64')));
}
