import type { InputDocument } from '../../records/document.js';
import { baseLanguage } from '../../text/language-tag.js';
import { withoutGaps } from '../fields/document.js';
import { displayUrl } from './display-url.js';
import { FetchError } from './fetch-error.js';
import { type Address, webAddress } from './listings/listing.js';
import type { Waiting } from './seen-entries.js';
import { backoffMs } from './source.js';
import { Wait } from './wait.js';

const ATTEMPTS = 3;
/** With no text to fall back on, an entry is tried for longer, with waits that double. */
const ATTEMPTS_WITH_NO_TEXT = 10;
const LONGEST_BACKOFF_MS = 6 * 3_600_000;
/** However often its host asks for more time. */
const LONGEST_WAIT_MS = 3 * 86_400_000;

/** A feed's entry has; a sitemap's has not. */
export const hasText = ({ text, html }: InputDocument): boolean => (text ?? html) !== undefined;

export const mayWait = ({ sinceMs }: Waiting, error: unknown): boolean =>
  error instanceof FetchError && error.mayPass && Date.now() - sinceMs < LONGEST_WAIT_MS;

/** The least wait before another try at an article that has failed so often; undefined if it is given up. */
export function nextTry(waiting: Waiting, error: unknown, failures: number, pollMs: number): Wait | undefined {
  if (!mayWait(waiting, error) || failures >= (hasText(waiting.entry) ? ATTEMPTS : ATTEMPTS_WITH_NO_TEXT))
    return undefined;
  return new Wait(failures < ATTEMPTS ? 0 : backoffMs(pollMs, failures - ATTEMPTS, LONGEST_BACKOFF_MS));
}

export const isDue = ({ retryAtMs = 0, retrySetAtMs }: Waiting): boolean =>
  retrySetAtMs === retryAtMs || Wait.resume({ untilMs: retryAtMs, setAtMs: retrySetAtMs }).isOver;

/** What is kept of an opted-out document: enough to count it. */
export const withoutText = ({ id, url, publishedAt, meta }: InputDocument): InputDocument =>
  withoutGaps({ id, url, publishedAt, meta, text: '' });

/** An entry with no link of its own is named after its feed's address, in which anything may be a secret. */
function named(
  address: string | undefined,
  entry: InputDocument,
  feed: Address & { name: string },
): string | undefined {
  const [, start = '', fragment] = /^(https?:[^#]*)(.*)/s.exec(address ?? '') ?? [];
  const isFeeds = start && (start === webAddress(feed.url) || (!entry.url && fragment));
  return isFeeds && displayUrl(start) !== start ? feed.name + fragment : address;
}

/** An entry's document as it goes to the log: dated, and in the language that the config gives its feed. */
export function completed(
  entry: InputDocument,
  document: InputDocument,
  firstSeenAt: string,
  feed: Address & { name: string },
): InputDocument {
  const { lang, depth } = feed;
  // A sitemap may hold all of a site's languages, and a site may lead to feeds in each.
  const claimed = depth > 0 || !hasText(entry) ? (entry.meta?.claimedLanguage ?? document.meta?.claimedLanguage) : lang;
  return withoutGaps({
    ...document,
    id: named(document.id, entry, feed),
    url: named(document.url, entry, feed),
    lang: lang && claimed && baseLanguage(claimed) !== baseLanguage(lang) ? undefined : lang,
    publishedAt: document.publishedAt ?? (hasText(entry) ? undefined : entry.meta?.updatedAt) ?? firstSeenAt,
  });
}
