import { z } from 'zod';
import { languageTag } from '../../text/language-tag.js';

const address = (schemes: RegExp, example: string) =>
  z.url({ protocol: schemes, error: `must be a full address, such as ${example}` });
const language = z.string().transform((tag, context) => {
  const code = languageTag(tag);
  if (!code) context.addIssue({ code: 'custom', message: 'must be a language code, such as es' });
  return code ?? z.NEVER;
});
const unitSeconds: Record<string, number> = { '': 1, ms: 0.001, s: 1, m: 60, h: 3600, d: 86_400 };

/** The config's other times are written with units, so these may be too. */
const secondsIn = (range: z.ZodNumber) =>
  z.preprocess((value) => {
    const written = typeof value === 'string' && /^(\d*\.?\d+) ?(ms|[smhd]|)$/.exec(value.trim());
    return written ? Number(written[1]) * unitSeconds[written[2]] : value;
  }, range);
const time = z.number('must be a number of seconds, or a time such as 5m');
const seconds = secondsIn(time.positive());
const yesOrNo = z.union([z.boolean(), z.stringbool()], 'must be true or false');

/** A list of feeds may be a file. A bare `news.example/feed.xml` is an address that lacks its scheme. */
export const isFile = (url: string): boolean =>
  !url.includes('://') && (/\.opml$/i.test(url) || /^(?![\w-]+(\.[\w-]+)+\/).*\.xml$/i.test(url));

const feed = z.preprocess(
  (entry) => (typeof entry === 'string' ? { url: entry } : entry),
  z.strictObject({
    url: z
      .string()
      .trim()
      .refine(
        (url) => isFile(url) || address(/^https?$/, '').safeParse(url).success,
        'must be a full address, such as https://news.example/feed.xml, or the path of an OPML file',
      ),
    lang: language.optional(),
    pollSeconds: seconds.optional(),
    fetchArticles: yesOrNo.default(true),
  }),
);

const mastodon = z.strictObject({
  server: address(/^https?$/, 'https://social.example'),
  streamingServer: address(/^(http|ws)s?$/, 'wss://streaming.social.example').optional(),
  timeline: z
    .string()
    .regex(/^(public|local|home|(tag|list):.+)$/, 'must be public, local, home, tag:NAME or list:ID')
    .default('public'),
  tokenVariable: z.string().optional(),
  pollSeconds: seconds.default(30),
});

const bluesky = z.strictObject({
  url: address(/^wss?$/, 'wss://jetstream.example/subscribe'),
  authors: z
    .array(z.string().startsWith('did:', 'must be a DID, such as did:plc:abc, not a handle'))
    .max(10_000)
    .default([]),
  languages: z.array(language).optional(),
  appView: address(/^https?$/, 'https://api.bluesky.example').optional(),
});

/** The `sources` key of the config. */
export const liveSourcesSchema = z.strictObject({
  feeds: z
    .array(feed)
    .default([])
    .describe('feeds, sitemaps, sites or OPML lists: an address, or {url, lang, pollSeconds, fetchArticles}'),
  mastodon: z
    .array(mastodon)
    .default([])
    .describe('timelines: {server, timeline, tokenVariable, streamingServer, pollSeconds}'),
  bluesky: bluesky.optional().describe('a Jetstream server: {url, authors, languages, appView}'),
  pollSeconds: seconds.default(300).describe('the time between polls of a feed'),
  backfillSeconds: seconds.default(432_000).describe("how far back a sitemap's articles are taken"),
  hostGapSeconds: secondsIn(time.min(0)).default(1).describe('the least time between two requests to one host'),
  timeoutSeconds: secondsIn(time.positive().max(3600)).default(30).describe('the most time for one request'),
  maxMegabytes: z
    .number()
    .positive()
    .max(16)
    .default(10)
    .describe('the largest feed or page that is fetched; a sitemap may have 50'),
  allowPrivateAddresses: yesOrNo.default(false).describe("follow a feed's links to loopback and private networks"),
  userAgent: z
    .string()
    .regex(/^[ -~]+$/, 'must be one line of ASCII')
    .default('Paramine')
    .describe('sent with each request; its first word is looked for in robots.txt'),
});

export type LiveSettings = z.output<typeof liveSourcesSchema> & {
  /** Where a relative path starts: the config file's folder. */
  folder?: string;
};
export type FeedSettings = z.output<typeof feed>;
export type MastodonSettings = z.output<typeof mastodon>;
export type BlueskySettings = z.output<typeof bluesky>;

/** Undefined if the timeline names no variable, and empty if that is not set. */
export const tokenOf = ({ tokenVariable }: MastodonSettings): string | undefined =>
  tokenVariable ? (process.env[tokenVariable]?.trim() ?? '') : undefined;
