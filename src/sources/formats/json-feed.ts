import { languageTag } from '../../text/language-tag.js';
import { dateOrNothing } from '../fields/dates.js';
import { isFields, stringAt, withoutGaps } from '../fields/document.js';
import type { RecordShape } from '../fields/record-shape.js';
import { listOf } from '../posts/post.js';

/** JSON Feed 1 and 1.1. */
export const jsonFeed: RecordShape = {
  matches: ({ version, items }) =>
    typeof version === 'string' && version.includes('jsonfeed.org') && Array.isArray(items),
  convert: (feed) =>
    listOf(feed.items)
      .filter(isFields)
      .map((item) => {
        const [id, url] = [stringAt(item, 'id'), stringAt(item, 'url', 'external_url')];
        const html = stringAt(item, 'content_html');
        const claimedLanguage = languageTag(stringAt(item, 'language') ?? stringAt(feed, 'language') ?? '');
        return withoutGaps({
          // An item's id is unique only inside its feed.
          id: url ?? (id && `${stringAt(feed, 'feed_url', 'home_page_url', 'title')}#${id}`),
          url,
          title: stringAt(item, 'title'),
          ...(html ? { html } : { text: stringAt(item, 'content_text', 'summary', 'title') ?? '' }),
          author: stringAt(item, 'authors.0.name', 'author.name'),
          publishedAt: dateOrNothing(stringAt(item, 'date_published', 'date_modified')),
          meta: withoutGaps({ claimedLanguage, updatedAt: stringAt(item, 'date_modified') }) as Record<string, string>,
        });
      }),
};
