import type { Fault } from './source.js';

const DEGRADED_AFTER = 3;
const FAILING_AFTER = 20;

/** How many of a feed's articles have failed in a row, and the last one's fault. */
export interface FailedArticles {
  failures: number;
  fault: Fault;
}

export function faultOfArticles(articles: FailedArticles | undefined): Fault | undefined {
  if (!articles || articles.failures < DEGRADED_AFTER) return undefined;
  const message = `its last ${articles.failures} articles could not be had, such as ${articles.fault.message}`;
  return { cause: 'articles', message };
}

/** Whether a source that has no text of its own, and has given so many items, gives nothing now. */
export const giveNothing = (articles: FailedArticles | undefined, items: number): boolean =>
  (articles?.failures ?? 0) >= (items === 0 ? DEGRADED_AFTER : FAILING_AFTER);
