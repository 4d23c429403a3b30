import { LEAST_DOCUMENTS } from '../../pipeline/language-pairs.js';
import type { LanguagePairReport } from '../../pipeline/status/report.js';
import type { Tally } from '../../records/tally.js';
import { formatCount } from '../../text/format-count.js';
import { named, someOf } from '../status/words.js';
import { table } from './count-table.js';

const MOST_LANGUAGES = 20;

export function languagePairLines(rows: readonly LanguagePairReport[]): string[] {
  const cells = rows.map(({ languages, documents, documentPairs, kept, model }) => [
    languages,
    documents.map(formatCount).join(' + '),
    formatCount(documentPairs),
    formatCount(kept),
    model,
  ]);
  return rows.length > 0
    ? table([['languages', 'documents', 'document pairs', 'kept', 'model'], ...cells], [1, 2, 3])
    : [];
}

/** The languages that a pattern has not taken up, with their documents. */
export function passedOverLines(documents: Tally): string[] {
  const counts = Object.entries(documents).sort(([, a], [, b]) => b - a);
  const listed = someOf(
    counts.map(([lang, count]) => `${formatCount(count)} in ${named(lang)}`),
    MOST_LANGUAGES,
  );
  return counts.length > 0
    ? [
        `Passed over, for want of ${LEAST_DOCUMENTS} documents that are surely in the language: ${listed}. Name a pair in --langs to mine it.`,
      ]
    : [];
}
