import type { Document } from './document.js';
import type { PairSide } from './pairs.js';

/** The keys of a document's `meta` in which the readers and the stages leave notes for each other. */
export const PIPELINE_NOTES: ReadonlySet<string> = new Set([
  ...['alternates', 'claimedLanguage', 'crawledAt', 'dateOrder', 'defaultUrl', 'deleted', 'license'],
  ...['machineTranslated', 'mayBeArticle', 'optOut', 'pairedByAddress', 'repeatedText', 'repeatedTitle'],
  ...['revised', 'span', 'structure', 'truncated', 'updatedAt', 'urls'],
]);

const SECRET_KEY =
  /token(?!s|i[sz])|secret|passw|passphrase|credential|signature|cookie|session|bearer|authori[sz]ation|(api|access|auth|private|licen[sc]e|client|app|user)[\W_]?key|(^|[\W_])(auth|key|pass|pwd|sig|jwt)($|[\W_])/i;
/** It is repeated in every pair, and a longer value is a text of the document that no rule has seen. */
const LONGEST_VALUE = 300;
const MOST_KEYS = 32;

/** What a document hands on to its pairs: its licence, and the user's own facts about it. */
export function provenanceOf({ meta }: Document, shown: (value: string) => string): Pick<PairSide, 'license' | 'meta'> {
  if (!meta) return {};
  const own = Object.entries(meta)
    .filter(([key, value]) => !PIPELINE_NOTES.has(key) && !SECRET_KEY.test(key) && typeof value === 'string')
    .filter(([key, value]) => Math.max(key.length, value.length) <= LONGEST_VALUE)
    .slice(0, MOST_KEYS);
  const license = typeof meta.license === 'string' && shown(meta.license.trim()).slice(0, LONGEST_VALUE);
  return {
    ...(license && { license }),
    ...(own.length > 0 && { meta: Object.fromEntries(own.map(([key, value]) => [key, shown(value)])) }),
  };
}
