import type { InputDocument } from '../../records/document.js';
import { isFields, stringAt, valueAt, type Fields } from '../fields/document.js';
import type { RecordShape } from '../fields/record-shape.js';
import type { ReadOptions } from '../options.js';
import { listOf, postFrom, skipped } from './post.js';

/** The API escapes these three and nothing else. */
const unescape = (text: string): string =>
  text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');

const isTweet = (record: unknown): boolean =>
  isFields(record) &&
  typeof (record.full_text ?? record.text) === 'string' &&
  (record.id_str ?? record.author_id ?? record.edit_history_tweet_ids ?? record.referenced_tweets) !== undefined;

function tweetFrom(tweet: Fields, options: ReadOptions, users: unknown[] = []): InputDocument[] {
  const isRetweet = listOf(tweet.referenced_tweets).some((other) => stringAt(other, 'type') === 'retweeted');
  if (isRetweet || isFields(tweet.retweeted_status)) return skipped('repost', options);
  const long = [tweet.extended_tweet, tweet.note_tweet].find(isFields);
  const id = stringAt(tweet, 'id_str', 'id');
  const user = users.find((candidate) => stringAt(candidate, 'id') === stringAt(tweet, 'author_id'));
  const name = stringAt(tweet, 'user.screen_name', 'author.username') ?? stringAt(user, 'username');
  return postFrom({
    id,
    text: unescape(stringAt(long ?? tweet, 'full_text', 'text') ?? ''),
    author: name ?? stringAt(tweet, 'author_id', 'user.id_str'),
    url: id && `https://twitter.com/${name ?? 'i'}/status/${id}`,
    date: stringAt(tweet, 'created_at') ?? timeInId(id),
    claimedLanguage: stringAt(tweet, 'lang'),
    urls: listOf(valueAt(long ?? tweet, 'entities.urls')).map((url) => stringAt(url, 'expanded_url')),
    truncated: tweet.truncated === true && !long,
  });
}

/** API v2 leaves out the date unless asked, but an id since 2010 holds its own time above its lowest 22 bits. */
function timeInId(id = ''): string | undefined {
  return /^\d{17,19}$/.test(id) ? String((BigInt(id) >> 22n) + 1288834974657n) : undefined;
}

/** A tweet of API v1.1 or v2, or of an account's archive, which wraps each as `{"tweet": …}`. */
export const tweet: RecordShape = {
  matches: (record) => isTweet(record) || isTweet(record.tweet),
  convert: (record, options) => tweetFrom(isTweet(record.tweet) ? (record.tweet as Fields) : record, options),
};

/** A v2 response or stream event, whose authors are listed apart. */
export const tweetResponse: RecordShape = {
  matches: ({ data }) => isTweet(Array.isArray(data) ? data[0] : data),
  convert: (record, options) =>
    [record.data]
      .flat()
      .filter(isFields)
      .flatMap((item) => tweetFrom(item, options, listOf(valueAt(record, 'includes.users')))),
};

/** What the v1.1 stream sends between tweets. */
export const streamNotice: RecordShape = {
  matches: (record) => isFields(record.delete ?? record.limit ?? record.scrub_geo) && Object.keys(record).length === 1,
  convert: (_, options) => skipped('not-a-post', options),
};
