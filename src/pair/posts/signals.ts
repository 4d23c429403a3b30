import type { Document } from '../../records/document.js';
import { addressesIn, tagsIn } from '../../text/post-text.js';
import { neutralUrls } from '../../text/url-language.js';

/** What two posts may share besides their meaning (Smith 2013, chapter 1), by the sign that starts its keys. */
const signs = { sameAuthor: '~', sharedUrl: '/', sharedHashtag: '#', sharedMention: '@' } as const;
export type SharedSignals = Record<keyof typeof signs, number>;

const MOST_KEYS = 24;

const accountName = (author: string): string => author.trim().replace(/^@/, '').toLowerCase();

/** Gives each declared twin the name of its group's first account. */
export function twinNames(groups: readonly (readonly string[])[]): Map<string, string> {
  return new Map(
    groups.flatMap((group) => group.map((account) => [accountName(account), accountName(group[0])] as const)),
  );
}

/** A post's author, addresses, hashtags and mentions. An address counts with its language taken out too. */
export function signalKeys({ author, text, lang, meta }: Document, twins: Map<string, string>): string[] {
  const account = (name: string): string => twins.get(accountName(name)) ?? accountName(name);
  const addresses = [...(meta?.urls?.split(' ') ?? []), ...addressesIn(text)].slice(0, MOST_KEYS);
  const keys = [
    ...(author ? [signs.sameAuthor + account(author)] : []),
    ...addresses.flatMap((url) =>
      neutralUrls(url, lang)
        .slice(0, 2)
        .map((key) => signs.sharedUrl + key),
    ),
    ...tagsIn(text).map((tag) => (tag[0] === '@' ? `@${account(tag)}` : tag)),
  ];
  return [...new Set(keys)].slice(0, MOST_KEYS);
}

export function sharedSignals(keys: readonly string[], otherKeys: readonly string[]): SharedSignals {
  const shared = keys.filter((key) => otherKeys.includes(key));
  const entries = Object.entries(signs).map(([name, sign]) => [name, Number(shared.some((key) => key[0] === sign))]);
  return Object.fromEntries(entries) as SharedSignals;
}
