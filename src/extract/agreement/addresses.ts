import { textOf } from '../../model/compare/analyze.js';
import { both, otherSide, SIDES } from '../../model/model.js';
import { hostName } from '../../text/hosts.js';
import { languageInUrl, neutralUrls } from '../../text/url-language.js';
import type { LinkedRegion } from '../classifier/links.js';
import type { SpanPair } from '../fragments/fragment.js';

const MAY_HOLD_ADDRESS = /\w\.[a-z]{2}/i;
/** A bare domain ends in lower case, or is all in capitals: "ended.The" is a lost space. */
const ADDRESS =
  /(?<![\w.+-])(?:[\w.+-]+@|https?:\/\/)?(?:(?:[A-Za-z\d][\w-]*\.)+[a-z]{2,}|(?:[A-Z\d][A-Z\d-]+\.)+[A-Z]{2,})(?![\w\u00c0-\u024f])(?:\/[\w\u00c0-\u024f%~/?=&#.+-]*)?/g;
const IS_EXPLICIT = /@|^https?:|^www\./i;
/** Abbreviations such as "p.ej" and "EE.UU" have no part as long as a site's name. */
const HAS_NAME = /[\w-]{3}\./;
/** A shortened link is a new one in every post, whatever it leads to. */
const SHORTENED = /^(?:https?:\/\/)?[\w.]{4,15}\/(?=\w*[A-Z\d])\w{5,12}$/;

/** The URLs, domains and mail addresses of a text. */
export function addressesIn(text: string): string[] {
  if (!MAY_HOLD_ADDRESS.test(text)) return [];
  return (text.match(ADDRESS) ?? [])
    .map((address) => address.replace(/^[.+-]+|[./?]+$/g, ''))
    .filter((address) => HAS_NAME.test(address) || address.includes('/') || address.includes('@'));
}

/** Whether two addresses are one, or one site's versions of a page in the two languages. */
function isSameAddress(addresses: [string, string], languages: [string, string]): boolean {
  if (addresses.some((address) => /^[^/]*@/.test(address)))
    return addresses[0].toLowerCase() === addresses[1].toLowerCase();
  const hosts = both((side) => hostName(addresses[side]) ?? '');
  // Another country's domain is another shop, though ".es" is also a language.
  if (hosts[0].split('.').at(-1) !== hosts[1].split('.').at(-1)) return false;
  const meet = (urls: [string, string]): boolean => {
    const [ours, theirs] = both((side) => neutralUrls(urls[side], languages[side]));
    return ours.some((url) => theirs.includes(url));
  };
  // Beside a language's marker the rest of a path is often translated too.
  const isMarked = SIDES.some((side) =>
    languageInUrl(addresses[side].replace(/\.[a-z]+(?=\/|$)/i, ''), languages[side]),
  );
  return meet(addresses) || (meet(hosts) && (isMarked || addresses.every((address) => SHORTENED.test(address))));
}

/** Whether each side has an address that the other lacks, or one has a URL or a mail address that the other lacks. */
export function addressesDiffer({ bitext, words }: LinkedRegion, spans: SpanPair): boolean {
  const texts = both((side) => textOf(words[side].text, spans[side]));
  const all = both((side) => addressesIn(texts[side]));
  if (all[0].length + all[1].length === 0) return false;
  const languages = both((side) => bitext.languageOf(side));
  const lone = both((side) =>
    all[side].filter(
      (own) =>
        !all[otherSide(side)].some((other) => isSameAddress(side === 0 ? [own, other] : [other, own], languages)) &&
        // Tokenised text has spaces inside its addresses.
        (all[otherSide(side)].length > 0 || !texts[otherSide(side)].replaceAll(' ', '').includes(own)),
    ),
  );
  return (
    lone.every((addresses) => addresses.length > 0) ||
    lone.flat().some((address) => IS_EXPLICIT.test(address) && !SHORTENED.test(address))
  );
}
