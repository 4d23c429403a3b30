import { type Model, otherSide, type Side } from '../model/model.js';
import { isDeletion } from '../records/deletion.js';
import type { Document, DocumentKind } from '../records/document.js';
import { entriesUnder, type Journal, journalUnder, noJournal, type Restorable } from '../records/journal.js';
import type { DocumentPair, LanguagePair } from '../records/pairs.js';
import { type Count, noCount } from '../records/tally.js';
import { hashText } from '../text/hash.js';
import { LinkPairing } from './by-link.js';
import { EventClock } from './clock.js';
import { Deletions } from './posts/deletions.js';
import type { PostPairing } from './posts/post-pairing.js';
import { defaultPairSettings, type PairSettings } from './settings.js';
import { noSpill } from './spill.js';
import { strategies } from './strategies.js';
import { type Strategy, type StrategyContext, timeOf } from './strategy.js';

export interface PairerOptions {
  journal?: Journal;
  count?: Count;
  /** Where the articles go that memory has no room for. Without it, all stay in memory. */
  spill?: StrategyContext['spill'];
  /** Every shard is given every document; each stores its own share. */
  shard?: { index: number; count: number };
  /** Told the id of each deleted post that had been paired. */
  retract?: (id: string) => void;
}

/** Pairs the documents of one language pair as they arrive. It counts `document-pairs`. */
export class Pairer implements Restorable {
  readonly languages: LanguagePair;
  private readonly links: LinkPairing;
  private readonly byName: Map<string, Strategy>;
  private readonly journal: Journal;
  private readonly count: Count;
  private readonly deletions: Deletions;
  private readonly retract: PairerOptions['retract'];
  private clock = new EventClock();

  constructor(model: Model, settings: PairSettings = defaultPairSettings, options: PairerOptions = {}) {
    const { journal = noJournal, count = noCount, spill = noSpill, shard } = options;
    [this.languages, this.journal, this.count] = [model.languages, journal, count];
    const contextOf = (name: string): StrategyContext => ({
      model,
      settings,
      count,
      spill,
      journal: journalUnder(name, journal),
      stores: ({ id }) => !shard || hashText(id) % shard.count === shard.index,
    });
    this.deletions = new Deletions(contextOf('deletions').journal);
    this.retract = options.retract;
    this.links = new LinkPairing(contextOf('link'));
    this.byName = new Map([['link', this.links]]);
    for (const [kind, create] of Object.entries(strategies)) this.byName.set(kind, create(contextOf(kind)));
  }

  /** The documents held. */
  get size(): number {
    return [...this.byName.values()].reduce((sum, strategy) => sum + strategy.size, 0);
  }

  /** The event time that the stream has reached; `-Infinity` before any dated document. */
  get watermarkMs(): number {
    return this.clock.leadingMs;
  }

  /** Whether late documents have waited too long for a flush, as they do in a stream that never pauses. */
  get needsFlush(): boolean {
    return [...this.byName.values()].some(({ needsFlush }) => needsFlush);
  }

  /** `arrivedMs` is when the document was written to the log, if there is one. */
  add(document: Document, arrivedMs?: number): DocumentPair[] {
    if (isDeletion(document)) return this.delete(document);
    const side = document.lang === this.languages.source ? 0 : 1;
    const isOurs = side === 0 || document.lang === this.languages.target;
    if (!isOurs || this.links.holds(document, side)) {
      this.count(isOurs ? 'dropped.pair.repeated' : 'dropped.pair.other-language');
      return [];
    }
    if (this.deletions.isDeleted(document)) {
      this.count('dropped.pair.deleted');
      return [];
    }
    this.clock.see(timeOf(document));
    this.journal.put('clock', this.clock.recent);
    const linked = this.links
      .add(document, side)
      .filter((pair) => !this.deletions.isDeleted(side === 0 ? pair.target : pair.source));
    // Until its link is answered a document may pair by content too, since the answer may never come.
    for (const pair of linked) {
      const partner = side === 0 ? pair.target : pair.source;
      this.strategyOf(partner.kind).remove?.(partner.id, otherSide(side));
    }
    return this.counted(linked.length > 0 ? linked : this.addUnlinked(document, side, arrivedMs));
  }

  /** Releases whatever waits to settle. More documents may follow. */
  flush(): DocumentPair[] {
    return this.counted([...this.byName.values()].flatMap((strategy) => strategy.flush()));
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    for (const [key, value] of entries) if (key === 'clock') this.clock = new EventClock(value as number[]);
    for (const [name, strategy] of this.byName) strategy.restore(entriesUnder(name, entries));
    this.deletions.restore(entriesUnder('deletions', entries));
  }

  /** For a state from before pairs were noted: the posts that were mined, to which it adds those paired in its window. */
  async notePairedPosts(mined: AsyncIterable<string>): Promise<void> {
    if (this.posts.size === 0) return;
    for await (const id of mined) this.deletions.noteEarlier(id);
    for (const id of this.posts.pairedIds()) this.deletions.noteEarlier(id);
  }

  useModel(model: Model): void {
    for (const strategy of this.byName.values()) strategy.useModel(model);
  }

  private get posts(): PostPairing {
    return this.strategyOf('post') as PostPairing;
  }

  /** A crawl may take a page for an article, and its translation, which shows no date, for a page. */
  private addUnlinked(document: Document, side: Side, arrivedMs?: number): DocumentPair[] {
    const own = this.strategyOf(document.kind);
    const others =
      own.holds?.(document, side) === false ? [...this.byName.values()].filter((other) => other !== own) : [];
    return [
      ...others.flatMap((other) => other.byAddress?.(document, side) ?? []),
      ...own.add(document, side, arrivedMs),
    ];
  }

  private delete({ id, meta }: Document): [] {
    const isAccount = meta!.deleted === 'account';
    const left = this.posts.delete(id, isAccount);
    if (left > 0) this.count('dropped.pair.deleted', left);
    for (const post of this.deletions.delete(id, isAccount)) this.retract?.(post);
    return [];
  }

  private strategyOf(kind: DocumentKind): Strategy {
    return this.byName.get(kind)!;
  }

  private counted(pairs: DocumentPair[]): DocumentPair[] {
    if (pairs.length > 0) this.count('document-pairs', pairs.length);
    // The documents of a pair by content may be on disk.
    if (this.retract) for (const pair of pairs) if (pair.via !== 'content') this.deletions.notePaired(pair);
    return pairs;
  }
}
