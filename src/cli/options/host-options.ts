import { type Command, InvalidArgumentError } from 'commander';
import { hostName } from '../../text/hosts.js';
import { repeated } from './flag-values.js';

export interface HostFlags {
  excludeHost?: string[];
  excludeHostFile?: string[];
}

/** No top-level domain is spelled so. */
const FILE_NAME = /^(?:@|\.{0,2}\/(?!\/))|^[^:]*\.(?:txt|csv|tsv|lst|list|gz)$/i;

function hosts(value: string, before: string[] = []): string[] {
  if (FILE_NAME.test(value))
    throw new InvalidArgumentError('It looks like a file. Give a file of hosts with --exclude-host-file.');
  // The path of a URL may hold commas of its own.
  const found = value.split(/,(?=\s*https?:\/\/)|(?<!\/.*),/i).map(hostName);
  if (found.every((host) => host !== undefined)) return [...new Set([...before, ...found])];
  throw new InvalidArgumentError('Give a host such as example.com, or any URL on it.');
}

export function addHostOptions(command: Command): Command {
  return command
    .option('--exclude-host <host>', 'leave out this site and its subdomains; may be repeated', hosts)
    .option('--exclude-host-file <file>', 'the same for each host in this file, one a line; may be repeated', repeated);
}

type Exclusions = HostFlags & { exclude?: string[] };

/** Hosts and test sets add up across the config file, the environment and the flags, so that naming one more lets none back in. */
export function joinedExclusions(below: Exclusions, above: Exclusions): Exclusions {
  const keys = (['exclude', 'excludeHost', 'excludeHostFile'] as const).filter((key) => below[key] && above[key]);
  return Object.fromEntries(keys.map((key) => [key, [...below[key]!, ...above[key]!]]));
}

/** The hosts of both flags, sorted and as `hostName` writes them. */
export async function excludedHostsOf({ excludeHost = [], excludeHostFile = [] }: HostFlags): Promise<string[]> {
  const all = new Set(excludeHost);
  for (const path of excludeHostFile) {
    const { readHostFile } = await import('../../sources/host-file.js');
    for (const host of await readHostFile(path)) all.add(host);
  }
  return [...all].sort();
}
