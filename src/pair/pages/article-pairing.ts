import { both, type Model, otherSide, type Side, SIDES } from '../../model/model.js';
import type { Document } from '../../records/document.js';
import type { DocumentPair } from '../../records/pairs.js';
import { languageInUrl } from '../../text/url-language.js';
import { ContentPairing } from '../by-content.js';
import { dropsRepeat, isRepeat, pairOf, type Strategy, type StrategyContext } from '../strategy.js';
import type { Held } from '../window.js';
import { ArticleIndex } from './article-index.js';
import { addressOf, alternatesOf, weightOf } from './page-keys.js';

/** An article that has left the window, and may still be found by its address. */
interface Kept {
  document: Document;
  side: Side;
  /** It has no partner yet, and its hreflang, its address or its site speaks of another language. */
  isAwaiting: boolean;
}

/** In characters: about 4,000 articles of any kind, and 15,000 that await a translation. */
const ROOM = [15_000_000, 60_000_000];
const KEPT = 'kept/';

const names = ({ meta }: Document, { id }: Document): boolean =>
  meta?.pairedByAddress?.split('\n').includes(id) ?? false;

/** Pairs articles by content within the window, and by hreflang or address whatever their dates. */
export class ArticlePairing implements Strategy {
  private readonly content: ContentPairing;
  /** Of those in the window and those kept after it. Only the latter have entries of their own in the journal. */
  private readonly index: ArticleIndex;
  private readonly keptAs = both(() => new Map<string, number>());
  /** By sequence number, oldest first. */
  private readonly queues = ROOM.map((room) => ({ room, articles: new Map<number, Kept>() }));
  private sequence = 0;

  constructor(private readonly context: StrategyContext) {
    this.content = new ContentPairing(context, (held) => this.keepAfterWindow(held));
    this.index = new ArticleIndex(context.model.languages, context.settings.partners);
  }

  get size(): number {
    return this.content.size;
  }

  get needsFlush(): boolean {
    return this.content.needsFlush;
  }

  holds(document: Document, side: Side): boolean {
    return this.index.has(document.id, side) && isRepeat(this.whole(document.id, side), document);
  }

  byAddress(document: Document, side: Side): DocumentPair[] {
    return this.index
      .partnersOf(document, side)
      .map(({ partner, via }) =>
        pairOf(document, side, this.whole(partner.id, otherSide(side)), { score: 1, via, signals: {} }),
      );
  }

  add(given: Document, side: Side, arrivedMs?: number): DocumentPair[] {
    if (dropsRepeat(this.context, this.content.get(given.id, side) ?? this.kept(given.id, side), given)) return [];
    const pairs = this.byAddress(given, side);
    // The note stays in the window with the article, for as long as content could give the same pairs again.
    const pairedByAddress = pairs.map((pair) => (side === 0 ? pair.target : pair.source).id).join('\n');
    const document = pairs.length > 0 ? { ...given, meta: { ...given.meta, pairedByAddress } } : given;
    this.release(document.id, side);
    if (this.context.stores(document)) this.index.add(document, side);
    return [...pairs, ...newAmong(this.content.add(document, side, arrivedMs))];
  }

  remove(id: string, side: Side): void {
    this.content.remove(id, side);
    this.release(id, side);
    this.index.delete(id, side);
  }

  flush(): DocumentPair[] {
    return newAmong(this.content.flush());
  }

  private kept(id: string, side: Side): Kept | undefined {
    const sequence = this.keptAs[side].get(id) ?? -1;
    return this.queues.find(({ articles }) => articles.has(sequence))?.articles.get(sequence);
  }

  /** Of an article that the index has. */
  private whole(id: string, side: Side): Document {
    return (this.kept(id, side) ?? this.content.get(id, side)!).document;
  }

  private keepAfterWindow(held: Held): void {
    if (!this.index.has(held.id, held.side)) return;
    const { document: leaving, side } = held;
    const { source, target } = this.context.model.languages;
    const mayHavePartner =
      alternatesOf(leaving, side === 0 ? target : source).length > 0 ||
      this.index.hasNeighbours(leaving, side) ||
      languageInUrl(addressOf(leaving)!, leaving.lang);
    const isAwaiting = mayHavePartner && this.index.partnersOf(leaving, side).length === 0;
    // A copy, so that its tokens and vectors, which are held by its identity, can go.
    const kept = { document: { ...leaving }, side, isAwaiting };
    this.context.journal.put(KEPT + this.sequence, kept);
    const queue = this.keep(kept, this.sequence);
    while (queue.room < 0 || queue.articles.size > this.context.settings.maxDocuments) {
      const [oldest] = queue.articles.values();
      this.release(oldest.document.id, oldest.side);
      this.index.delete(oldest.document.id, oldest.side);
    }
  }

  private keep(kept: Kept, sequence: number): (typeof this.queues)[number] {
    const queue = this.queues[Number(kept.isAwaiting)];
    queue.articles.set(sequence, kept);
    queue.room -= weightOf(kept.document);
    this.keptAs[kept.side].set(kept.document.id, sequence);
    this.index.add(kept.document, kept.side);
    this.sequence = sequence + 1;
    return queue;
  }

  private release(id: string, side: Side): void {
    const sequence = this.keptAs[side].get(id);
    if (sequence === undefined) return;
    const queue = this.queues.find(({ articles }) => articles.has(sequence))!;
    queue.room += weightOf(queue.articles.get(sequence)!.document);
    queue.articles.delete(sequence);
    this.keptAs[side].delete(id);
    this.context.journal.delete(KEPT + sequence);
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    const all = [...entries];
    this.content.restore(all);
    const kept = all.flatMap(([key, value]) =>
      key.startsWith(KEPT) ? { sequence: Number(key.slice(KEPT.length)), article: value as Kept } : [],
    );
    for (const { article, sequence } of kept.sort((a, b) => a.sequence - b.sequence)) this.keep(article, sequence);
    for (const side of SIDES)
      for (const { document } of this.content.documents(side))
        if (this.context.stores(document)) this.index.add(document, side);
  }

  useModel(model: Model): void {
    this.content.useModel(model);
  }
}

const newAmong = (pairs: DocumentPair[]): DocumentPair[] =>
  pairs.filter(({ source, target }) => !names(source, target) && !names(target, source));
