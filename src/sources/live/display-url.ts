import { publicFeedAddress } from '../../text/addresses.js';

/** An address fit for a log. */
export function displayUrl(url: string): string {
  const isWeb = /^(http|ws)s?:/i.test(url) && URL.canParse(url);
  return (isWeb ? publicFeedAddress(new URL(url).href.replace(/#.*/, '')) : url.replace(/\?.*/s, '')).slice(0, 200);
}

/** Addresses that differ only in what is hidden are numbered, in the order that they are listed. */
export function distinctName(shown: string, taken: ReadonlySet<string>): string {
  let name = shown;
  for (let number = 2; taken.has(name); number++) name = `${shown} (${number})`;
  return name;
}
