import { InputError } from '../../records/errors.js';
import { arrangeVocabulary, childrenOf, type NgramLevel, NgramModel, type NgramTables } from './ngram-model.js';
import { SENTENCE_END, SENTENCE_START, UNKNOWN_WORD } from './ngram-model.js';

export const MOST_ARPA_NGRAMS = 10_000_000;
const HIGHEST_ORDER = 10;
/** What KenLM gives a word that a model with no `<unk>` does not know. */
const MISSING_WORD = -100;

/** The n-grams of one length as they were read; `words` has that many for each. */
interface Section {
  words: number[];
  logProbabilities: number[];
  backoffs: number[];
}

/** Reads an ARPA file line by line. Its errors name the line; the caller adds the file. */
export class ArpaReader {
  private readonly declared: number[] = [];
  private readonly sections: Section[] = [];
  private readonly indexes = new Map<string, number>();
  private state: 'before' | 'inside' | 'ended' = 'before';
  private lineNumber = 0;

  private fail(cause: string): never {
    throw new InputError(`line ${this.lineNumber}: ${cause}`);
  }

  add(raw: string): void {
    this.lineNumber++;
    const line = raw.replace(/^[ \t]+/, '');
    if (this.state === 'before' && line.trim() === '\\data\\') this.state = 'inside';
    else if (this.state !== 'inside' || line.trim() === '') return;
    else if (line.startsWith('\\')) this.startSection(line.trim());
    else if (this.sections.length === 0) this.declare(line.trim());
    else this.addNgram(line.split(/[ \t]+/).filter(Boolean));
  }

  private declare(line: string): void {
    const [, order, count] = /^ngram\s+(\d+)\s*=\s*(\d+)$/.exec(line) ?? [];
    if (Number(order) !== this.declared.length + 1) this.fail(`expected "ngram ${this.declared.length + 1}=COUNT".`);
    if (this.declared.push(Number(count)) > HIGHEST_ORDER)
      this.fail(`the order is over ${HIGHEST_ORDER}. Use a lower one.`);
    if (this.declared.reduce((a, b) => a + b) > MOST_ARPA_NGRAMS)
      this.fail(`the model has over ${MOST_ARPA_NGRAMS / 1e6} million n-grams. Prune it first.`);
  }

  private startSection(line: string): void {
    const order = this.sections.length;
    const found = this.sections.at(-1)?.backoffs.length;
    if (found !== this.declared[order - 1])
      this.fail(`the header promises ${this.declared[order - 1]} ${order}-grams, but there are ${found}.`);
    const expected = order === this.declared.length ? '\\end\\' : `\\${order + 1}-grams:`;
    if (line !== expected) this.fail(`expected "${expected}".`);
    if (order === this.declared.length) this.state = 'ended';
    else this.sections.push({ words: [], logProbabilities: [], backoffs: [] });
  }

  private addNgram(fields: string[]): void {
    const order = this.sections.length;
    const section = this.sections[order - 1];
    const [logProbability, backoff] = [fields[0], fields[order + 1] ?? '0'].map((field) =>
      field === '-inf' ? -99 : Number(field),
    );
    if (
      fields.length <= order ||
      fields.length > order + 2 ||
      !Number.isFinite(logProbability + backoff) ||
      logProbability > 1e-3
    )
      this.fail(`expected a log probability, ${order} word${order > 1 ? 's' : ''} and perhaps a back-off weight.`);
    if (section.backoffs.length === this.declared[order - 1])
      this.fail(`there are more ${order}-grams than the header promises.`);
    for (const word of fields.slice(1, order + 1)) {
      if (order === 1 && this.indexes.has(word)) this.fail(`"${word.slice(0, 40)}" is listed twice.`);
      if (order === 1) this.indexes.set(word, this.indexes.size);
      section.words.push(this.indexes.get(word) ?? this.fail(`"${word.slice(0, 40)}" is not among the 1-grams.`));
    }
    section.logProbabilities.push(logProbability);
    section.backoffs.push(backoff);
  }

  finish(): NgramTables {
    if (this.state === 'before' || this.declared.length === 0)
      throw new InputError(
        'it has no "\\data\\" header, so it is not an ARPA file. A binary model must be given as ARPA.',
      );
    if (this.state !== 'ended') this.fail('the file ends before "\\end\\". It may be cut short.');
    return layOut([...this.indexes.keys()], this.sections);
  }
}

function layOut(forms: string[], sections: Section[]): NgramTables {
  const [unigrams] = sections;
  for (const word of [SENTENCE_START, SENTENCE_END, UNKNOWN_WORD].filter((special) => !forms.includes(special))) {
    unigrams.words.push(forms.push(word) - 1);
    unigrams.logProbabilities.push(MISSING_WORD);
    unigrams.backoffs.push(0);
  }
  // Text is matched in lower case, so of "The" and "the" the likelier must come first.
  const byProbability = [...forms.keys()].sort((a, b) => unigrams.logProbabilities[b] - unigrams.logProbabilities[a]);
  const { ids, keys, vocabulary } = arrangeVocabulary(byProbability.map((index) => forms[index]));
  const idOf = new Int32Array(forms.length);
  byProbability.forEach((index, at) => (idOf[index] = ids[at]));
  for (const section of sections) section.words = section.words.map((index) => idOf[index]);
  const levels: NgramLevel[] = [];
  while (levels.length < sections.length && sections[levels.length].backoffs.length > 0) {
    const order = levels.length + 1;
    const { words, logProbabilities, backoffs } = sections[order - 1];
    const model = order > 1 ? new NgramModel({ vocabulary, levels }) : undefined;
    const contexts = backoffs.map((_, at) => model?.locate(words, at * order, at * order + order - 1) ?? 0);
    if (model && contexts.includes(-1)) {
      restoreContexts(model, sections[order - 2], words, contexts);
      // A restored context may lack its own, which the rebuilding of its level will find.
      levels.pop();
      continue;
    }
    const lastWord = (at: number): number => words[at * order + order - 1];
    const sorted = Int32Array.from(contexts.keys()).sort(
      (a, b) => contexts[a] - contexts[b] || lastWord(a) - lastWord(b),
    );
    if (order > 1)
      levels[order - 2].children = childrenOf(
        levels[order - 2].words.length,
        sorted.map((at) => contexts[at]),
      );
    levels.push({
      words: order === 1 ? keys : sorted.map(lastWord),
      logProbabilities: Float32Array.from(sorted, (at) => logProbabilities[at]),
      backoffs: Float32Array.from(order < sections.length ? sorted : [], (at) => backoffs[at]),
      children: new Int32Array(0),
    });
  }
  return { vocabulary, levels };
}

/** SRILM's pruning may drop a context that a longer n-gram needs. It is put back with the probability it backs off to. */
function restoreContexts(model: NgramModel, shorter: Section, words: number[], contexts: number[]): void {
  const order = words.length / contexts.length;
  const restored = new Set<string>();
  contexts.forEach((context, at) => {
    const ids = context < 0 ? words.slice(at * order, at * order + order - 1) : [];
    if (context >= 0 || restored.has(ids.join())) return;
    restored.add(ids.join());
    shorter.words.push(...ids);
    shorter.logProbabilities.push(model.logProbability(ids[order - 2], ids, 0, order - 2));
    shorter.backoffs.push(0);
  });
}

/** The lines of a model's ARPA file. */
export function* arpaLines({ tables: { levels }, forms }: NgramModel): Generator<string> {
  const decimal = (value: number): number => Number(value.toPrecision(8));
  function* below(level: number, start: number, end: number, context: string, depth: number): Generator<string> {
    const { words, logProbabilities, backoffs, children } = levels[level];
    for (let node = start; node < end; node++) {
      const ngram = context + forms[level === 0 ? node : words[node]];
      if (level < depth) yield* below(level + 1, children[node], children[node + 1], `${ngram} `, depth);
      else
        yield `${decimal(logProbabilities[node])}\t${ngram}${level + 1 < levels.length ? `\t${decimal(backoffs[node])}` : ''}`;
    }
  }
  yield '\\data\\';
  yield* levels.map(({ words }, level) => `ngram ${level + 1}=${words.length}`);
  for (let level = 0; level < levels.length; level++) {
    yield* ['', `\\${level + 1}-grams:`];
    yield* below(0, 0, forms.length, '', level);
  }
  yield* ['', '\\end\\'];
}
