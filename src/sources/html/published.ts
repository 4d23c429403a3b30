import { baseLanguage } from '../../text/language-tag.js';
import { dateInLine, dateOrNothing, provenDateOrder } from '../fields/dates.js';
import type { DateOrder } from '../options.js';
import { type Element, holds } from './elements.js';
import type { Story } from './main-text.js';
import { endsSentence, type Outline } from './outline.js';
import type { StatedDate } from './page-facts.js';
import { Role, rolesOf } from './roles.js';

export interface DateHints {
  url?: string;
  crawledAt?: string;
  order?: DateOrder;
}

export interface Publication {
  date: string;
  /** Any page may have a date in its head. An article shows one by its headline, or says what it is. */
  isOfArticle: boolean;
}

const DAY_MS = 86_400_000;
/** Dates outside these are a program's defaults, or in another calendar. */
const [EARLIEST, LATEST] = ['1980', '2060'];
/** A byline is this near to the headline or to the story's end, in paragraphs, and no longer than this. */
const [BEFORE_HEADLINE, AFTER_HEADLINE, AFTER_STORY] = [6, 60, 8];
const LONGEST_BYLINE = 200;
/** "Galle, 4 March 2026 – The harbour…" */
const DATELINE = /^.{0,50}?\p{Nd}{4}(?=\.?(?: ?\([^()]{1,30}\))?\)? ?(?:[–—:|/]|-+ ))/u;
const IN_PATH =
  /[/_-]((?:19|20)\d\d)[/_-]?(\d\d)[/_-]?(\d\d)(?=[/_.-]|$)|\/((?:19|20)\d\d)\/([a-z]{3}|\d\d?)\/(\d\d?)\//;
const IN_SCRIPT =
  /(?:date_?published|publi(?:sh|cat)[a-z]{0,3}_?(?:date|time|at)|pub_?(?:date|time))\\?["']? ?[:=] ?\\?["']([^"'\\]{8,40})/gi;

function firstOf<T>(items: readonly T[], find: (item: T) => string | undefined): string | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

const areClose = (date = '', other = ''): boolean => Math.abs(Date.parse(date) - Date.parse(other)) < 2 * DAY_MS;

function dayInPath(url = ''): string | undefined {
  const parts = IN_PATH.exec(url.replace(/^\w+:\/\/[^/]*|[?#].*/g, ''))
    ?.slice(1)
    .filter(Boolean);
  return parts && dateOrNothing(parts.join('-'));
}

/** The paragraphs where a byline may stand, likeliest first. */
function bylinePlaces({ headline, first, end }: Story): number[] {
  const from = (start: number, stop: number): number[] => Array.from({ length: stop - start }, (_, at) => start + at);
  const top = headline >= 0 && headline <= first ? headline : first;
  const under = from(top, Math.min(first + 2, top + AFTER_HEADLINE));
  return [...under, ...from(top - BEFORE_HEADLINE, top).reverse(), ...from(end - 1, end + AFTER_STORY)];
}

/** Finds when a page was published. It gives nothing rather than the date of something else, or a guess. */
class Dating {
  private readonly latest: string;
  private readonly inPath: string | undefined;
  private readonly places: number[];

  constructor(
    private readonly page: Outline,
    private readonly story: Story,
    private readonly html: string,
    private readonly hints: DateHints,
  ) {
    this.latest = new Date(Date.parse(hints.crawledAt ?? '') + 2 * DAY_MS).toJSON() || LATEST;
    this.inPath = [hints.url, page.facts.canonicalUrl].map(dayInPath).find(this.isPossible);
    this.places = bylinePlaces(story).filter((at) => page.paragraphs[at]);
  }

  find(): Publication | undefined {
    const { dates, isArticle } = this.page.facts;
    const rank = ({ element }: StatedDate): number => this.places.indexOf(element!.first);
    const inHead = dates.filter(({ element }) => !element);
    const inBody = dates.filter(({ element }) => element && this.isStorys(element));
    const near = inBody.filter((date) => rank(date) >= 0).sort((a, b) => rank(a) - rank(b));
    const marked = [...near, ...inBody.filter(({ element }) => element!.itemprop)];
    const agreeing = (date?: string): string | undefined =>
      !this.inPath || areClose(date, this.inPath) ? date : undefined;
    const shown = (places: number[]): string | undefined =>
      agreeing(this.stated(marked, 'dated')) ?? agreeing(firstOf(places, (at) => this.inByline(at))) ?? this.inPath;
    const published = this.stated([...inHead, ...marked], 'published') ?? agreeing(this.stated(inHead, 'dated'));
    const date =
      published ??
      shown(this.places) ??
      this.read(DATELINE.exec(this.page.paragraphs[this.story.first]?.text ?? '')?.[0]) ??
      this.inScripts();
    if (!date) {
      const modified = this.stated([...inHead, ...marked], 'modified');
      return modified ? { date: modified, isOfArticle: false } : undefined;
    }
    const above = this.places.filter((at) => at < this.story.first);
    const hasByline = (): boolean => Boolean(this.stated(marked, 'published') ?? shown(above));
    return { date, isOfArticle: isArticle || (this.story.headline >= 0 && hasByline()) };
  }

  private readonly isPossible = (date?: string): date is string =>
    date !== undefined && date > EARLIEST && date < this.latest;

  private read(text = ''): string | undefined {
    const value = text.trim().slice(0, LONGEST_BYLINE);
    const exact = /^\d{4}-\d\d-\d\d[T ][\d:.+Z-]+$|^\d{8,14}(T|$)/.test(value) && dateOrNothing(value);
    const readings = (exact ? [exact] : dateInLine(value, this.page.facts.lang, this.hints.order)).filter(
      this.isPossible,
    );
    return readings.length < 2 ? readings[0] : this.settle(readings);
  }

  /** Chooses between day first and month first, by the page's other dates and else by its language. */
  private settle(readings: string[]): string | undefined {
    const { paragraphs, facts } = this.page;
    const lines = paragraphs.map(({ text }) => text).filter((text) => text.length < 60 && /\d{4}/.test(text));
    const others = [
      this.inPath,
      this.hints.crawledAt,
      ...lines
        .slice(0, 100)
        .map((line) => dateInLine(line, facts.lang))
        .filter(({ length }) => length === 1)
        .flat(),
    ];
    const borneOut = readings.filter((date) => others.some((other) => areClose(date, other)));
    // Only some who write English, and Filipinos, put the month first.
    const isDayFirst =
      !/^(en|fil|tl)$/.test(baseLanguage(facts.lang ?? 'en')) || /[\u0370-\u1fff]/.test(this.story.title ?? '');
    const order = firstOf(lines, provenDateOrder) ?? (isDayFirst ? 'dmy' : undefined);
    return order ? readings[order === 'dmy' ? 0 : 1] : borneOut.length === 1 ? borneOut[0] : undefined;
  }

  /** A teaser, a comment, a quoted post and a video have dates of their own. */
  private isStorys(inner: Element): boolean {
    const { first, headline } = this.story;
    for (let element: Element | undefined = inner; element; element = element.parent) {
      if (holds(element, first) || holds(element, headline)) break;
      const isFooter = /footer/.test(`${element.name} ${element.class}`);
      if (rolesOf(element) & (Role.otherText | Role.caption) && !isFooter) return false;
      if (/video|comment/.test(element.itemprop) || /^(blockquote|article)$/.test(element.name)) return false;
    }
    return true;
  }

  private stated(dates: StatedDate[], wanted: StatedDate['kind']): string | undefined {
    return firstOf(dates, ({ kind, value, element }) => {
      if (kind !== wanted) return undefined;
      return this.read(value) ?? (element && element.end > element.first ? this.inByline(element.first) : undefined);
    });
  }

  private inByline(at: number): string | undefined {
    const { text, holder } = this.page.paragraphs[at];
    const isSentence =
      text.length > LONGEST_BYLINE || (text.length > 60 && endsSentence(text) && !/[ap]\.m\.$/i.test(text));
    return isSentence || holder.block.name === 'pre' || at === this.story.headline || !this.isStorys(holder)
      ? undefined
      : this.read(text);
  }

  /** Scripts also hold the dates of other stories, so they count only if they give one day. */
  private inScripts(): string | undefined {
    if (this.html.includes('VideoObject')) return undefined;
    const values = new Set(Array.from(this.html.matchAll(IN_SCRIPT), ([, value]) => value));
    const dates = [...values].slice(0, 20).flatMap((value) => this.read(value) ?? []);
    return dates.every((date) => areClose(date, dates[0])) ? dates[0] : undefined;
  }
}

export const publicationOf = (page: Outline, story: Story, html: string, hints: DateHints): Publication | undefined =>
  new Dating(page, story, html, hints).find();
