import type { Span } from '../records/document.js';
import { type Token, tokenize } from '../text/tokenize.js';

const MOST_WORDS = 5;
const CONTEXT_WORDS = 3;
/** Marks that join two tokens into one word, where no space stands beside them. */
const JOINER = /^[-‐‑./&]$/;
const APOSTROPHE = /^['’]$/;

/** A word as a reader counts them, such as `COVID-19`: a range of tokens. */
interface Word extends Span {
  form: string;
  /** It may stand in a term, which a comma or a bare number may not. */
  isWord: boolean;
  /** It may begin or end one, which an apostrophe may not. */
  isEdge: boolean;
}

/** One side of a sentence pair, cut into words. Its phrases are ranges of those. */
export class Phrases {
  readonly words: Word[] = [];
  /** For each token, its word. */
  readonly wordOf: number[] = [];
  private readonly tokens: Token[];

  constructor(private readonly text: string) {
    const tokens = (this.tokens = tokenize(text));
    const touches = (at: number): boolean => at > 0 && tokens[at]?.start === tokens[at - 1].end;
    const joins = (at: number, mark: RegExp): boolean =>
      touches(at) &&
      touches(at + 1) &&
      mark.test(tokens[at].form) &&
      [at - 1, at + 1].every((n) => tokens[n].kind !== 'symbol');
    for (const [at, { form, kind }] of tokens.entries()) {
      const last = this.words.at(-1);
      const isMixed =
        touches(at) &&
        kind !== 'symbol' &&
        tokens[at - 1].kind !== 'symbol' &&
        kind !== tokens[at - 1].kind &&
        /^[\p{sc=Latn}\d]+$/u.test(form + tokens[at - 1].form);
      if (last && (joins(at, JOINER) || joins(at - 1, JOINER) || isMixed))
        Object.assign(last, {
          end: at + 1,
          form: last.form + form,
          ...(kind === 'word' && { isWord: true, isEdge: true }),
        });
      else
        this.words.push({
          start: at,
          end: at + 1,
          form,
          isWord: kind === 'word' || joins(at, APOSTROPHE),
          isEdge: kind === 'word',
        });
      this.wordOf.push(this.words.length - 1);
    }
  }

  /** Every phrase that could be a term, with its key: the forms of its words. */
  *all(isStopWord: (form: string) => boolean): Generator<[key: string, span: Span]> {
    const { words } = this;
    const isEdge = ({ isEdge, form }: Word): boolean => isEdge && !isStopWord(form);
    for (let start = 0; start < words.length; start++) {
      if (!isEdge(words[start])) continue;
      for (let end = start, key = '', size = 0; words[end]?.isWord; end++) {
        if (!APOSTROPHE.test(words[end].form) && ++size > MOST_WORDS) break;
        key += (key && ' ') + words[end].form;
        if (isEdge(words[end])) yield [key, { start, end: end + 1 }];
      }
    }
  }

  /** The words on either side of a phrase, which are the same in two copies of one sentence. */
  around({ start, end }: Span): string {
    return [
      ...this.words.slice(Math.max(0, start - CONTEXT_WORDS), start),
      ...this.words.slice(end, end + CONTEXT_WORDS),
    ]
      .map(({ form }) => form)
      .join(' ');
  }

  /** The nearest word before a phrase and after it that is no function word, each marked with its direction. */
  neighbours({ start, end }: Span, isStopWord: (form: string) => boolean): string[] {
    const isTelling = ({ isEdge, form }: Word): boolean => isEdge && !isStopWord(form);
    const before = this.words.slice(Math.max(0, start - CONTEXT_WORDS), start).findLast(isTelling);
    const after = this.words.slice(end, end + CONTEXT_WORDS).find(isTelling);
    return [...(before ? [`<${before.form}`] : []), ...(after ? [`>${after.form}`] : [])];
  }

  /** Whether a phrase has the capital of a name. Nothing in a script without case, and for a capital that opens the sentence. */
  isCapitalised(span: Span): boolean | undefined {
    const text = this.written(span);
    if (/^(?!\p{sc=Georgian})\p{Ll}/u.test(text)) return false;
    return /\p{Lu}/u.test(span.start > 0 ? text : text.slice(1)) || undefined;
  }

  /** The phrase as it is written, on one line. */
  written({ start, end }: Span): string {
    const { tokens, words } = this;
    return this.text.slice(tokens[words[start].start].start, tokens[words[end - 1].end - 1].end).replace(/\s+/g, ' ');
  }
}
