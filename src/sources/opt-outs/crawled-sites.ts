import { Robots } from './robots.js';
import { OWN_AGENT } from './signals.js';
import { reservationsIn, ROBOTS_PATH, TDMREP_PATH, type SiteRules } from './web.js';

const MOST_REDIRECTS = 5;
const MOST_VERSIONS = 8;
const RULES_FILE = /\/(robots\.txt|tdmrep\.json)$/;

/** The opt-outs in a crawl's own copies of robots.txt and tdmrep.json. A file that was fetched twice counts in both versions. */
export class CrawledSites {
  /** By the file's address, for those that opt something out. */
  readonly #versions = new Map<string, SiteRules[]>();
  readonly #redirects = new Map<string, string>();
  readonly #targets = new Set<string>();
  /** Millions of sites have the same few rules. */
  readonly #distinct = new Map<string, SiteRules>();

  /** Whether an address is that of such a file, or one that such a file has moved to. */
  holdsRules(address: string): boolean {
    return RULES_FILE.test(address) || this.#targets.has(address);
  }

  addRedirect({ href }: URL, target: URL): void {
    this.#redirects.set(href, target.href);
    if (!RULES_FILE.test(target.href) && target.pathname !== '/') this.#targets.add(target.href);
  }

  /** Returns whether it has new opt-outs. */
  add({ href }: URL, body: Buffer): boolean {
    const reservations = reservationsIn(body);
    const robots = new Robots(body, OWN_AGENT).optOuts;
    if (robots.length === 0 && !reservations.some(({ says }) => says)) return false;
    const key = JSON.stringify([robots, reservations]);
    const rules = this.#distinct.get(key) ?? { robots, reservations };
    const versions = this.#versions.get(href) ?? [];
    if (versions.includes(rules)) return false;
    this.#distinct.set(key, rules);
    this.#versions.set(href, [...versions.slice(1 - MOST_VERSIONS), rules]);
    return true;
  }

  rulesOf({ origin }: URL): SiteRules[] {
    if (this.#versions.size === 0) return [];
    const found: SiteRules[] = [];
    for (const path of [TDMREP_PATH, ROBOTS_PATH]) {
      let href: string | undefined = origin + path;
      for (let hops = 0; href && hops <= MOST_REDIRECTS; hops++, href = this.#redirects.get(href))
        found.push(...(this.#versions.get(href) ?? []));
    }
    return found;
  }
}
