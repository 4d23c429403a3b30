import { both, type Model, otherSide, type Side, SIDES } from '../../model/model.js';
import type { Document } from '../../records/document.js';
import { entriesUnder } from '../../records/journal.js';
import type { DocumentPair } from '../../records/pairs.js';
import { languageInUrl } from '../../text/url-language.js';
import { ContentPairing } from '../by-content.js';
import { DOCUMENTS, type Series, type Stored } from '../spill.js';
import { dropsRepeat, isRepeat, pairOf, type Strategy, type StrategyContext } from '../strategy.js';
import type { Held, SavedDocument } from '../window.js';
import { ArticleIndex } from './article-index.js';
import { addressOf, alternatesOf, weightOf } from './page-keys.js';

/** An article that has left the window, and may still be found by its address. */
interface Kept {
  id: string;
  side: Side;
  /** It has no partner yet, and its hreflang, its address or its site speaks of another language. */
  isAwaiting: boolean;
  weight: number;
  /** Only once the archive has let it go. */
  stored?: Stored<Document>;
}

/** Its entry in the changelog, which has the document only when the archive has not. */
type Saved = Pick<Kept, 'id' | 'side' | 'isAwaiting'> & Partial<SavedDocument>;

/** In characters: about 4,000 articles of any kind, and 15,000 that await a translation. */
const ROOM = [15_000_000, 60_000_000];
const KEPT = 'kept';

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
  private readonly series: Series = {};
  private sequence = 0;

  constructor(private readonly context: StrategyContext) {
    this.content = new ContentPairing(context, {
      onLeaving: (held) => this.keepAfterWindow(held),
      onGone: (held) => this.keepAfterArchive(held),
    });
    this.index = new ArticleIndex(context.model.languages, context.settings.partners);
  }

  get size(): number {
    return this.content.size;
  }

  get needsFlush(): boolean {
    return this.content.needsFlush;
  }

  holds(document: Document, side: Side): boolean {
    return this.index.has(document.id, side) && isRepeat(this.whole(document.id, side)!, document);
  }

  byAddress(document: Document, side: Side): DocumentPair[] {
    return this.index
      .partnersOf(document, side)
      .map(({ partner, via }) =>
        pairOf(document, side, this.whole(partner.id, otherSide(side))!, { score: 1, via, signals: {} }),
      );
  }

  add(given: Document, side: Side, arrivedMs?: number): DocumentPair[] {
    const known = this.whole(given.id, side);
    if (dropsRepeat(this.context, known && { document: known }, given)) return [];
    const pairs = this.byAddress(given, side);
    // The note stays in the window with the article, for as long as content could give the same pairs again.
    const pairedByAddress = pairs.map((pair) => (side === 0 ? pair.target : pair.source).id).join('\n');
    const document = pairs.length > 0 ? { ...given, meta: { ...given.meta, pairedByAddress } } : given;
    this.release(document.id, side);
    if (this.context.stores(document)) this.index.add(document, side);
    return [...pairs, ...newAmong(this.content.add(document, side, arrivedMs))];
  }

  remove(id: string, side: Side): void {
    this.release(id, side);
    this.content.remove(id, side);
    this.index.delete(id, side);
  }

  flush(): DocumentPair[] {
    return newAmong(this.content.flush());
  }

  private kept(id: string, side: Side): Kept | undefined {
    const sequence = this.keptAs[side].get(id) ?? -1;
    return this.queues.find(({ articles }) => articles.has(sequence))?.articles.get(sequence);
  }

  private whole(id: string, side: Side): Document | undefined {
    return this.content.get(id, side)?.document ?? this.kept(id, side)?.stored!.get();
  }

  private keepAfterWindow(held: Held): void {
    if (!this.index.has(held.id, held.side)) return;
    const { document: leaving, id, side } = held;
    const { source, target } = this.context.model.languages;
    const mayHavePartner =
      alternatesOf(leaving, side === 0 ? target : source).length > 0 ||
      this.index.hasNeighbours(leaving, side) ||
      languageInUrl(addressOf(leaving)!, leaving.lang);
    const isAwaiting = mayHavePartner && this.index.partnersOf(leaving, side).length === 0;
    this.context.journal.put(`${KEPT}/${this.sequence}`, { id, side, isAwaiting } satisfies Saved);
    const queue = this.keep(leaving, { side, isAwaiting }, this.sequence);
    while (queue.room < 0 || queue.articles.size > this.context.settings.maxDocuments) {
      const [oldest] = queue.articles.values();
      this.release(oldest.id, oldest.side);
      this.index.delete(oldest.id, oldest.side);
    }
  }

  private keepAfterArchive(held: Held): void {
    const kept = this.kept(held.id, held.side);
    if (!kept) return;
    const [{ document }, { id, side, isAwaiting }] = [held, kept];
    // Stored again, or it would hold on to a whole file of the archive.
    kept.stored = this.context.spill.keep(document, DOCUMENTS, this.series);
    this.context.journal.put(`${KEPT}/${this.keptAs[side].get(id)}`, {
      id,
      side,
      isAwaiting,
      document,
    } satisfies Saved);
  }

  private keep(document: Document, rest: Omit<Kept, 'id' | 'weight'>, sequence: number): (typeof this.queues)[number] {
    const kept = { id: document.id, weight: weightOf(document), ...rest };
    const queue = this.queues[Number(kept.isAwaiting)];
    queue.articles.set(sequence, kept);
    queue.room -= kept.weight;
    this.keptAs[kept.side].set(kept.id, sequence);
    this.index.add(document, kept.side);
    this.sequence = sequence + 1;
    return queue;
  }

  private release(id: string, side: Side): void {
    const sequence = this.keptAs[side].get(id);
    if (sequence === undefined) return;
    const queue = this.queues.find(({ articles }) => articles.has(sequence))!;
    queue.room += queue.articles.get(sequence)!.weight;
    queue.articles.delete(sequence);
    this.keptAs[side].delete(id);
    this.context.journal.delete(`${KEPT}/${sequence}`);
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    this.content.restore(entries);
    const kept = Array.from(entriesUnder(KEPT, entries), ([key, value]) => [Number(key), value as Saved] as const);
    for (const [sequence, article] of kept.sort(([a], [b]) => a - b)) {
      const { id, side, isAwaiting, document: given } = article;
      const stored = given && this.context.spill.keep(given, DOCUMENTS, this.series);
      this.keep(stored?.get() ?? this.whole(id, side)!, { side, isAwaiting, stored }, sequence);
    }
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
