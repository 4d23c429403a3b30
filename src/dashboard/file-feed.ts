import { getHeapStatistics } from 'node:v8';
import type { Document } from '../records/document.js';
import type { Problem } from '../records/errors.js';
import { countInto, type Tally } from '../records/tally.js';
import { rejectedShown, type DropList, type FeedStatus, type Rejected, type ShownPair, type ShownSide } from './api.js';
import type { Feed } from './feed.js';
import { flaggedHosts, PairStore } from './pair-store.js';
import { RecentDrops } from './recent-drops.js';

const HEAP_BYTES = getHeapStatistics().heap_size_limit;
/** A pair takes about 2 KB. Pairs may have half of the heap, and documents a quarter. */
export const MOST_PAIRS = Math.min(500_000, Math.floor(HEAP_BYTES / 4000));
const MOST_DOCUMENT_CHARS = HEAP_BYTES / 8;

const nameOf = (lang: string | undefined, id: string): string => `${lang} ${id}`;

/** A mined file, and the documents behind it if they are given. The page can be used while both are being read. */
export class FileFeed implements Feed {
  readonly mode = 'file';
  readonly store = new PairStore(MOST_PAIRS, 'sample');
  /** Of the pairs' sides. */
  readonly languages = new Set<string>();
  readonly suspectedHosts = new Set<string>();
  labelsAdvice: string | undefined;
  loading: string | undefined = 'pairs';
  private readonly tally: Tally = {};
  readonly count = countInto(this.tally);
  private readonly rejected: Rejected[] = [];
  /** Only the documents that a pair names, each undefined until it is read. */
  private readonly documents = new Map<string, Document | undefined>();
  private documentChars = 0;

  constructor(
    private readonly name: string,
    private readonly hasDocuments: boolean,
    readonly isExport = false,
  ) {}

  get remedy(): string {
    if (!this.hasDocuments)
      return 'To see whole documents, start review with --documents and the files that were mined.';
    return this.loading ? 'The documents are still being read.' : 'A document is missing from --documents.';
  }

  addPair(pair: ShownPair): void {
    const [source, target] = [pair.source, pair.target].map((side) => Date.parse(side.publishedAt ?? ''));
    // A pair can be found once its later half is out.
    this.store.add(pair, Math.max(source, target) || source || target || undefined);
    for (const host of flaggedHosts(pair)) this.suspectedHosts.add(host);
    this.count(`${pair.kind}s`);
    this.count('kept');
  }

  /** Notes which documents are wanted. Call it between the last pair and the first document. */
  endPairs(): void {
    const documentPairs = new Set<string>();
    const want = ({ lang, doc }: ShownSide): string => {
      const name = nameOf(lang, doc!);
      if (lang) this.languages.add(lang);
      this.documents.set(name, undefined);
      return name;
    };
    let before: ShownPair | undefined;
    for (const { pair } of this.store.entries) {
      const { source, target } = pair;
      const isRepeat = source.doc === before?.source.doc && target.doc === before?.target.doc;
      if (source.doc && target.doc && !isRepeat) documentPairs.add(`${want(source)}\n${want(target)}`);
      before = pair;
    }
    if (documentPairs.size === 0) return;
    this.count('documents', this.documents.size);
    this.count('document-pairs', documentPairs.size);
  }

  wants(id: string): boolean {
    return [...this.languages].some((lang) => this.documents.has(nameOf(lang, id)));
  }

  addDocument(document: Document): void {
    const name = nameOf(document.lang, document.id);
    if (!this.documents.has(name) || this.documentChars > MOST_DOCUMENT_CHARS) return;
    this.documentChars += document.text.length - (this.documents.get(name)?.text.length ?? 0);
    this.documents.set(name, document);
  }

  addProblem({ origin, reason }: Problem): void {
    this.count('dead-letters');
    if (this.rejected.length < rejectedShown) this.rejected.push({ stage: 'read', origin, reason });
  }

  warnings(): string[] {
    const { added, capacity } = this.store;
    const missing = this.hasDocuments && !this.loading ? [...this.documents.values()].filter((found) => !found) : [];
    const [all, held, lacking] = [added, capacity, missing.length].map((count) => count.toLocaleString('en'));
    const cause = this.documentChars > MOST_DOCUMENT_CHARS ? 'did not fit in memory' : 'are not in --documents';
    return [
      ...(added > capacity ? [`The file has ${all} pairs; the page holds a random ${held} of them.`] : []),
      ...(missing.length > 0 ? [`${lacking} of the documents that the pairs name ${cause}.`] : []),
    ];
  }

  async status(): Promise<FeedStatus> {
    const { mode, name, tally, loading, rejected, labelsAdvice } = this;
    const waiting = this.store.added > 0 ? undefined : loading ? `Reading ${name}.` : `${name} holds no pairs.`;
    const warnings = this.warnings();
    return { mode, name, tally, loading, rejected, waiting, warnings, labelsAdvice, lag: {}, models: [] };
  }

  /** An export's manifest has the counts, and no pairs. */
  async drops(reason?: string): Promise<DropList> {
    return new RecentDrops().list(this.tally, reason);
  }

  async document(lang: string, id: string): Promise<Document | undefined> {
    return this.documents.get(nameOf(lang, id));
  }
}
