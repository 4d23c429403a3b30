import type { SuspectedSite } from '../../records/suspected-site.js';
import { counted, someOf, span } from '../status/words.js';

const MOST_OUTLETS = 4;

function linesOf(site: SuspectedSite): string[] {
  const { host, articles, translations, delayMinutes, translatedOutlets, followedOutlets, firsts, example } = site;
  const delay = span(delayMinutes * 60_000);
  return [
    `  ${host}: ${translations} of ${counted(articles, 'article')} translated whole, ${delay} after ${someOf(translatedOutlets, MOST_OUTLETS)}`,
    ...(followedOutlets.length > 0
      ? [`    also followed ${someOf(followedOutlets, MOST_OUTLETS)}; came first in ${firsts}`]
      : []),
    `    such as ${example.url}`,
    `    from    ${example.original}`,
  ];
}

/** The suspected sites with their evidence, as lines for a terminal; none if there is no such site. */
export function suspectLines(sites: readonly SuspectedSite[], most = Infinity): string[] {
  if (sites.length === 0) return [];
  const lines = [
    'Suspected of republishing in machine translation (--no-exclude-machine-translated keeps their pairs):',
    ...sites.slice(0, most).flatMap(linesOf),
    ...(sites.length > most ? [`  and ${counted(sites.length - most, 'other site')}`] : []),
  ];
  // The addresses are the input's own.
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' '));
}
