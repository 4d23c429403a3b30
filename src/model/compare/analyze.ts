import type { Document, Span } from '../../records/document.js';
import { headOf, tokenizedSentencesOf, tokensOf } from '../../text/document-tokens.js';
import { type PackedTokens, packTokens, sentencesIn, unpackTokens } from '../../text/packed-tokens.js';
import type { scanTokens } from '../../text/tokenize.js';
import { Term, type TermTable } from '../lexicon/term-table.js';
import type { Terms } from '../lexicon/terms.js';
import type { Model, Side } from '../model.js';

/** Distinct words, as rows of a table. */
export interface TermRows {
  table: TermTable;
  rows: readonly number[];
}

/** A tokenised text, with what a model knows of its words. */
export class AnalyzedText implements TermRows {
  readonly table: TermTable;
  /** The distinct terms, and how often each occurs. */
  readonly rows: number[] = [];
  readonly counts: number[] = [];
  /** Each token's index in `rows`, and its place in `text`. */
  readonly tokens: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** Sentence `n` is tokens `sentences[n]` up to `sentences[n + 1]`. None is empty. */
  readonly sentences = [0];
  /** The places in `text` that no pair may reach across: the end of the title, and of text that was left out. */
  readonly breaks: number[];
  private objects: Term[] | undefined;

  /** `bodyStart` is where the document's own text starts in `text`; its title stands before that. */
  constructor(
    lookup: Terms,
    readonly text: string,
    packed: PackedTokens,
    sentences: readonly { start: number; tokens: number; isStock?: boolean }[] = sentencesIn(packed),
    readonly bodyStart = 0,
  ) {
    lookup.makeRoom();
    const table = (this.table = lookup.table);
    const { rows, counts } = this;
    const { words, starts, ends, firsts: rowOfWord } = unpackTokens(packed);
    lookup.rowsOf(text, starts, ends, rowOfWord);
    this.breaks = [bodyStart];
    let size = 0;
    for (let n = 0, token = 0; n < sentences.length; n++) {
      const end = token + sentences[n].tokens;
      if (sentences[n].isStock) {
        token = end;
        continue;
      }
      if (n > 0 && sentences[n - 1].isStock) this.breaks.push(sentences[n].start);
      for (; token < end; token++, size++) {
        const term = table.placeAmong(rows, rowOfWord[words[token]]);
        if (term === counts.length) counts.push(0);
        counts[term]++;
        words[size] = term;
        starts[size] = starts[token];
        ends[size] = ends[token];
      }
      this.sentences.push(size);
    }
    this.tokens = words.subarray(0, size);
    this.starts = starts.subarray(0, size);
    this.ends = ends.subarray(0, size);
  }

  get terms(): Term[] {
    return (this.objects ??= this.rows.map((row) => new Term(this.table, row)));
  }

  formOf(token: number): string {
    return this.table.form(this.rows[this.tokens[token]]);
  }

  termOf(token: number): Term {
    return new Term(this.table, this.rows[this.tokens[token]]);
  }
}

export function analyzeText(
  lookup: Terms,
  text: string,
  spans: readonly Span[] = [{ start: 0, end: text.length }],
  scan?: typeof scanTokens,
): AnalyzedText {
  return new AnalyzedText(lookup, text, packTokens(text, spans, scan));
}

/** The sentences that are worth mining: not those that the document's site repeats. */
export function analyzeDocument(model: Model, side: Side, document: Document): AnalyzedText {
  const head = headOf(document);
  const sentences = tokenizedSentencesOf(document);
  return new AnalyzedText(model.terms[side], head + document.text, tokensOf(document), sentences, head.length);
}

export function rowsOfForms(lookup: Terms, forms: readonly string[]): TermRows {
  return { table: lookup.table, rows: forms.map((form) => lookup.rowOf(form)) };
}

export function sentenceCount(text: AnalyzedText): number {
  return text.sentences.length - 1;
}

/** The original text of a range of tokens. */
export function textOf({ text, starts, ends }: AnalyzedText, tokens: Span): string {
  return text.slice(starts[tokens.start], ends[tokens.end - 1]);
}
