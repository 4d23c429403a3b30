import type { Tally } from '../records/tally.js';
import type { SourceHealth } from '../sources/live/source.js';
import { languageName } from '../text/language-tag.js';
import type { FeedStatus } from './api.js';

/** Names the first step of the funnel that has passed nothing on, and what would move it. */
export function waitingFor(tally: Tally, { logFlags, hasSources, models }: LiveFacts): string {
  const languages = [...new Set(models.flatMap((model) => model.languages.split('-')))].map(
    (code) => languageName(code) ?? code,
  );
  const inLanguages = languages.length > 0 ? ` in ${new Intl.ListFormat('en').format(languages)}` : '';
  if (tally.kept) return 'Reading the latest pairs from the log.';
  if (tally.sentences || tally.fragments) return 'Waiting for a pair that passes cleaning and is no duplicate.';
  if (tally['document-pairs'])
    return 'Waiting for parallel text. Documents were paired, but none of it was in them yet.';
  if (tally.documents) {
    return `Waiting for two documents${inLanguages} that tell the same story. A match may wait a while for a better one.`;
  }
  const remedy = hasSources
    ? 'The live sources have sent none yet.'
    : `Send some with:\nparamine ingest FILE ${logFlags}`;
  return `Waiting for documents${inLanguages}. ${remedy}`;
}

const SOURCES_NAMED = 3;

export function sourceWarnings(sources: SourceHealth[]): string[] {
  const failing = sources.filter(({ state }) => state === 'failing');
  const named = failing
    .slice(0, SOURCES_NAMED)
    .map(({ name, lastError }) => `${name} is failing: ${lastError?.message}.`);
  const more = failing.length - named.length;
  return more > 0 ? [...named, `${more} more of the sources fail too; "paramine status" lists them.`] : named;
}

export interface LiveFacts {
  /** The state folder or the brokers. */
  name: string;
  /** The flags that name the log to `ingest`. */
  logFlags: string;
  hasSources: boolean;
  isReview?: boolean;
  models: FeedStatus['models'];
}
