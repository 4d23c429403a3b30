import type { InputDocument } from '../records/document.js';
import { InputError, messageOf } from '../records/errors.js';
import { documentFrom, isFields, type Fields } from './fields/document.js';
import { findKeys } from './fields/names.js';
import type { RecordShape } from './fields/record-shape.js';
import { jsonFeed } from './formats/json-feed.js';
import { optedOut, optOutOfRecord } from './opt-outs/flags.js';
import type { ReadOptions } from './options.js';
import { blueskyPost, jetstreamEvent } from './posts/bluesky.js';
import { mastodonActivity, mastodonActor, mastodonStatus } from './posts/mastodon.js';
import { scrapedPost } from './posts/scraper.js';
import { streamNotice, tweet, tweetResponse } from './posts/twitter.js';

const shapes: RecordShape[] = [
  jsonFeed,
  tweet,
  tweetResponse,
  streamNotice,
  mastodonStatus,
  mastodonActor,
  mastodonActivity,
  jetstreamEvent,
  blueskyPost,
  scrapedPost,
];

/** How deep a list of documents may be wrapped, as in `{"response": {"results": […]}}`. */
const MAX_WRAPPING = 3;

/** The documents in one JSON value: a record, a list of them, or an object that wraps such a list. */
export function* documentsIn(
  value: unknown,
  options: ReadOptions,
  fail: (error: unknown) => void,
): Generator<InputDocument> {
  if (isFields(value)) {
    const shape = options.fields?.text ? undefined : shapes.find((candidate) => candidate.matches(value));
    if (shape) return yield* shape.convert(value, options).map((found) => optedOut(found, optOutOfRecord(value)));
  }
  const list = Array.isArray(value) ? value : wrappedList(value, options, 1);
  if (!list) return yield parseDocument(value, options);
  for (const [index, item] of list.entries()) {
    try {
      yield* Array.isArray(item) ? [parseDocument(item)] : documentsIn(item, options, fail);
    } catch (error) {
      fail(new InputError(`record ${index + 1}: ${messageOf(error)}`));
    }
  }
}

function wrappedList(value: unknown, options: ReadOptions, depth: number): Fields[] | undefined {
  if (!isFields(value) || depth > MAX_WRAPPING || typeof value.text === 'string') return undefined;
  const hasContent = (record: unknown): boolean => {
    const keys = isFields(record) ? findKeys(Object.keys(record), options.fields) : {};
    return (keys.text ?? keys.html ?? keys.sentences) !== undefined;
  };
  const isDocument = (item: unknown): boolean =>
    hasContent(item) || (isFields(item) && shapes.some((shape) => shape.matches(item)));
  const { text, html, sentences } = findKeys(Object.keys(value));
  // A wrapper may have a description or a status message of its own; a document has a body.
  if (
    html ??
    sentences ??
    (text && !/^(description|summary|message)$/i.test(text) && typeof value[text] === 'string')
  ) {
    return undefined;
  }
  for (const inner of Object.values(value)) {
    const list = Array.isArray(inner) ? inner.some(isDocument) && inner : wrappedList(inner, options, depth + 1);
    if (list) return list;
  }
  return undefined;
}

/** Checks one JSON value as a document, and puts its language and date in standard form. */
export function parseDocument(value: unknown, options: ReadOptions = {}): InputDocument {
  if (!isFields(value)) throw new InputError('a document must be a JSON object, such as {"text": "…"}');
  return documentFrom(value, options);
}
