import { normalize } from '../../text/normalize.js';
import { wordKey } from '../../text/stem.js';
import { lowerBound } from '../arrays/search.js';
import type { ModelArray } from '../container.js';
import type { Model, Side } from '../model.js';

export const [SENTENCE_START, SENTENCE_END, UNKNOWN_WORD] = ['<s>', '</s>', '<unk>'];

/** The n-grams of one length, sorted by their context and then their last word. Logarithms are base 10, as in ARPA. */
export interface NgramLevel {
  /** Each n-gram's last word. A unigram's place is its word's id, so that level holds the words' keys here, rising. */
  words: Int32Array;
  logProbabilities: Float32Array;
  /** These two are empty at the highest order. N-gram `i` is the context of `children[i]` up to `children[i + 1]`. */
  backoffs: Float32Array;
  children: Int32Array;
}

/** A trie in flat arrays, as in KenLM (Heafield 2011, 2.2) but read from left to right. */
export interface NgramTables {
  /** The words in id order, one a line, in UTF-8. */
  vocabulary: Uint8Array;
  levels: NgramLevel[];
}

const FIELDS = ['words', 'logProbabilities', 'backoffs', 'children'] as const;

/** A backed-off language model of any order. */
export class NgramModel {
  readonly start: number;
  readonly end: number;
  readonly unknown: number;
  private decoded: string[] | undefined;

  constructor(readonly tables: NgramTables) {
    [this.start, this.end, this.unknown] = [SENTENCE_START, SENTENCE_END, UNKNOWN_WORD].map((word) => this.find(word));
  }

  /** The language model of one side of a model, if it has one. */
  static of({ parts: { arrays } }: Model, side: Side): NgramModel | undefined {
    const levels: NgramLevel[] = [];
    for (let n = 1; arrays[`ngrams.${side}.${n}.words`]?.length > 0; n++) {
      const fields = FIELDS.map((field) => [field, arrays[`ngrams.${side}.${n}.${field}`]]);
      levels.push(Object.fromEntries(fields) as NgramLevel);
    }
    const vocabulary = arrays[`ngrams.${side}.vocabulary`] as Uint8Array;
    return levels.length > 0 ? new NgramModel({ vocabulary, levels }) : undefined;
  }

  get forms(): string[] {
    return (this.decoded ??= Buffer.from(this.tables.vocabulary).toString().split('\n'));
  }

  /** The id of a normalised word, or that of `<unk>`. */
  idOf(form: string): number {
    const id = this.find(form);
    return id < 0 ? this.unknown : id;
  }

  private find(form: string): number {
    const keys = this.tables.levels[0].words;
    const key = wordKey(form);
    const first = lowerBound(keys, key, 0, keys.length);
    if (keys[first] !== key) return -1;
    if (keys[first + 1] !== key) return first;
    for (let id = first; keys[id] === key; id++) if (normalize(this.forms[id]) === form) return id;
    return -1;
  }

  /** The place of the n-gram `ids[start, end)` in its level, or -1. */
  locate(ids: ArrayLike<number>, start: number, end: number): number {
    let node = ids[start];
    for (let at = start + 1; at < end && node >= 0; at++) node = this.child(at - start - 1, node, ids[at]);
    return node;
  }

  private child(level: number, node: number, word: number): number {
    const { children } = this.tables.levels[level];
    const { words } = this.tables.levels[level + 1];
    const at = lowerBound(words, word, children[node], children[node + 1]);
    return at < children[node + 1] && words[at] === word ? at : -1;
  }

  /** log10 P(word | `ids[start, end)`). */
  logProbability(word: number, ids: ArrayLike<number>, start = 0, end = ids.length): number {
    const { levels } = this.tables;
    let backoff = 0;
    for (let length = Math.min(end - start, levels.length - 1); length > 0; length--) {
      const context = this.locate(ids, end - length, end);
      if (context < 0) continue;
      const node = this.child(length - 1, context, word);
      if (node >= 0) return backoff + levels[length].logProbabilities[node];
      backoff += levels[length - 1].backoffs[context];
    }
    return backoff + levels[0].logProbabilities[word];
  }

  /** log10 of the probability of a whole sentence of normalised words, its end included. */
  scoreSentence(forms: readonly string[]): number {
    const ids = [this.start, ...forms.map((form) => this.idOf(form)), this.end];
    return ids.reduce((sum, id, at) => (at === 0 ? 0 : sum + this.logProbability(id, ids, 0, at)), 0);
  }
}

/** The named arrays under which a model stores one side's language model. */
export function ngramArrays(side: Side, { vocabulary, levels }: NgramTables): Record<string, ModelArray> {
  const arrays: Record<string, ModelArray> = { [`ngrams.${side}.vocabulary`]: vocabulary };
  levels.forEach((level, at) =>
    FIELDS.forEach((field) => (arrays[`ngrams.${side}.${at + 1}.${field}`] = level[field])),
  );
  return arrays;
}

/** Gives words their ids, by rising key. Words with one key stay in the order they came. */
export function arrangeVocabulary(forms: readonly string[]): {
  ids: Int32Array;
  keys: Int32Array;
  vocabulary: Uint8Array;
} {
  const unsorted = Int32Array.from(forms, (form) => wordKey(normalize(form)));
  const order = Int32Array.from(forms.keys()).sort((a, b) => unsorted[a] - unsorted[b] || a - b);
  const ids = new Int32Array(forms.length);
  order.forEach((index, id) => (ids[index] = id));
  const vocabulary = new TextEncoder().encode(Array.from(order, (index) => forms[index]).join('\n'));
  return { ids, keys: order.map((index) => unsorted[index]), vocabulary };
}

/** `children` for a level of `size` n-grams, from the rising contexts of the level above. */
export function childrenOf(size: number, contexts: ArrayLike<number>): Int32Array {
  const children = new Int32Array(size + 1);
  for (let at = 0; at < contexts.length; at++) children[contexts[at] + 1]++;
  for (let node = 0; node < size; node++) children[node + 1] += children[node];
  return children;
}
