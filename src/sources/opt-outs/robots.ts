import { refusesTraining } from './signals.js';

/** RFC 9309, 2.5, asks for at least 500 KiB to be parsed. The rules within the limit hold, however long the file is. */
export const ROBOTS_BYTES = 2 << 20;
const MOST_SITEMAPS = 200;
const PREFERENCES = ['content-usage', 'content-signal'];

/** The crawler's name in a User-Agent header or line (2.2.1): `Paramine` in `Paramine/1.0 (desk@news.example)`. */
export function productTokenOf(userAgent: string): string {
  const [, token = ''] = /\bcompatible; *([\w-]+)/i.exec(userAgent) ?? /^\s*(\*(?!\S)|[\w-]+)/.exec(userAgent) ?? [];
  return token.toLowerCase();
}

/**
 * One spelling for a path and for a rule (2.2.2), of text that has one character a byte: unreserved characters bare and
 * all others percent-encoded, but for the delimiters, whose two forms mean different things. In a query a slash is data.
 */
function canonical(bytes: string): string {
  const spelt = bytes.replace(/%([\da-f]{2})|[^\w.~/?=&-]/gi, (found, hex?: string) => {
    const code = hex ? parseInt(hex, 16) : found.charCodeAt(0);
    const character = String.fromCharCode(code);
    return /[\w.~-]/.test(character) ? character : `%${code.toString(16).toUpperCase().padStart(2, '0')}`;
  });
  return spelt.replace(/\?.*/, (query) => query.replaceAll('%2F', '/'));
}

/** What a publisher says of the addresses that match a pattern. */
export interface PathRule {
  pattern: string;
  says: boolean;
}

/** `*` and a last `$` are a rule's own signs; in an address they are matched by `%2A` and `%24` (2.2.3). */
export function pathRule(bytes: string, says: boolean): PathRule {
  const end = bytes.endsWith('$') ? '$' : '';
  const pieces = bytes.slice(0, bytes.length - end.length).split(/\*+/);
  return { pattern: pieces.map(canonical).join('*') + end, says };
}

/** What the first rule that matches says. */
export function verdictOf(rules: readonly PathRule[], { pathname, search }: URL): boolean | undefined {
  const path = `${canonical(pathname + search)}$`;
  return rules.find(({ pattern }) => {
    const [first, ...rest] = pattern.split('*');
    let end = first.length;
    return (
      path.startsWith(first) &&
      rest.every((piece) => {
        const at = path.indexOf(piece, end);
        end = at + piece.length;
        return at >= 0;
      })
    );
  })?.says;
}

type Line = [key: string, value: string];

/** The lines of the groups that name the crawler, or else of those for all (2.2.1); and those that belong to no group. */
function linesFor(body: Buffer, token: string): { grouped: Line[]; loose: Line[] } {
  const lines = body
    .toString('latin1', 0, ROBOTS_BYTES)
    .replace(/^\xef\xbb\xbf/, '')
    .split(/\r\n?|\n/);
  // Cut short, "Allow: /news/free" would allow all of /news.
  if (body.length > ROBOTS_BYTES) lines.pop();
  const loose: Line[] = [];
  const byAgent = new Map<string, Line[]>();
  let [group, isNaming] = [new Set([loose]), false];
  for (const line of lines) {
    const [, name = '', rest = ''] = /^[ \t]*([a-z-]+)[ \t]*:([^#]*)/i.exec(line) ?? [];
    // Not `trim`, which would take the byte A0 off the end of "à".
    const [key, value] = [name.toLowerCase(), /[^ \t](.*[^ \t])?/.exec(rest)?.[0] ?? ''];
    if (key === 'sitemap') loose.push([key, value]);
    else if (key === 'user-agent') {
      if (!isNaming) [group, isNaming] = [new Set(), true];
      const agent = productTokenOf(value);
      if (agent === token || agent === '*') group.add(byAgent.set(agent, byAgent.get(agent) ?? []).get(agent)!);
    } else if (['allow', 'disallow', 'crawl-delay', ...PREFERENCES].includes(key)) {
      isNaming = false;
      for (const kept of group) kept.push([key, value]);
    }
  }
  return { grouped: byAgent.get(token) ?? byAgent.get('*') ?? [], loose };
}

const valuesOf = (lines: Line[], key: string): string[] => lines.flatMap((line) => (line[0] === key ? line[1] : []));

/** The longest pattern wins, and of two as long the one that says yes: to fetching, or to an opt-out. */
const byPriority = (rules: PathRule[]): PathRule[] =>
  rules.sort((a, b) => b.pattern.length - a.pattern.length || Number(b.says) - Number(a.says));

/** What one site's robots.txt (RFC 9309) says to one crawler: what it may fetch, and what it may not train on. */
export class Robots {
  readonly sitemaps: string[];
  readonly crawlDelayMs: number;
  /** The rules of each signal that opts some path out. */
  readonly optOuts: [signal: string, rules: PathRule[]][];
  readonly #allowed: PathRule[];

  constructor(body: Buffer, userAgent: string) {
    const { grouped, loose } = linesFor(body, productTokenOf(userAgent));
    const sitemaps = valuesOf(loose, 'sitemap').slice(0, MOST_SITEMAPS);
    this.sitemaps = sitemaps.map((value) => Buffer.from(value, 'latin1').toString());
    this.crawlDelayMs = (valuesOf(grouped, 'crawl-delay').map(Number).findLast(Number.isFinite) ?? 0) * 1000;
    const access = grouped.filter(([key, value]) => key.endsWith('allow') && value);
    this.#allowed = byPriority(access.map(([key, value]) => pathRule(value, key === 'allow')));
    // Publishers also put a preference above the first group, for every crawler.
    this.optOuts = PREFERENCES.flatMap((signal): Robots['optOuts'] => {
      const [own, general] = [valuesOf(grouped, signal), valuesOf(loose, signal)];
      const rules = (own.length > 0 ? own : general).map((value) => {
        const path = /^\/[^ \t]*/.exec(value)?.[0] ?? '';
        return pathRule(path, refusesTraining(value.slice(path.length)));
      });
      return rules.some(({ says }) => says) ? [[signal, byPriority(rules)]] : [];
    });
  }

  allows(url: URL): boolean {
    return verdictOf(this.#allowed, url) ?? true;
  }
}
