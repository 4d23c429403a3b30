import { isIP } from 'node:net';

/** Labels under which a country registers anybody's name, as in `clarin.com.ar`. */
const OPEN_REGISTRY = /^(?:com?|org?|net?|edu|ac|web|info)$/;
/** Labels under which every name is the state's, as in `army.gov.lk` and `nasa.gov`. */
const STATE_REGISTRY = /^(?:gov?|gob|gouv|govt|gv|gub|gc|mil)$/;
/** A shorter name stands inside others by chance. */
const SHORTEST_SHARED_NAME = 4;

/** The name by which a host's owner is known: `bbc` for both `news.bbc.co.uk` and `bbc.com`. */
export function ownerOf(host: string): string {
  const [top, second, third] = host.split('.').reverse();
  if (second === undefined || isIP(host)) return host;
  if (top.length > 2) return STATE_REGISTRY.test(top) ? '.gov' : second.replaceAll('-', '');
  if (STATE_REGISTRY.test(second)) return `.gov.${top}`;
  return (third !== undefined && OPEN_REGISTRY.test(second) ? third : second).replaceAll('-', '');
}

/** Whether two hosts look like editions of one outlet, as `independent.co.uk` and `independentespanol.com` do. */
export function areRelated(a: string, b: string): boolean {
  const [short, long] = [ownerOf(a), ownerOf(b)].sort((one, other) => one.length - other.length);
  if (short === long) return true;
  const isName = short.length >= SHORTEST_SHARED_NAME && !short.includes('.');
  return isName && (long.startsWith(short) || long.endsWith(short));
}

/** One host for each owner, the first that is given. */
export function unrelatedAmong(hosts: readonly string[]): string[] {
  const kept: string[] = [];
  for (const host of hosts) if (!kept.some((other) => areRelated(host, other))) kept.push(host);
  return kept;
}
