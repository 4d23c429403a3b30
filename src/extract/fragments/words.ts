import type { AnalyzedText } from '../../model/compare/analyze.js';
import type { Term } from '../../model/lexicon/term-table.js';
import { type Both, both, type Model, type Side } from '../../model/model.js';
import { NgramModel } from '../../model/ngram/ngram-model.js';
import type { Span } from '../../records/document.js';
import { CAPITAL, caseOf, SMALL_LETTER } from '../../text/characters.js';
import type { Bitext } from '../bitext.js';

export const [SYMBOL, STOP_WORD, NUMBER, CONTENT] = [0, 1, 2, 3];
const [IN_LOWER_CASE, CAPITAL_INSIDE] = [1, 2];

interface Language {
  ngrams: NgramModel | undefined;
  /** The ids of what ends a clause. */
  closers: number[];
}

const languages = new WeakMap<Model, Both<Language>>();

function languageOf(model: Model, side: Side): Language {
  const open = (which: Side): Language => {
    const ngrams = NgramModel.of(model, which);
    const closers = ngrams ? [ngrams.idOf('.'), ngrams.idOf(',')].filter((id) => id !== ngrams.unknown) : [];
    return { ngrams, closers };
  };
  if (!languages.has(model)) languages.set(model, both(open));
  return languages.get(model)![side];
}

/** One side of a document pair, word by word, as fragments need it. What is dear is worked out on demand. */
export class Words {
  readonly text: AnalyzedText;
  /** By token: its sentence, its class, and whether it is still unmined. */
  readonly sentenceOf: Int32Array;
  readonly classes: Uint8Array;
  readonly isFree: Uint8Array;
  private readonly language: Language;
  private readonly ngramIds: Int32Array;
  private readonly gains: Float32Array;
  private casing: Uint8Array | undefined;

  constructor(bitext: Bitext, side: Side) {
    const { table, rows, tokens, sentences } = (this.text = bitext.texts[side]);
    this.language = languageOf(bitext.model, side);
    this.sentenceOf = new Int32Array(tokens.length);
    for (let n = 0; n + 1 < sentences.length; n++) this.sentenceOf.fill(n, sentences[n], sentences[n + 1]);
    this.classes = new Uint8Array(tokens.length);
    for (let token = 0; token < tokens.length; token++) {
      const row = rows[tokens[token]];
      const kind = table.kind(row);
      this.classes[token] =
        kind === 'symbol' ? SYMBOL : kind === 'number' ? NUMBER : table.isStopWord(row) ? STOP_WORD : CONTENT;
    }
    this.isFree = new Uint8Array(tokens.length).fill(1);
    this.ngramIds = new Int32Array(rows.length).fill(-1);
    this.gains = new Float32Array(3 * tokens.length).fill(NaN);
  }

  get hasLanguageModel(): boolean {
    return this.language.ngrams !== undefined;
  }

  term(token: number): Term {
    return this.text.termOf(token);
  }

  form(token: number): string {
    return this.text.formOf(token);
  }

  /** The tokens of the sentence that holds a token. */
  sentenceAround(token: number): Span {
    const { sentences } = this.text;
    return { start: sentences[this.sentenceOf[token]], end: sentences[this.sentenceOf[token] + 1] };
  }

  isCapitalised(token: number): boolean {
    return (caseOf(this.text.text.charCodeAt(this.text.starts[token])) & CAPITAL) !== 0;
  }

  isLowerCase(token: number): boolean {
    return (caseOf(this.text.text.charCodeAt(this.text.starts[token])) & SMALL_LETTER) !== 0;
  }

  /** Whether the document gives a word a capital even in mid-sentence, and never writes it in lower case. */
  isAlwaysCapitalised(token: number): boolean {
    return this.casingOf(token) === CAPITAL_INSIDE;
  }

  /** Whether the document writes a word in lower case anywhere, as it does "the" and does not "Dr". */
  isEverLowerCase(token: number): boolean {
    return (this.casingOf(token) & IN_LOWER_CASE) !== 0;
  }

  private casingOf(token: number): number {
    const { rows, tokens } = this.text;
    if (!this.casing) {
      this.casing = new Uint8Array(rows.length);
      for (let at = 0; at < tokens.length; at++) {
        if (this.casing[tokens[at]] & IN_LOWER_CASE) continue;
        const isInside = this.sentenceOf[at - 1] === this.sentenceOf[at] && this.classes[at - 1] !== SYMBOL;
        if (this.isLowerCase(at)) this.casing[tokens[at]] |= IN_LOWER_CASE;
        else if (isInside && this.classes[at] === CONTENT && this.isCapitalised(at))
          this.casing[tokens[at]] |= CAPITAL_INSIDE;
      }
    }
    return this.casing[tokens[token]];
  }

  /**
   * A word is a name if it or its partner (-1 for none) has a capital, and neither is in lower case. That leaves out German
   * nouns, and finds names in scripts that have no case.
   */
  isName(token: number, other: Words, partner: number): boolean {
    if (this.isLowerCase(token) || (partner >= 0 && other.isLowerCase(partner))) return false;
    return this.isCapitalised(token) || (partner >= 0 && other.isCapitalised(partner));
  }

  /** Whether no space parts a token from the one before. */
  isAttached(token: number): boolean {
    return this.text.starts[token] === this.text.ends[token - 1];
  }

  characters(start: number, end: number): number {
    return this.text.ends[end - 1] - this.text.starts[start];
  }

  /** P(token | the words before it), if there is a language model. */
  probability(token: number): number | undefined {
    const { ngrams } = this.language;
    return ngrams && 10 ** ngrams.logProbability(this.ngramId(token), this.history(token));
  }

  /** ln P(token | the words before it) / P(token). Like the next two, it is 0 with no language model. */
  cohesion(token: number): number {
    const { ngrams } = this.language;
    if (ngrams && Number.isNaN(this.gains[3 * token])) {
      const id = this.ngramId(token);
      this.gains[3 * token] = ngrams.logProbability(id, this.history(token)) - ngrams.logProbability(id, NO_WORDS);
    }
    return ngrams ? Math.LN10 * this.gains[3 * token] : 0;
  }

  /** How much likelier, as a logarithm, the token and the next are at the start of a sentence than anywhere. */
  opening(token: number): number {
    const { ngrams } = this.language;
    if (ngrams && Number.isNaN(this.gains[3 * token + 1])) {
      const ids = [ngrams.start, this.ngramId(token), this.ngramId(Math.min(token + 1, this.classes.length - 1))];
      const gainAt = (at: number): number =>
        ngrams.logProbability(ids[at], ids, 0, at) - ngrams.logProbability(ids[at], ids, 1, at);
      this.gains[3 * token + 1] = gainAt(1) + gainAt(2);
    }
    return ngrams ? Math.LN10 * this.gains[3 * token + 1] : 0;
  }

  /** How much likelier, as a logarithm, a full stop or comma is in the token's place than anywhere. */
  closing(token: number): number {
    const { ngrams, closers } = this.language;
    if (!ngrams || closers.length === 0) return 0;
    if (Number.isNaN(this.gains[3 * token + 2])) {
      const chance = (history: number[]): number =>
        closers.reduce((sum, id) => sum + Math.exp(Math.LN10 * ngrams.logProbability(id, history)), 0);
      this.gains[3 * token + 2] = Math.log(chance(this.history(token)) / chance(NO_WORDS));
    }
    return this.gains[3 * token + 2];
  }

  private ngramId(token: number): number {
    const term = this.text.tokens[token];
    if (this.ngramIds[term] < 0) this.ngramIds[term] = this.language.ngrams!.idOf(this.form(token));
    return this.ngramIds[term];
  }

  private history(token: number): number[] {
    const { start, tables } = this.language.ngrams!;
    const first = this.text.sentences[this.sentenceOf[token]];
    const ids: number[] = [];
    for (let at = Math.max(first - 1, token + 1 - tables.levels.length); at < token; at++)
      ids.push(at < first ? start : this.ngramId(at));
    return ids;
  }
}

const NO_WORDS: number[] = [];
