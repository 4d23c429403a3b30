import { textOf } from '../../model/compare/analyze.js';
import { both } from '../../model/model.js';
import { asciiDigits } from '../../text/normalize.js';
import { pattern } from '../../text/pattern.js';
import { tokenize } from '../../text/tokenize.js';
import { isWestern } from '../../text/western.js';
import type { LinkedRegion } from '../classifier/links.js';
import type { SpanPair } from '../fragments/fragment.js';
import { addressesIn } from './addresses.js';

/** A telephone number or a release's id. Thousands, dates and spans of years are grouped otherwise. */
const LONG_NUMBER =
  /(?<![\d.,])(?:\+ ?\d[\d ().-]{6,}\d|\(?0\d{1,4}\)?[ -]\d[\d -]{4,}\d|\(?\d{3}\)?[ .-]\d{3}[.-]\d{4}|\d{3,4}-\d{3,4}-\d{3,4}|\d{7,}(?<!000))(?![.,]?\d)/g;
const HANDLE = /(?<!\w)@\w{2,}/g;
/** These names are written alike in most languages. */
const NETWORK = '\\b(?:Facebook|Twitter|Instagram|YouTube|Telegram|WhatsApp|TikTok|LinkedIn|Google News)\\b';
const NETWORKS = new RegExp(NETWORK, 'gi');
/** A network beside another, or beside a handle: "on Facebook and Twitter". */
const ACCOUNTS = new RegExp(`${NETWORK}(?:[\\s,:(、|/&]+|\\s*\\S{1,3}\\s*)(?:${NETWORK}|@\\w)`, 'i');
/** A line with no more words than this for each way of reaching someone only says how to. */
const MOST_WORDS = 6;
/** A longer text is a sentence, however many addresses it gives. */
const LONGEST = 250;
/** The initials of a release's writers: "AB/CD/EF". Other scripts spell out the letters' names. */
const INITIALS = pattern`^[*\s(]*(?:(?:\p{Lu}{1,5}|[\p{Lo}\p{M}.]{1,9}) ?/ ?)+(?:\p{Lu}{1,5}|[\p{Lo}\p{M}.]{1,9})[\s\d.()/-]*$`;

const wordCount = (text: string): number => tokenize(text).filter(({ kind }) => kind === 'word').length;

function isContactLine(written: string): boolean {
  if (written.length > LONGEST) return false;
  const text = isWestern(written) ? written : asciiDigits(written);
  const addresses = addressesIn(text);
  const prose = addresses.reduce((rest, address) => rest.replace(address, ' '), text);
  const numbers = prose.match(LONG_NUMBER) ?? [];
  const handles = prose.match(HANDLE) ?? [];
  // A bare domain or a handle is as often a name in a sentence, so it counts only where it ends a line without a stop.
  const ways = [...addresses, ...handles].filter((address) => /.@|\/|^www/.test(address) || text.endsWith(address));
  const contacts = numbers.length + ways.length + Number(ACCOUNTS.test(prose));
  if (contacts === 0) return false;
  const words = wordCount(prose.replace(HANDLE, ' ').replace(NETWORKS, ' '));
  return words <= MOST_WORDS + 2 * (contacts - 1);
}

/** Whether a side only gives a number to ring, an address or an account, or signs a release off. */
export function hasContactLine({ words }: LinkedRegion, spans: SpanPair): boolean {
  return both((side) => textOf(words[side].text, spans[side])).some(
    (text) => (text.includes('/') && INITIALS.test(text)) || isContactLine(text),
  );
}
