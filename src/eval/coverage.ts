import { tokenize } from '../text/tokenize.js';

const MAX_ORDER = 4;

/** Shares from 0 to 1. */
export interface CoverageFigures {
  /** For n from 1 to 4, the share of the test text's running n-grams that have been seen. */
  ngrams: number[];
  /** The share of its running words, and of its distinct words, that have not. */
  unknownWords: number;
  unknownDistinctWords: number;
}

/** Calls `visit` with the n-grams at each place, shortest first, until it returns false. Punctuation is left out. */
function eachNgram(text: string, visit: (ngram: string, order: number) => boolean): void {
  const words = tokenize(text).flatMap((token) => (token.kind === 'symbol' ? [] : [token.form]));
  for (let start = 0; start < words.length; start++) {
    let ngram = words[start];
    for (let order = 1; visit(ngram, order) && order < MAX_ORDER && start + order < words.length; order++) {
      ngram += ` ${words[start + order]}`;
    }
  }
}

/** How much of a test text a corpus has seen. Memory follows the test text, so the corpus may be of any size. */
export class Coverage {
  /** By order, how often each n-gram stands in the test text. */
  private readonly wanted = Array.from(
    { length: MAX_ORDER },
    () => new Map<string, { count: number; seen: boolean }>(),
  );

  get isEmpty(): boolean {
    return this.wanted[0].size === 0;
  }

  addTestSentence(text: string): void {
    eachNgram(text, (ngram, order) => {
      const table = this.wanted[order - 1];
      table.set(ngram, { count: (table.get(ngram)?.count ?? 0) + 1, seen: false });
      return true;
    });
  }

  addCorpusSentence(text: string): void {
    eachNgram(text, (ngram, order) => {
      const entry = this.wanted[order - 1].get(ngram);
      if (entry) entry.seen = true;
      return entry !== undefined;
    });
  }

  figures(): CoverageFigures {
    const ngrams = this.wanted.map((table) => {
      let [seen, all] = [0, 0];
      for (const entry of table.values()) [seen, all] = [seen + (entry.seen ? entry.count : 0), all + entry.count];
      return seen / (all || 1);
    });
    const words = [...this.wanted[0].values()];
    const unknownDistinctWords = words.filter((word) => !word.seen).length / (words.length || 1);
    return { ngrams, unknownWords: 1 - ngrams[0], unknownDistinctWords };
  }
}
