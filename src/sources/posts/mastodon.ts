import { type Fields, isFields, stringAt } from '../fields/document.js';
import type { RecordShape } from '../fields/record-shape.js';
import { listOf, optOutsIn, postFrom, skipped } from './post.js';

/** `noindex` is known only on the account's own server; `indexable` travels with it. */
const optOutOf = ({ noindex, indexable }: Fields): string | undefined =>
  noindex === true ? 'noindex' : indexable === false ? 'indexable' : undefined;

/** A Status of Mastodon's API. Its `uri` is the id, because `id` differs on each server that holds a copy. */
export const mastodonStatus: RecordShape = {
  matches: (record) => typeof record.content === 'string' && isFields(record.account),
  convert(status, options) {
    if (isFields(status.reblog)) return skipped('repost', options);
    if (/^(private|direct)$/.test(String(status.visibility))) return skipped('not-public', options);
    return postFrom({
      id: stringAt(status, 'uri', 'url', 'id'),
      html: String(status.content),
      url: stringAt(status, 'url', 'uri'),
      author: stringAt(status, 'account.acct', 'account.username'),
      date: stringAt(status, 'created_at'),
      claimedLanguage: stringAt(status, 'language'),
      urls: [stringAt(status, 'card.url')],
      optOut: optOutOf(status.account as Fields),
    });
  },
};

/** The actor.json of a Mastodon account's archive, which comes before its outbox.json. */
export const mastodonActor: RecordShape = {
  matches: ({ id, preferredUsername, outbox }) =>
    [id, preferredUsername, outbox].every((field) => typeof field === 'string'),
  convert(actor, options) {
    const optOut = optOutOf(actor);
    if (optOut) optOutsIn(options).set(String(actor.id), optOut);
    return skipped('not-a-post', options);
  },
};

/** An activity in the outbox.json of a Mastodon account's archive. */
export const mastodonActivity: RecordShape = {
  matches: (record) => typeof record.actor === 'string' && (record.type === 'Create' || record.type === 'Announce'),
  convert({ object: note, actor, to, cc }, options) {
    if (!isFields(note)) return skipped('repost', options);
    if (![...listOf(to), ...listOf(cc)].some((to) => /[#:]Public$/.test(String(to))))
      return skipped('not-public', options);
    return postFrom({
      id: stringAt(note, 'id'),
      html: stringAt(note, 'content') ?? '',
      url: stringAt(note, 'url'),
      author: String(actor).split('/').at(-1),
      date: stringAt(note, 'published'),
      claimedLanguage: isFields(note.contentMap) ? Object.keys(note.contentMap)[0] : undefined,
      optOut: optOutsIn(options).get(String(actor)),
    });
  },
};
