import { isIP } from 'node:net';

const SCHEME = /^[a-z][a-z\d+.-]*:\/\//i;
/** Posts are named by addresses such as `at://did:plc:…`, which have no site in them. */
const WEB_ADDRESS = /^(?:https?:)?\/\//i;
const HOST = /^[a-z\d_-]+(?:\.[a-z\d_-]+)*$|^\[[\da-f:.]+\]$/;

/**
 * A host as it is compared: lower case, in Punycode, with no port, trailing dot or leading `www.`. It takes a bare name,
 * `*.name` or a whole URL, and gives nothing for what is none of these.
 */
export function hostName(written: string): string | undefined {
  const bare = written
    .trim()
    .replace(SCHEME, '')
    .replace(/^\/\/|^\*?\./, '');
  const address = `http://${isIP(bare) === 6 ? `[${bare}]` : bare}`;
  if (!URL.canParse(address)) return undefined;
  const host = new URL(address).hostname.replace(/\.$/, '').replace(/^www\.(?=.+\.)/, '');
  return HOST.test(host) ? host : undefined;
}

/** A document, or one side of a pair. A crawled page may have its address only as its id. */
export interface Hosted {
  url?: string;
  id?: string;
  doc?: string;
}

/** Sites to leave out, each with its subdomains. */
export class HostList {
  private readonly hosts: ReadonlySet<string>;

  constructor(hosts: Iterable<string> = []) {
    this.hosts = new Set([...hosts].flatMap((host) => hostName(host) ?? []));
  }

  get size(): number {
    return this.hosts.size;
  }

  holds({ url, id, doc = id }: Hosted): boolean {
    if (this.hosts.size === 0) return false;
    return this.holdsAddress(url) || (doc !== undefined && WEB_ADDRESS.test(doc) && this.holdsAddress(doc));
  }

  holdsEitherSide({ source, target }: { source: Hosted; target: Hosted }): boolean {
    return this.holds(source) || this.holds(target);
  }

  private holdsAddress(address: string | undefined): boolean {
    for (let host = address && hostName(address); host; host = host.replace(/^[^.]*\.?/, '')) {
      if (this.hosts.has(host)) return true;
    }
    return false;
  }
}

const lists = new WeakMap<readonly string[], HostList>();
const NONE = new HostList();

/** The list for the hosts of some settings, built once however often it is asked for. */
export function hostListOf(hosts: readonly string[] | undefined): HostList {
  if (!hosts?.length) return NONE;
  if (!lists.has(hosts)) lists.set(hosts, new HostList(hosts));
  return lists.get(hosts)!;
}

/** The host that published a side. A crawled article may have its address only as its id. */
export function siteOf({ url, doc }: { url?: string; doc: string }): string | undefined {
  const address = url ?? doc;
  return /^https?:\/\//i.test(address) ? hostName(address) : undefined;
}
