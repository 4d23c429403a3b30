import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import type { InputDocument } from '../../records/document.js';
import { InputError, messageOf } from '../../records/errors.js';
import { languageTag } from '../../text/language-tag.js';
import { ByteReader } from '../bytes/byte-reader.js';
import { decodeBuffer } from '../bytes/decode.js';
import { openFiles } from '../bytes/files.js';
import { dateOrNothing } from '../fields/dates.js';
import { withoutGaps } from '../fields/document.js';
import { limits, tooLarge } from '../limits.js';
import { CrawledSites } from '../opt-outs/crawled-sites.js';
import { optedOut } from '../opt-outs/flags.js';
import { optOutOf } from '../opt-outs/web.js';
import type { TextFile } from '../text-file.js';
import type { ReadContext } from './format.js';
import { alternatesIn, charsetOf, decodeBody, headerEnd, locationOf, parseHeader } from './http-message.js';
import { everyHeader } from './warc-headers.js';
import { warcRecords, type WarcRecord } from './warc-records.js';
import { Segments } from './warc-segments.js';

const PIPE_LOOKAHEAD_BYTES = 32 << 20;
const PRINT_TYPE = /\/(x-)?pdf|wordprocessingml\.document|opendocument\.text/i;

/** What one file of a crawl leaves for the next. */
interface Crawl {
  sites: CrawledSites;
  segments: Segments;
  /** The file or archive whose rules were last read ahead. */
  surveyed?: string;
}
const crawls = new WeakMap<ReadContext, Crawl>();

function crawlOf(context: ReadContext): Crawl {
  if (crawls.has(context)) return crawls.get(context)!;
  const crawl = { sites: new CrawledSites(), segments: new Segments() };
  context.atEnd?.push(() => {
    const reason = 'a segment of its record is missing; give all the files of the crawl together';
    for (const record of crawl.segments.unfinished) context.report({ origin: urlOf(record) || 'a WARC', reason });
  });
  crawls.set(context, crawl);
  return crawl;
}

/** wget 1.19 and the WARC 1.0 grammar put an address in angle brackets. */
const urlOf = ({ fields }: Pick<WarcRecord, 'fields'>, field = 'warc-target-uri'): string =>
  fields.get(field)?.replace(/^<|>$/g, '') ?? '';

/** The HTML pages and the PDF and Word files of a WARC file, and the text of a WET file. */
export async function* read(file: TextFile, context: ReadContext): AsyncGenerator<InputDocument> {
  const crawl = crawlOf(context);
  const isSurveyed = await survey(file, crawl);
  const sitesPassed = new Set<string>();
  for await (const part of warcRecords(file.reader)) {
    const url = urlOf(part);
    const fail = (reason: string): void => context.report({ origin: `${file.name} (${url || 'a record'})`, reason });
    if (part.misframed) fail('the record is truncated or damaged: it does not end where its Content-Length says');
    const record = crawl.segments.join(part);
    if (!record || !/^https?:/i.test(url)) continue;
    const type = record.fields.get('warc-type') ?? '';
    const origin = URL.parse(url)?.origin ?? '';
    if (!isSurveyed && noteRules(record, crawl.sites) && sitesPassed.has(origin))
      fail('it opts out pages that came before it in the pipe, and those were read; give the crawl as a file');
    if (type === 'revisit') context.count('dropped.read.revisit');
    if (!/^(response|resource|conversion)$/.test(type)) continue;
    try {
      const page = await pageOf(record, url, context);
      if (typeof page === 'string') context.count(`dropped.read.${page}`);
      else {
        if (!isSurveyed) sitesPassed.add(origin);
        for (const each of [page].flat())
          yield optedOut(each, optOutOfPage(each, url, messageIn(record).fields, crawl.sites));
      }
    } catch (error) {
      if (!record.misframed) fail(messageOf(error));
    }
  }
}

/**
 * A site's rules may stand after its pages, so a file is first read for them alone. Of a pipe only the start can be, and
 * then it returns false.
 */
async function survey({ path, reader }: TextFile, crawl: Crawl): Promise<boolean> {
  const noteAll = async (bytes: ByteReader): Promise<void> => {
    try {
      for await (const record of warcRecords(bytes)) noteRules(record, crawl.sites);
    } catch {
      // The reading of its pages meets the same damage, and reports it.
    }
  };
  if (path === undefined || !(await stat(path)).isFile()) {
    await noteAll(new ByteReader(Readable.from([await reader.peek(PIPE_LOOKAHEAD_BYTES)])));
    return false;
  }
  if (crawl.surveyed === path) return true;
  crawl.surveyed = path;
  const bytes = createReadStream(path, { highWaterMark: 1 << 20 });
  if (await everyHeader(bytes, (fields) => !crawl.sites.holdsRules(urlOf({ fields })))) return true;
  for await (const file of openFiles([path], () => {}))
    if (/^\W*WARC\/\d/.test((await file.reader.peek(64)).toString('utf8', 0, 64))) await noteAll(file.reader);
  return true;
}

/** Returns whether the record is a robots.txt or a tdmrep.json with new opt-outs. */
function noteRules(record: WarcRecord, sites: CrawledSites): boolean {
  const [url, type] = [urlOf(record), record.fields.get('warc-type') ?? ''];
  if (!/^(response|resource|revisit)$/.test(type) || !sites.holdsRules(url) || !URL.canParse(url)) return false;
  const { status, fields, body } = messageIn(record);
  const isRedirect = status >= 300 && status < 400 && fields.has('location');
  const target = isRedirect ? locationOf(fields.get('location')!) : urlOf(record, 'warc-refers-to-target-uri');
  if (target && target !== url && URL.canParse(target, url)) sites.addRedirect(new URL(url), new URL(target, url));
  try {
    return isContent(status) && type !== 'revisit' && sites.add(new URL(url), body(limits.documentChars));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function optOutOfPage(
  { html }: InputDocument,
  url: string,
  fields: Map<string, string>,
  sites: CrawledSites,
): string | undefined {
  const address = URL.parse(url) ?? new URL('http://unknown.invalid');
  const header = (name: string): string | undefined => fields.get(name);
  // The meta tags are read with the text, on any thread. Here they matter only if they lift a reservation.
  return [...sites.rulesOf(address), {}]
    .map((site) => optOutOf(address, site, { header }) && optOutOf(address, site, { header, html }))
    .find(Boolean);
}

const isContent = (status: number): boolean => status === 200 || status === 203;

/** A record's HTTP response. One that holds only the content has its own fields for a header. */
function messageIn({ fields: own, block }: WarcRecord): {
  status: number;
  fields: Map<string, string>;
  bodyStart: number;
  body(limit: number): Buffer;
} {
  const isHttp = block.toString('latin1', 0, 5) === 'HTTP/';
  const bodyStart = isHttp ? headerEnd(block) || block.length : 0;
  const { firstLine, fields } = isHttp
    ? parseHeader(block.toString('latin1', 0, bodyStart))
    : { firstLine: 'HTTP/1 200', fields: own };
  const body = (limit: number): Buffer =>
    decodeBody(block.subarray(bodyStart), fields.get('transfer-encoding'), fields.get('content-encoding'), limit);
  return { status: parseInt(firstLine.split(/ +/)[1]), fields, bodyStart, body };
}

/** The page, or why the record holds none. */
async function pageOf(
  record: WarcRecord,
  url: string,
  context: ReadContext,
): Promise<InputDocument | InputDocument[] | string> {
  const { fields, block, oversized } = record;
  const { bodyStart, ...http } = messageIn(record);
  if (!isContent(http.status)) return 'http-status';
  const type = http.fields.get('content-type') ?? fields.get('warc-identified-payload-type');
  const isText = fields.get('warc-type') === 'conversion';
  // Servers often send a document as mere bytes, or under the wrong type.
  const isPrint =
    !isText &&
    (PRINT_TYPE.test(type ?? '') ||
      block.toString('latin1', bodyStart, bodyStart + 5) === '%PDF-' ||
      (/\.(pdf|docx|odt)($|\?)/i.test(url) && !/html/i.test(type ?? '')));
  if (!isText && !isPrint && type !== undefined && !/html/i.test(type)) return 'not-html';
  const limit = isPrint ? limits.binaryBytes : limits.documentChars;
  if (oversized || block.length > limit) throw new InputError(tooLarge(isPrint ? 'the file' : 'the page', limit));
  const body = http.body(limit);
  if (isPrint) {
    if (fields.has('warc-truncated')) throw new InputError('the crawler cut the file short');
    return (await import('./print.js')).printedDocuments(body, url, url, context);
  }
  if (!isText && type === undefined && !/<(html|body|p)[\s>]/i.test(body.toString('latin1', 0, 4096)))
    return 'not-html';
  const content = decodeBuffer(body, { declared: charsetOf(type), encoding: context.encoding });
  const tag = http.fields.get('content-language') ?? fields.get('warc-identified-content-language') ?? '';
  const meta = withoutGaps({
    crawledAt: dateOrNothing(fields.get('warc-date')),
    claimedLanguage: languageTag(tag.split(',')[0]),
    alternates: alternatesIn(http.fields.get('link') ?? '', url) || undefined,
  }) as Record<string, string>;
  if (!context.kind && !isText) meta.mayBeArticle = 'true';
  const page = { id: url, kind: context.kind ?? 'page', url, meta };
  // WET puts each block of the page on a line.
  return isText
    ? {
        ...page,
        text: content
          .split('\n')
          .flatMap((line) => line.trim() || [])
          .join('\n\n'),
      }
    : { ...page, html: content };
}
