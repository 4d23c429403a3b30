import type { Document, Span } from '../records/document.js';
import { splitSentences } from './sentences.js';

/** Scrapers glue an address to the word before it, and leave an ellipsis after one that was shortened for display. */
const address = /(?:https?:\/\/|pic\.(?:twitter|x)\.com\/|\bwww\.)[\x21-\x7e]*(?:\s?…)?/g;
const tag = /(?<![\w&])[#＃@][\p{L}\p{M}\p{N}_]+(?:[.@][\w-]{2,})*/gu;

const blank = (text: string): string => ' '.repeat(text.length);

/** The text with spaces in place of its addresses, so that every offset still holds. */
export const withoutAddresses = (text: string): string => text.replace(address, blank);

/** The same without hashtags and mentions either: what is left tells the language. */
export const wordsOnly = (text: string): string => withoutAddresses(text).replace(tag, blank);

export const addressesIn = (text: string): string[] =>
  (text.match(address) ?? []).map((found) => found.replace(/[\s….,;:!?)]{1,8}$/, ''));

/** Hashtags and mentions with their signs, in lower case. */
export const tagsIn = (text: string): string[] =>
  withoutAddresses(text).toLowerCase().replaceAll('＃', '#').match(tag) ?? [];

const trailer =
  /(?:[#＃@][\p{L}\p{M}\p{N}_]+|\p{Extended_Pictographic}|\p{Regional_Indicator}|[\p{Emoji_Modifier}\ufe0f\u200d\s]){1,200}$/u;
const replyHead = /^(?:\.? ?@[\w.@-]+\s+){2,}|^\.\s?(?=@)/;

/**
 * The stretch of a post worth mining: its own half if it is bilingual, without the handles it replies to, the addresses
 * at its ends, or the tags and emoji after its last sentence. Those inside a sentence are words of it, and stay.
 */
export function bodyOf({ text, meta }: Document): Span {
  const [from = 0, to = text.length] = meta?.span?.match(/^\d+ \d+$/) ? meta.span.split(' ').map(Number) : [];
  const part = withoutAddresses(text).slice(from, to).trimEnd();
  const start = part.length - part.replace(replyHead, '').trimStart().length;
  const tailAt = Math.max(0, part.length - 400);
  const cut = tailAt + (trailer.exec(part.slice(tailAt))?.index ?? part.length - tailAt);
  const endsSentence = /[.!?…。！？؟:"”»)]$/.test(part.slice(0, cut)) || /^[^#＃@]*(\n|$)/.test(part.slice(cut));
  return { start: from + start, end: from + Math.max(start, endsSentence ? cut : part.length) };
}

/** Whether the service cut the post short, so that its last sentence is incomplete. */
export function isTruncated({ text, meta }: Document): boolean {
  const isFull = text.length >= 135;
  return (
    meta?.truncated === 'true' ||
    (isFull && /… https:\/\/t\.co\/\w+$/.test(text.slice(-40))) ||
    (isFull && text.length <= 140 && /\p{L}…$/u.test(text))
  );
}

/** A post's sentences: those of its body, cut at any address inside it, and without a last one that was cut short. */
export function postSentences(post: Document): Span[] {
  const { start, end } = bodyOf(post);
  const body = post.text.slice(start, end).replace(address, (found) => '\n'.repeat(found.length));
  const spans = splitSentences(body, post.lang).map((span) => ({ start: start + span.start, end: start + span.end }));
  return isTruncated(post) && body.endsWith('…') ? spans.slice(0, -1) : spans;
}
