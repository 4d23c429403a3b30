import { DOCUMENT_CHARACTERS, SAMPLE_CHARACTERS } from '../learn/sample.js';
import { DOCUMENTS, type Series, type Stored } from '../pair/spill.js';
import { ANY_LANGUAGE } from '../records/deletion.js';
import type { Document } from '../records/document.js';
import { spill } from './spill-file.js';

/** Prepared documents with their tokens. What memory has no room for is in temporary files. */
export class DocumentStore {
  private readonly series: Series = {};
  private readonly stored: Stored<Document>[] = [];
  /** NaN for an undated one. */
  private readonly timesMs: number[] = [];
  private readonly byLanguage = new Map<string, number[]>();

  /** How many documents it has in a language. */
  sizeOf(lang: string): number {
    return this.byLanguage.get(lang)?.length ?? 0;
  }

  add(document: Document): void {
    this.stored.push(spill.keep(document, DOCUMENTS, this.series));
    if (!this.byLanguage.has(document.lang)) this.byLanguage.set(document.lang, []);
    this.byLanguage.get(document.lang)!.push(this.timesMs.push(Date.parse(document.publishedAt ?? '')) - 1);
  }

  /** The documents of these languages and the deletions, in the order in which they came. */
  *read(languages: readonly string[]): Generator<Document> {
    const numbers = [...languages, ANY_LANGUAGE].flatMap((lang) => this.byLanguage.get(lang) ?? []);
    for (const n of numbers.sort((a, b) => a - b)) yield this.stored[n].get();
  }

  /**
   * What self-teaching learns from: the earliest documents of the time that these languages share, give or take `windowMs`.
   * Undated ones come first, from each language in turn.
   */
  sample(languages: readonly string[], windowMs: number, most = SAMPLE_CHARACTERS): Document[] {
    const { timesMs } = this;
    const lists = languages.map((lang) => this.byLanguage.get(lang) ?? []);
    const undated = lists.flatMap((list) => [...list.filter((n) => Number.isNaN(timesMs[n])).entries()]);
    const dated = lists.map((list) =>
      list.filter((n) => !Number.isNaN(timesMs[n])).sort((a, b) => timesMs[a] - timesMs[b]),
    );
    const fromMs = Math.max(...dated.flatMap((list) => list.slice(0, 1).map((n) => timesMs[n]))) - windowMs;
    const byTime = dated.flat().sort((a, b) => timesMs[a] - timesMs[b] || a - b);
    const numbers = [
      ...undated.sort(([a], [b]) => a - b).map(([, n]) => n),
      ...byTime.filter((n) => timesMs[n] >= fromMs),
      // A link pairs documents however far apart they are.
      ...byTime.filter((n) => timesMs[n] < fromMs).reverse(),
    ];
    const taken: [number, Document][] = [];
    for (let at = 0, characters = 0; at < numbers.length && characters < most; at++) {
      taken.push([numbers[at], this.stored[numbers[at]].get()]);
      characters += DOCUMENT_CHARACTERS + taken[at][1].text.length;
    }
    return taken.sort(([a], [b]) => timesMs[a] - timesMs[b] || a - b).map(([, document]) => document);
  }
}
