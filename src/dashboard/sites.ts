import { isMachineTranslated, type SuspectedSite } from '../records/suspected-site.js';
import type { ShownPair, Site, SiteList, Suspect } from './api.js';
import { flaggedHosts, lowest, type Entry } from './pair-store.js';

export const siteOrders = ['most', 'worst', 'best'] as const;

const MOST_PARTNERS = 5;
const KEYS: Record<(typeof siteOrders)[number], (site: Site) => number> = {
  most: ({ pairs }) => -pairs,
  worst: ({ meanScore = Infinity }) => meanScore,
  best: ({ meanScore = -Infinity }) => -meanScore,
};

/**
 * A pair counts for the site of each side, and once if both are of one site. As machine translation it counts only for
 * a suspect, from the suspect's first pair on, and never for the outlet that was copied.
 */
export function sitesOf(
  entries: readonly Entry[],
  isWrong: (pair: ShownPair) => boolean,
  suspects: ReadonlySet<string>,
): Site[] {
  const sites = new Map<string, Site & { scored: number }>();
  for (const { pair, hosts } of entries) {
    const [wrong, flagged] = [isWrong(pair), flaggedHosts(pair)];
    for (const host of hosts) {
      if (!sites.has(host)) sites.set(host, { host, pairs: 0, wrong: 0, machineTranslated: 0, scored: 0 });
      const site = sites.get(host)!;
      site.pairs++;
      if (wrong) site.wrong++;
      if (suspects.has(host) || flagged.includes(host) || (hosts.length === 1 && isMachineTranslated(pair)))
        site.machineTranslated++;
      const { meanScore = 0 } = site;
      if (pair.score !== undefined) site.meanScore = meanScore + (pair.score - meanScore) / ++site.scored;
    }
  }
  return [...sites.values()];
}

/** Only a log has the `evidence`. A file has the flags of its pairs. */
export function listSuspects(
  entries: readonly Entry[],
  hosts: ReadonlySet<string>,
  evidence: SuspectedSite[],
): Suspect[] {
  const found = new Map([...hosts].map((host) => [host, { pairs: 0, partners: new Map<string, number>() }]));
  for (const entry of entries) {
    for (const host of entry.hosts) {
      const suspect = found.get(host);
      if (!suspect) continue;
      suspect.pairs++;
      const other = entry.hosts.find((one) => one !== host);
      if (other) suspect.partners.set(other, (suspect.partners.get(other) ?? 0) + 1);
    }
  }
  return Array.from(found, ([host, { pairs, partners }]) => ({
    ...{ host, pairs, evidence: evidence.find((site) => site.host === host) },
    partners: lowest([...partners.keys()], MOST_PARTNERS, (other) => -partners.get(other)!),
  })).sort((a, b) => b.pairs - a.pairs);
}

export function listSites(
  sites: Site[],
  search: string,
  order: keyof typeof KEYS,
  limit: number,
): Omit<SiteList, 'suspects'> {
  const found = sites.filter(({ host }) => host.includes(search.trim().toLowerCase()));
  return { total: found.length, rows: lowest(found, limit, KEYS[order]) };
}
