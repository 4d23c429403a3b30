import { both, type Model, otherSide, type Side } from '../../model/model.js';
import type { Document } from '../../records/document.js';
import type { DocumentPair } from '../../records/pairs.js';
import { isFrontPage } from '../../text/url-language.js';
import { KeyIndex } from '../key-index.js';
import { dropsRepeat, isRepeat, pairOf, type Strategy, type StrategyContext } from '../strategy.js';
import { addressOf, pageKeys, partnersBy, siteOf, weightOf } from './page-keys.js';
import { matchByContent } from './within-site.js';

/** `compared` has been through a search by content and found nothing. */
type State = 'waiting' | 'compared' | 'paired';

interface Page {
  document: Document;
  side: Side;
  sequence: number;
  state: State;
}

/** About 400 MB of pages. Past it, those that have a partner leave first. */
const MOST_CHARACTERS = 150_000_000;

const siteOfPage = ({ id, url = id }: Document): string => siteOf(url);

/**
 * Pairs pages at once by hreflang or by address, whatever their dates. Those left over are matched by content within
 * their site, at a flush or before one of them has to leave, since until then its address may still find a partner.
 */
export class PagePairing implements Strategy {
  private readonly byId = both(() => new Map<string, Page>());
  private readonly byKey = both(() => new KeyIndex<Page>());
  private readonly unpairedBySite = new Map<string, Set<Page>>();
  /** Each in the order in which its pages entered it. */
  private readonly unpaired = new Set<Page>();
  private readonly paired = new Set<Page>();
  private model: Model;
  private characters = 0;
  private sequence = 0;

  constructor(private readonly context: StrategyContext) {
    this.model = context.model;
  }

  get size(): number {
    return this.paired.size + this.unpaired.size;
  }

  add(document: Document, side: Side): DocumentPair[] {
    const { journal, settings, stores } = this.context;
    // hreflang may lead to any host, so one shard has all the pages.
    if (!stores({ ...document, id: 'page' })) return [];
    if (dropsRepeat(this.context, this.byId[side].get(document.id), document)) return [];
    this.remove(document.id, side);
    const page: Page = { document, side, sequence: this.next(), state: 'waiting' };
    journal.put(`page/${page.sequence}`, { document, side });
    const { wanted } = this.keep(page);
    const filedUnder = (key: string): Page[] => this.byKey[otherSide(side)].newest(key, settings.partners);
    const pairs = partnersBy(wanted, filedUnder, settings.partners).map(({ partner, via }) =>
      this.join(page, partner, { score: 1, via, signals: {} }),
    );
    while (this.size > 2 * settings.maxDocuments || this.characters > MOST_CHARACTERS) pairs.push(...this.makeRoom());
    return pairs;
  }

  holds(document: Document, side: Side): boolean {
    const known = this.byId[side].get(document.id);
    return known !== undefined && isRepeat(known.document, document);
  }

  /** Only a page that has no partner, and no front page: articles with no translation often name their section's. */
  byAddress(article: Document, side: Side): DocumentPair[] {
    if (this.unpaired.size === 0 || !addressOf(article)) return [];
    const { source, target } = this.model.languages;
    const { partners } = this.context.settings;
    const isFree = ({ state, document: { id, url = id, lang } }: Page): boolean =>
      state !== 'paired' && !isFrontPage(url, lang);
    const filedUnder = (key: string): Page[] => this.byKey[otherSide(side)].newest(key, partners).filter(isFree);
    return partnersBy(pageKeys(article, side === 0 ? target : source).wanted, filedUnder, partners).map(
      ({ partner, via }) => {
        this.enter(partner, 'paired');
        return pairOf(article, side, partner.document, { score: 1, via, signals: {} });
      },
    );
  }

  private next(): number {
    this.context.journal.put('sequence', this.sequence + 1);
    return this.sequence++;
  }

  private keep(page: Page): ReturnType<typeof pageKeys> {
    const { source, target } = this.model.languages;
    const keys = pageKeys(page.document, page.side === 0 ? target : source);
    this.byId[page.side].set(page.document.id, page);
    this.byKey[page.side].add(page, keys.own);
    this.characters += weightOf(page.document);
    const site = siteOfPage(page.document);
    this.unpairedBySite.set(site, (this.unpairedBySite.get(site) ?? new Set()).add(page));
    this.unpaired.add(page);
    return keys;
  }

  private stopWaiting(page: Page): void {
    const site = siteOfPage(page.document);
    const pages = this.unpairedBySite.get(site);
    if (pages?.delete(page) && pages.size === 0) this.unpairedBySite.delete(site);
    this.unpaired.delete(page);
  }

  private enter(page: Page, state: State): void {
    if (page.state === state) return;
    page.state = state;
    this.context.journal.put(`state/${page.sequence}`, { state, order: this.next() });
    if (state !== 'paired') return;
    this.stopWaiting(page);
    this.paired.add(page);
  }

  private join(page: Page, partner: Page, found: Pick<DocumentPair, 'score' | 'via' | 'signals'>): DocumentPair {
    for (const each of [page, partner]) this.enter(each, 'paired');
    return pairOf(page.document, page.side, partner.document, found);
  }

  private makeRoom(): DocumentPair[] {
    const [oldest] = this.paired.size > 0 ? this.paired : this.unpaired;
    const pairs = oldest.state === 'waiting' ? this.compareSite(oldest) : [];
    if (oldest.state !== 'paired') this.context.count('evicted-early');
    this.remove(oldest.document.id, oldest.side);
    return pairs;
  }

  private compareSite({ document }: Page): DocumentPair[] {
    const pages = [...this.unpairedBySite.get(siteOfPage(document))!];
    const matches = matchByContent(pages, this.model, this.context.settings);
    const pairs = matches.map(({ source, target, ...found }) =>
      this.join(source, target, { ...found, via: 'content' }),
    );
    for (const page of pages) if (page.state === 'waiting') this.enter(page, 'compared');
    return pairs;
  }

  remove(id: string, side: Side): void {
    const page = this.byId[side].get(id);
    if (!page) return;
    this.byId[side].delete(id);
    this.byKey[side].delete(page);
    this.stopWaiting(page);
    this.paired.delete(page);
    this.characters -= weightOf(page.document);
    for (const part of ['page', 'state']) this.context.journal.delete(`${part}/${page.sequence}`);
  }

  flush(): DocumentPair[] {
    return [...this.unpaired].flatMap((page) => (page.state === 'waiting' ? this.compareSite(page) : []));
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    const saved = new Map(entries);
    this.sequence = (saved.get('sequence') as number | undefined) ?? 0;
    const sequences = [...saved.keys()]
      .filter((key) => key.startsWith('page/'))
      .map((key) => Number(key.split('/')[1]));
    const paired: [order: number, page: Page][] = [];
    for (const sequence of sequences.sort((a, b) => a - b)) {
      const { state = 'waiting', order = 0 } = (saved.get(`state/${sequence}`) ?? {}) as {
        state?: State;
        order?: number;
      };
      const page: Page = { ...(saved.get(`page/${sequence}`) as Page), sequence, state };
      this.keep(page);
      if (state === 'paired') paired.push([order, page]);
    }
    for (const [, page] of paired.sort((a, b) => a[0] - b[0])) {
      this.stopWaiting(page);
      this.paired.add(page);
    }
  }

  useModel(model: Model): void {
    this.model = model;
  }
}
