import { documentFrom, stringAt } from '../fields/document.js';
import { nameKey } from '../fields/names.js';
import type { RecordShape } from '../fields/record-shape.js';
import { skipped } from './post.js';

const postOnlyNames = /^(tweet|tweetid|retweets?|retweets?count|isretweet|favorites|favoritecount|conversationid)$/;
const statusUrl = /^https?:\/\/(\w+\.)?(twitter|x)\.com\/\w+\/status/;

/** The flat records of twint, snscrape, GetOldTweets and the like, from CSV or JSON. Their `link` is the post's address. */
export const scrapedPost: RecordShape = {
  matches: (record) =>
    record.kind === undefined &&
    Object.keys(record).some((name) => /tweet|favor|conversation/i.test(name) && postOnlyNames.test(nameKey(name))),
  convert(record, options) {
    const isRetweet = [record.retweet, record.is_retweet].some((flag) => /^true$/i.test(String(flag)));
    if (isRetweet || stringAt(record, 'retweetedTweet.id')) return skipped('repost', options);
    const { link, lang, ...post } = documentFrom(record, options);
    const isAddress = link !== undefined && statusUrl.test(link);
    return [
      {
        ...post,
        kind: 'post',
        ...(isAddress ? { url: post.url ?? link } : link && { link }),
        ...(lang && { meta: { ...post.meta, claimedLanguage: lang } }),
      },
    ];
  },
};
