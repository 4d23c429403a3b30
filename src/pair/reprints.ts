import type { Document } from '../records/document.js';
import type { Journal, Restorable } from '../records/journal.js';
import type { Reprint } from '../records/reprint.js';
import { tokenizedSentencesOf } from '../text/document-tokens.js';
import { hashText } from '../text/hash.js';
import { headlineOf } from '../text/site-text.js';
import { EventClock } from './clock.js';
import type { PairSettings } from './settings.js';
import { timeOf } from './strategy.js';

/** What is remembered of an article that was mined. */
interface Original {
  /** Its language and the print of its longest sentence, by which a copy finds it. */
  key: string;
  doc: string;
  url?: string;
  timeMs: number | null;
  headline: number;
  prints: number[];
}

/** A copy that comes later than this share of the window is mined too, since it has partners that the first has not. */
const REACH = 1 / 5;
const MOST_ORIGINALS = 50_000;
/** Many articles may share their longest sentence, such as a disclaimer. Only the latest few are compared. */
const MOST_COMPARED = 4;
const LONGEST_URL = 300;

/**
 * Tells the articles that say nothing new: the headline and every sentence, but for their site's stock text, stand in one
 * article of about the same time. One corrected or added sentence makes it an article of its own.
 */
export class ReprintMemory implements Restorable {
  /** By sequence number, oldest first. */
  private readonly originals = new Map<number, Original>();
  private readonly byKey = new Map<string, Original[]>();
  private clock = new EventClock();
  private sequence = 0;

  constructor(
    private readonly settings: Pick<PairSettings, 'skipReprints' | 'windowMs' | 'graceMs' | 'maxDocuments'>,
    private readonly journal: Journal,
  ) {}

  /** Says which article this one repeats, or else remembers it. An article with a `link` has a partner of its own. */
  recognise(document: Document): Reprint | undefined {
    const { id, kind, link, lang, title = '', url } = document;
    if (!this.settings.skipReprints || kind !== 'article' || link) return undefined;
    const all = tokenizedSentencesOf(document).filter(({ isTitle }) => !isTitle);
    const own = all.filter(({ isStock }) => !isStock);
    if (own.length === 0) return undefined;
    const key = `${lang} ${own.reduce((longest, next) => (next.tokens > longest.tokens ? next : longest)).print}`;
    const headline = hashText(
      headlineOf(title)
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]+/gu, ''),
    );
    const timeMs = Number.isNaN(timeOf(document)) ? null : timeOf(document);
    const original = this.byKey
      .get(key)
      ?.slice(-MOST_COMPARED)
      .find((other) => {
        if (!this.areNear(timeMs, other.timeMs) || (title !== '' && headline !== other.headline)) return false;
        const prints = new Set(other.prints);
        return own.every(({ print }) => prints.has(print));
      });
    // The window tells what a document with a known id is: a repeat, or an edit.
    if (original)
      return original.doc === id
        ? undefined
        : { doc: original.doc, url: original.url, copy: cut(id)!, copyUrl: cut(url) };
    this.remember({ key, doc: id, url: cut(url), timeMs, headline, prints: all.map(({ print }) => print) });
    return undefined;
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    const saved = new Map(entries);
    this.clock = new EventClock(saved.get('clock') as number[] | undefined);
    saved.delete('clock');
    for (const [key, original] of [...saved].sort(([a], [b]) => Number(a) - Number(b))) {
      this.sequence = Number(key);
      this.keep(original as Original);
    }
  }

  private areNear(a: number | null, b: number | null): boolean {
    return a === null || b === null ? a === b : Math.abs(a - b) <= REACH * this.settings.windowMs;
  }

  private keep(original: Original): void {
    const { byKey } = this;
    if (byKey.get(original.key)?.push(original) === undefined) byKey.set(original.key, [original]);
    this.originals.set(this.sequence++, original);
  }

  private remember(original: Original): void {
    this.journal.put(String(this.sequence), original);
    this.keep(original);
    this.clock.see(original.timeMs ?? NaN);
    this.journal.put('clock', this.clock.recent);
    const { windowMs, graceMs, maxDocuments } = this.settings;
    const limitMs = this.clock.trailingMs - REACH * windowMs - graceMs;
    for (let oldest = this.sequence - this.originals.size; this.originals.size > 1; oldest++) {
      const { key, timeMs } = this.originals.get(oldest)!;
      if (this.originals.size <= Math.min(MOST_ORIGINALS, maxDocuments) && !(timeMs !== null && timeMs < limitMs))
        break;
      this.byKey.get(key)!.shift();
      if (this.byKey.get(key)!.length === 0) this.byKey.delete(key);
      this.originals.delete(oldest);
      this.journal.delete(String(oldest));
    }
  }
}

const cut = (url: string | undefined): string | undefined => url?.slice(0, LONGEST_URL);
