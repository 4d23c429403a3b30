import { analyzeText } from '../../model/compare/analyze.js';
import type { Term } from '../../model/lexicon/term-table.js';
import type { Model, Side } from '../../model/model.js';
import type { Document, Span } from '../../records/document.js';
import { splitLines, splitSentences } from '../../text/sentences.js';

/** Two sentences cost the product of their lengths to compare, so only this many tokens of each are read. */
export const MOST_TOKENS = 250;
/** In a short text every word seems common, so shares are taken as if it had this many other tokens too. */
const UNSEEN_TOKENS = 1000;

export interface Sentence extends Span {
  /** Its document's place among the volume's. `start` and `end` count in that document's text. */
  document: number;
  /** Characters, without spaces. */
  size: number;
  stems: Int32Array;
}

/** One language's documents, end to end, with their stems numbered. */
export class Volume {
  readonly sentences: Sentence[] = [];
  /** Document `n` is sentences `firsts[n]` up to `firsts[n + 1]`. */
  readonly firsts = [0];
  /** The distinct words, and the number of each one's stem. */
  readonly forms: string[] = [];
  readonly stemOfTerm: number[] = [];
  /** How often each stem occurs, and all of them. */
  readonly counts: number[] = [];
  tokens = 0;
  /** For each stem, the inverse of its share of the text. */
  readonly rarities: Float64Array;
  /** Running sums over the sentences. */
  readonly sizeBefore: Float64Array;
  readonly tokensBefore: Int32Array;

  constructor(
    model: Model,
    side: Side,
    readonly documents: readonly Document[],
  ) {
    const [forms, numbers] = [new Set<string>(), new Map<number, number>()];
    const numberOf = (term: Term): number => {
      if (!numbers.has(term.stem)) numbers.set(term.stem, this.counts.push(0) - 1);
      if (!forms.has(term.form)) this.stemOfTerm[this.forms.push(term.form) - 1] = numbers.get(term.stem)!;
      forms.add(term.form);
      return numbers.get(term.stem)!;
    };
    for (const [document, { text, lang, presplit }] of documents.entries()) {
      const spans = presplit ? splitLines(text) : splitSentences(text, lang);
      const { terms, tokens, starts, ends, sentences } = analyzeText(model.terms[side], text, spans);
      const stemOf = terms.map(numberOf);
      const all = tokens.map((term) => stemOf[term]);
      for (let n = 0; n + 1 < sentences.length; n++) {
        const [first, end] = [sentences[n], sentences[n + 1]];
        const stems = all.subarray(first, Math.min(end, first + MOST_TOKENS));
        let size = 0;
        for (let at = first; at < end; at++) size += ends[at] - starts[at];
        for (const stem of stems) this.counts[stem]++;
        this.tokens += stems.length;
        this.sentences.push({ document, start: starts[first], end: ends[end - 1], size, stems });
      }
      this.firsts.push(this.sentences.length);
    }
    this.rarities = Float64Array.from(this.counts, (count) => (this.tokens + UNSEEN_TOKENS) / count);
    this.sizeBefore = new Float64Array(this.length + 1);
    this.tokensBefore = new Int32Array(this.length + 1);
    for (const [n, { size, stems }] of this.sentences.entries()) {
      this.sizeBefore[n + 1] = this.sizeBefore[n] + size;
      this.tokensBefore[n + 1] = this.tokensBefore[n] + stems.length;
    }
  }

  get length(): number {
    return this.sentences.length;
  }
}
