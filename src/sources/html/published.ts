import { baseLanguage } from '../../text/language-tag.js';
import { dateInLine, dateOrNothing, provenDateOrder } from '../fields/dates.js';
import type { DateOrder } from '../options.js';
import { decodedValue, type Element, holds } from './elements.js';
import type { Story } from './main-text.js';
import { endsSentence, type Outline } from './outline.js';
import type { StatedDate } from './page-facts.js';
import { Role, rolesOf } from './roles.js';

export interface DateHints {
  url?: string;
  crawledAt?: string;
  order?: DateOrder;
}

const DAY_MS = 86_400_000;
/** Dates outside these are a program's defaults, or in another calendar. */
const [EARLIEST, LATEST] = ['1980', '2060'];
/** A byline is this near to the headline or to the story's end, in paragraphs, and no longer than this. */
const [BEFORE_HEADLINE, AFTER_HEADLINE, AFTER_STORY] = [6, 60, 8];
const LONGEST_BYLINE = 200;
const LONGEST_NAME = 20;
/** The most of a page's other dates that are read. */
const MOST_DATES = 30;
/** "Galle, 4 March 2026 – The harbour…" */
const DATELINE = /^.{0,50}?\p{Nd}{4}(?=\.?(?: ?\([^()]{1,30}\))?\)? ?(?:[–—:|/]|-+ ))/u;
const IN_PATH =
  /[/_-]((?:19|20)\d\d)[/_-]?(\d\d)[/_-]?(\d\d)(?=[/_.-]|$)|\/((?:19|20)\d\d)\/([a-z]{3}|\d\d?)\/(\d\d?)\//;
/** An article's number often begins with its date. */
const IN_NUMBER = /\D(20[0-4]\d)(0[1-9]|1[0-2])([0-3]\d)/;
const IN_SCRIPT =
  /(?:date_?published|publi(?:sh|cat)[a-z]{0,3}_?(?:date|time|at)|pub_?(?:date|time))\\?["']? ?[:=] ?\\?["']([^"'\\]{8,40})/gi;

/** A script that does nothing but print a date in the reader's own form. */
const PRINTED = /<script[^<>]{0,60}>\s{0,20}[\w.]{1,40}\(\s?["'](\d[^"'\\]{7,39})["']/gi;

function firstOf<T>(items: readonly T[], find: (item: T) => string | undefined): string | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

const areClose = (date = '', other = ''): boolean => Math.abs(Date.parse(date) - Date.parse(other)) < 2 * DAY_MS;

const soleDay = (dates: string[]): string | undefined =>
  dates.every((date) => areClose(date, dates[0])) ? dates[0] : undefined;

function dayIn(url: string | undefined, pattern: RegExp): string | undefined {
  const parts = pattern
    .exec(url?.replace(/^\w+:\/\/[^/]*|[?#].*/g, '') ?? '')
    ?.slice(1)
    .filter(Boolean);
  return parts && dateOrNothing(parts.join('-'));
}

/** The paragraphs where a byline may stand, likeliest first. */
function bylinePlaces({ headline, first, end }: Story): number[] {
  const from = (start: number, stop: number): number[] => Array.from({ length: stop - start }, (_, at) => start + at);
  const top = headline >= 0 && headline <= first ? headline : first;
  const under = from(top, Math.min(first + 2, top + AFTER_HEADLINE));
  return [
    ...under,
    ...from(top - (top === headline ? 1 : 3) * BEFORE_HEADLINE, top).reverse(),
    ...from(end - 1, end + AFTER_STORY),
  ];
}

/** Finds when a page was published. It gives nothing rather than the date of something else, or a guess. */
export class Dating {
  private readonly latest: string;
  private readonly inPath: string | undefined;
  private readonly places: number[];
  private evidence: ReturnType<Dating['evidenceOfOrder']> | undefined;

  constructor(
    private readonly page: Outline,
    private readonly story: Story,
    private readonly html: string,
    private readonly hints: DateHints,
  ) {
    this.latest = new Date(Date.parse(hints.crawledAt ?? '') + 2 * DAY_MS).toJSON() || LATEST;
    this.inPath = [hints.url, page.facts.canonicalUrl].map((url) => dayIn(url, IN_PATH)).find(this.isPossible);
    this.places = bylinePlaces(story).filter((at) => page.paragraphs[at]);
  }

  /** Where the page's statements differ, the day with the most weight behind it wins. */
  date(): string | undefined {
    const inHead = this.page.facts.dates.filter(({ element }) => !element);
    const published = inHead.flatMap(({ kind, value }) => (kind === 'published' && this.read(value)) || []);
    if (
      published.length > 0 &&
      [...published, this.inPath ?? published[0]].every((date) => areClose(date, published[0]))
    )
      return published[0];
    const marked = this.marked();
    const votes = [
      ...[...new Set(published)].map((date) => [date, 4] as const),
      [this.stated(marked, 'published'), 4],
      [this.stated(inHead, 'dated'), 2],
      [this.stated(marked, 'dated') ?? firstOf(this.places, (at) => this.inByline(at)), 2.5],
      [this.inPath, 3],
    ] as const;
    const weights = votes.map(([date]) =>
      votes.reduce((sum, [other, weight]) => sum + (areClose(date, other) ? weight : 0), 0),
    );
    return (
      votes[weights.indexOf(Math.max(...weights))][0] ??
      this.read(DATELINE.exec(this.page.paragraphs[this.story.first]?.text ?? '')?.[0]) ??
      this.inScripts() ??
      this.onlyDate() ??
      [dayIn(this.hints.url, IN_NUMBER)].find(this.isPossible) ??
      this.stated([...inHead, ...marked], 'modified')
    );
  }

  /** Any page may have a date in its head. An article shows one by its headline, or says what it is and when it came out. */
  isOfArticle(): boolean {
    const { isArticle, dates } = this.page.facts;
    if (isArticle && dates.some(({ kind, element }) => kind !== 'modified' && !element)) return true;
    if (!isArticle && this.story.headline < 0) return false;
    const marked = this.marked().filter(
      ({ element, kind }) => kind === 'published' || element!.first < this.story.first,
    );
    const places = this.places.filter((at) => isArticle || at < this.story.first);
    return Boolean(
      this.inPath ??
      this.stated(marked, 'published') ??
      this.stated(marked, 'dated') ??
      firstOf(places, (at) => this.inByline(at)),
    );
  }

  /** The dates in the body's markup that may be the story's, likeliest first. */
  private marked(): StatedDate[] {
    const rank = ({ element }: StatedDate): number => this.places.indexOf(element!.first);
    const inBody = this.page.facts.dates.filter(({ element }) => element && this.isStorys(element));
    const near = inBody.filter((date) => rank(date) >= 0).sort((a, b) => rank(a) - rank(b));
    const linked = this.page.facts.dates.filter(({ element }) => element && this.isInPermalink(element));
    return [...linked, ...near, ...inBody.filter(({ element }) => element!.itemprop)];
  }

  /** Blogs and networks make a post's date the link to it. A comment's date leads to a place in the page. */
  private isInPermalink(inner: Element): boolean {
    const { url } = this.hints;
    let element = inner;
    while (element.href === '' && !element.isBlock) element = element.parent!;
    const addressOf = (href = ''): string | undefined =>
      href &&
      URL.parse(href, url)
        ?.href.toLowerCase()
        .replace(/^https?:|\/$/g, '');
    const address = addressOf(decodedValue(element.href));
    return /\w\/./.test(address ?? '') && [url, this.page.facts.canonicalUrl].some((own) => addressOf(own) === address);
  }

  /** A date that stands apart from the story, if those that are set out as dates are all of one day. */
  private onlyDate(): string | undefined {
    const isDate = ({ name, class: classes }: Element): boolean =>
      name === 'time' || /date|publi|posted|time/i.test(classes);
    const { headline } = this.story;
    const places = this.page.paragraphs.flatMap(({ holder }, at) =>
      at > headline && (isDate(holder) || isDate(holder.block)) ? at : [],
    );
    return headline < 0 ? undefined : soleDay(places.slice(0, MOST_DATES).flatMap((at) => this.inByline(at) ?? []));
  }

  private readonly isPossible = (date?: string): date is string =>
    date !== undefined && date > EARLIEST && date < this.latest;

  private read(text = ''): string | undefined {
    const value = text.trim().slice(0, LONGEST_BYLINE);
    const isExact = /^[12][09]\d\d-\d\d-\d\d[T ][\d:.+Z-]+$|^\d{8,14}(T|$)/.test(value);
    const exact = isExact && dateOrNothing(value);
    const readings = (exact ? [exact] : dateInLine(value, this.page.facts.lang, this.hints.order)).filter(
      this.isPossible,
    );
    return readings.length < 2 ? readings[0] : this.settle(readings);
  }

  /** Chooses between day first and month first, by the page's language and its other dates. */
  private settle(readings: string[]): string | undefined {
    const { order, dates } = (this.evidence ??= this.evidenceOfOrder());
    if (order) return readings[order === 'dmy' ? 0 : 1];
    const borneOut = readings.filter((date) => dates.some((other) => areClose(date, other)));
    return borneOut.length === 1 ? borneOut[0] : undefined;
  }

  private evidenceOfOrder(): { order?: DateOrder; dates: (string | undefined)[] } {
    const { paragraphs, facts } = this.page;
    const lines = paragraphs
      .map(({ text }) => text)
      .filter((text) => text.length < 60 && /\d{4}/.test(text))
      .slice(0, MOST_DATES);
    // Only some who write English, and Filipinos, put the month first. Pages in other scripts often claim to be English.
    const isDayFirst =
      !/^(en|fil|tl)$/.test(baseLanguage(facts.lang ?? 'en')) || /[\u0370-\u1fff]/.test(this.story.title ?? '');
    const order = (firstOf(lines, provenDateOrder) as DateOrder | undefined) ?? (isDayFirst ? 'dmy' : undefined);
    const plain = order ? [] : lines.map((line) => dateInLine(line, facts.lang)).filter(({ length }) => length === 1);
    return { order, dates: [this.inPath, this.hints.crawledAt, ...plain.flat()] };
  }

  /** A teaser, a comment, a quoted post and a video have dates of their own. */
  private isStorys(inner: Element): boolean {
    const { first, headline } = this.story;
    for (let element: Element | undefined = inner; element; element = element.parent) {
      if (holds(element, first) || holds(element, headline)) break;
      const isFooter = /footer/.test(`${element.name} ${element.class}`);
      const isUnderHeadline = headline >= 0 && element.first > headline && element.end <= first;
      const mayBeByline = isFooter || (isUnderHeadline && !this.hasTeaser(element));
      if (rolesOf(element) & (mayBeByline ? Role.caption : Role.otherText | Role.caption)) return false;
      if (/video|comment/.test(element.itemprop) || /^(blockquote|article)$/.test(element.name)) return false;
    }
    return true;
  }

  private hasTeaser({ first, end }: Element): boolean {
    const paragraphs = this.page.paragraphs.slice(first, Math.min(end, first + AFTER_HEADLINE));
    return paragraphs.some(({ links }) => links.some(({ start, end }) => end - start > LONGEST_NAME));
  }

  private stated(dates: StatedDate[], wanted: StatedDate['kind']): string | undefined {
    return firstOf(dates, ({ kind, value, element }) => {
      if (kind !== wanted) return undefined;
      return this.read(value) ?? (element && element.end > element.first ? this.inByline(element.first) : undefined);
    });
  }

  private inByline(at: number): string | undefined {
    const { paragraphs } = this.page;
    const { text, holder } = paragraphs[at];
    if (holder.block.name === 'pre' || at === this.story.headline || !this.isStorys(holder)) return undefined;
    const isSentence = (line: string): boolean =>
      line.length > LONGEST_BYLINE || (line.length > 60 && endsSentence(line) && !/[ap]\.m\.$/i.test(line));
    // A date may be set as a calendar's leaf, with each part in a block.
    const parts = paragraphs.slice(at, at + 3).map((part) => part.text);
    const lines = parts.every(({ length }) => length < 10) ? [parts.join(' ')] : text.split('\n', 4);
    return firstOf(lines, (line) => (isSentence(line) ? undefined : this.read(line)));
  }

  /** Scripts also hold the dates of other stories, so they count only if they give one day. */
  private inScripts(): string | undefined {
    if (this.html.includes('VideoObject')) return undefined;
    const found = [IN_SCRIPT, PRINTED].flatMap((pattern) => [...this.html.matchAll(pattern)]);
    const values = new Set(found.map(([, value]) => value));
    return soleDay([...values].slice(0, MOST_DATES).flatMap((value) => this.read(value) ?? []));
  }
}
