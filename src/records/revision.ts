import type { Document } from './document.js';

/** What a document says from now on. Its pairs that quote anything else are withdrawn. */
export interface Revision {
  doc: string;
  /** Without it, the document in every language. */
  lang?: string;
  text: string;
}

/** It travels in a record's header. A pair from beyond this is withdrawn, and restored when it is mined again. */
const MOST_CHARACTERS = 100_000;

/** Nothing, unless the document has come in the place of an earlier version. */
export function revisionIn({ id, lang, title = '', text, meta }: Document): Revision | undefined {
  return meta?.revised ? { doc: id, lang, text: `${title}\n${text}`.slice(0, MOST_CHARACTERS) } : undefined;
}

/** A pair that has gone out no longer stands; or it does again, and goes out once more. */
export interface Withdrawal {
  /** The pair's id. */
  id: string;
  reason: 'withdrawn' | 'restored';
}

/** Keeps a set of the ids of the withdrawn pairs up to date. */
export function noteWithdrawal(withdrawn: Set<string>, { id, reason }: Withdrawal): void {
  if (reason === 'withdrawn') withdrawn.add(id);
  else withdrawn.delete(id);
}
