import { Parser } from 'htmlparser2';
import { pathRule, type PathRule, type Robots, verdictOf } from './robots.js';
import { optOutOfField, reservationIn } from './signals.js';

export const ROBOTS_PATH = '/robots.txt';
export const TDMREP_PATH = '/.well-known/tdmrep.json';
const RESERVATION = 'tdm-reservation';
const HEADERS = ['x-robots-tag', 'content-usage', 'content-signal'];

/** What a site's own files say of its addresses. */
export interface SiteRules {
  robots?: Robots['optOuts'];
  reservations?: PathRule[];
}

/** What came with one address. */
export interface Served {
  /** A repeated header has a line for each value. */
  header?(name: string): string | undefined;
  html?: string;
}

/** The rules of a tdmrep.json, in its own order: the first that matches counts. Anything else has none. */
export function reservationsIn(body: Buffer): PathRule[] {
  let rules: (Record<string, unknown> | null)[];
  try {
    rules = [JSON.parse(new TextDecoder().decode(body))].flat();
  } catch {
    return [];
  }
  return rules.flatMap((rule) => {
    const [location, isReserved] = [rule?.location, reservationIn(rule?.[RESERVATION])];
    if (typeof location !== 'string' || isReserved === undefined) return [];
    return pathRule(Buffer.from(location.replace(/^(https?:\/\/[^/]*)?\/?/, '/')).toString('latin1'), isReserved);
  });
}

function metaTagsOf(html: string): [name: string, content: string][] {
  const tags: [string, string][] = [];
  if (!/tdm-reservation|noai|content-(usage|signal)/i.test(html)) return tags;
  new Parser({
    onopentag(tag, { name, property, 'http-equiv': header, content = '' }) {
      if (tag === 'meta') tags.push([(name ?? property ?? header ?? '').trim().toLowerCase(), content]);
    },
  }).end(html);
  return tags;
}

/**
 * The signal by which a web resource is opted out. Any refusal counts, but in TDMRep the meta tag supersedes the header,
 * and the header tdmrep.json, so a page may lift its site's reservation.
 */
export function optOutOf(
  url: URL,
  site: SiteRules,
  { header, html = '' }: Served = {},
  agent?: string,
): string | undefined {
  const tags = metaTagsOf(html);
  const isReserved =
    reservationIn(tags.flatMap(([name, content]) => (name === RESERVATION ? content : []))) ??
    reservationIn(header?.(RESERVATION)) ??
    verdictOf(site.reservations ?? [], url);
  if (isReserved) return RESERVATION;
  const fields = [...HEADERS.map((name) => [name, header?.(name) ?? '']), ...tags];
  const signal = fields.map(([name, value]) => optOutOfField(name, value, agent)).find(Boolean);
  return signal ?? site.robots?.find(([, rules]) => verdictOf(rules, url))?.[0];
}
