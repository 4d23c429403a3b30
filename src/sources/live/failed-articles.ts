import type { Fault } from './source.js';

const DEGRADED_AFTER = 3;
const FAILING_AFTER = 20;

/** How many of a feed's articles have failed in a row, and the last one's fault. */
export interface FailedArticles {
  failures: number;
  fault: Fault;
}

export const OPTED_OUT = 'opted-out';

/** `hasNone` says that the feed has given no item, and has none waiting. */
export function faultOfArticles(articles: FailedArticles | undefined, hasNone: boolean): Fault | undefined {
  if (!articles || (articles.failures < DEGRADED_AFTER && !hasNone)) return undefined;
  const message =
    articles.failures === 1
      ? `its article could not be had: ${articles.fault.message}`
      : `its last ${articles.failures} articles could not be had, such as ${articles.fault.message}`;
  return { cause: articles.fault.cause === OPTED_OUT ? OPTED_OUT : 'articles', message };
}

/** Whether a source that has no text of its own, and has given so many items, gives nothing now. */
export const giveNothing = (articles: FailedArticles | undefined, items: number): boolean =>
  (articles?.failures ?? 0) >= (items === 0 ? DEGRADED_AFTER : FAILING_AFTER);
