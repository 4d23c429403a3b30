import { deletionOf } from '../../records/deletion.js';
import type { InputDocument } from '../../records/document.js';
import { dateOrNothing } from '../fields/dates.js';
import { isFields, stringAt, valueAt, type Fields } from '../fields/document.js';
import type { RecordShape } from '../fields/record-shape.js';
import { listOf, optOutsIn, postFrom, skipped } from './post.js';

export const POST_COLLECTION = 'app.bsky.feed.post';
export const PROFILE_COLLECTION = 'app.bsky.actor.profile';
/** Its author wants it hidden from all who are not signed in. */
export const OPT_OUT_LABEL = '!no-unauthenticated';

/** The label, if a record or one of the API's views carries it. */
export function optOutOfLabels(labelled: unknown): string | undefined {
  const labels = [...listOf(valueAt(labelled, 'labels')), ...listOf(valueAt(labelled, 'labels.values'))];
  const has = labels.some((label) => valueAt(label, 'val') === OPT_OUT_LABEL && valueAt(label, 'neg') !== true);
  return has ? OPT_OUT_LABEL : undefined;
}

export const isProfileEvent = (event: Fields): boolean => stringAt(event, 'commit.collection') === PROFILE_COLLECTION;

function postAt(
  uri: string,
  record: Fields,
  { author, seenAt, optOut }: Partial<Record<'author' | 'seenAt' | 'optOut', string>>,
): InputDocument[] {
  const [did, , key] = uri.replace('at://', '').split('/');
  const features = listOf(record.facets).flatMap((facet) => listOf(valueAt(facet, 'features')));
  return postFrom({
    id: uri,
    text: typeof record.text === 'string' ? record.text : '',
    url: `https://bsky.app/profile/${did}/post/${key}`,
    author: author ?? did,
    // The client writes createdAt, and may write anything.
    date: dateOrNothing(stringAt(record, 'createdAt')) ?? seenAt,
    claimedLanguage: stringAt(record, 'langs.0'),
    urls: [...features.map((feature) => stringAt(feature, 'uri')), stringAt(record, 'embed.external.uri')],
    optOut: optOut ?? optOutOfLabels(record),
  });
}

/** A deactivated or suspended account may come back, and a retraction is for good. */
const GONE_FOR_GOOD = /^(deleted|takendown)$/;

/** A Jetstream event: a post, or the deletion of a post or an account. Likes, follows and the like are skipped. */
export const jetstreamEvent: RecordShape = {
  matches: (event) => typeof event.did === 'string' && event.time_us !== undefined,
  convert(event, options) {
    const [record, seenAt] = [valueAt(event, 'commit.record'), stringAt(event, 'time_us')];
    if (valueAt(event, 'account.active') === false && GONE_FOR_GOOD.test(stringAt(event, 'account.status') ?? ''))
      return [deletionOf('account', `at://${event.did}/`, dateOrNothing(seenAt))];
    const [did, authors] = [String(event.did), optOutsIn(options)];
    if (isProfileEvent(event)) {
      if (optOutOfLabels(record)) authors.set(did, OPT_OUT_LABEL);
      else authors.delete(did);
    }
    if (stringAt(event, 'commit.collection') !== POST_COLLECTION) return skipped('not-a-post', options);
    const uri = `at://${event.did}/${POST_COLLECTION}/${stringAt(event, 'commit.rkey')}`;
    if (stringAt(event, 'commit.operation') === 'delete') return [deletionOf('post', uri, dateOrNothing(seenAt))];
    return isFields(record)
      ? postAt(uri, record, { seenAt, optOut: authors.get(did) })
      : skipped('not-a-post', options);
  },
};

const isPostView = (view: unknown): boolean =>
  isFields(view) && isFields(view.record) && typeof view.uri === 'string' && view.uri.includes(`/${POST_COLLECTION}/`);

/** A post as Bluesky's own API returns it from a search or an author's feed. */
export const blueskyPost: RecordShape = {
  matches: (item) => isPostView(item) || isPostView(item.post),
  convert(item, options) {
    if (stringAt(item, 'reason.$type')?.endsWith('Repost')) return skipped('repost', options);
    const view = isPostView(item.post) ? (item.post as Fields) : item;
    return postAt(String(view.uri), view.record as Fields, {
      author: stringAt(view, 'author.handle'),
      seenAt: stringAt(view, 'indexedAt'),
      optOut: optOutOfLabels(view.author) ?? optOutOfLabels(view),
    });
  },
};
