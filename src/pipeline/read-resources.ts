import { ArpaReader } from '../model/ngram/arpa.js';
import { type NgramTables } from '../model/ngram/ngram-model.js';
import { MOST_TOKENS, type NumberedText, NumberedTextBuilder } from '../model/ngram/numbered-text.js';
import { MosesTableReader } from '../model/phrases/moses-table.js';
import { LONGEST_PHRASE } from '../model/phrases/phrase-table.js';
import { InputError } from '../records/errors.js';
import type { LanguagePair, TextPair } from '../records/pairs.js';
import { readLines } from '../sources/lines.js';
import { plainLine } from '../sources/markup/in-text.js';
import { formatCount } from '../text/format-count.js';
import { hashText } from '../text/hash.js';
import { baseLanguage, named } from '../text/language-tag.js';
import { checkColumns } from '../text/language/check-columns.js';
import { languageOfColumn, SAMPLED_ROWS } from '../text/language/columns.js';
import { splitSentences } from '../text/sentences.js';

const MOST_PROBLEMS_SHOWN = 20;

export interface ResourceReading {
  encoding?: string;
  /** Takes what was read, and the lines that could not be. */
  say(message: string): void;
  warn(message: string): void;
}

function inFile<T>(path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

export async function readMonolingual(
  paths: string[],
  lang: string,
  { encoding, say, warn }: ResourceReading,
): Promise<NumberedText | undefined> {
  const builder = new NumberedTextBuilder();
  for (const path of paths) {
    let sentences = 0;
    const sample: string[] = [];
    for await (const lines of readLines(path, { encoding })) {
      for (const written of lines) {
        if (sample.length === 0 && /^\s*(\{"|<\?xml|%PDF-|PAR1\W|PK\W\W)/.test(written))
          throw new InputError(`${path}: --mono takes plain text, a sentence or a paragraph a line.`);
        // The Leipzig corpora number their lines.
        const line = plainLine(written.replace(/^[\w-]{0,20}\d\t/, ''));
        if (sample.length < SAMPLED_ROWS && line.trim() !== '') sample.push(line);
        for (const { start, end } of splitSentences(line, lang))
          sentences += Number(builder.add(line.slice(start, end)));
      }
      if (builder.isFull) break;
    }
    const found = languageOfColumn(sample, [lang]) ?? lang;
    if (found !== lang && found !== baseLanguage(lang))
      warn(`${path} is given for ${named(lang)}, but looks like ${named(found)}.`);
    const cut = builder.isFull ? ` The rest is past the limit of ${formatCount(MOST_TOKENS)} tokens a language.` : '';
    say(`${path}: ${formatCount(sentences)} sentences for the ${lang} n-gram model.${cut}`);
  }
  return paths.length > 0 ? builder.finish() : undefined;
}

export async function readArpa(path: string, { encoding }: ResourceReading): Promise<NgramTables> {
  const reader = new ArpaReader();
  for await (const lines of readLines(path, { encoding }))
    inFile(path, () => lines.forEach((line) => reader.add(line)));
  return inFile(path, () => reader.finish());
}

export async function readPhraseTable(
  path: string,
  languages: LanguagePair,
  { encoding, say, warn }: ResourceReading,
): Promise<Int32Array> {
  const reader = new MosesTableReader();
  const counts = { kept: 0, unlikely: 0, 'too-long': 0, malformed: 0 };
  const layout = '"source ||| target ||| scores"';
  let lineNumber = 0;
  const sample: TextPair[] = [];
  for await (const lines of readLines(path, { encoding })) {
    for (const line of lines) {
      lineNumber++;
      if (line.trim() === '') continue;
      const verdict = inFile(path, () => reader.add(line));
      // A table is sorted, and begins with punctuation, so the sample is drawn from all through it.
      if (
        verdict === 'kept' &&
        (counts.kept < SAMPLED_ROWS || counts.kept % Math.ceil(counts.kept / SAMPLED_ROWS) === 0)
      ) {
        const [source, target] = line.split('|||', 2);
        sample[counts.kept < SAMPLED_ROWS ? counts.kept : (hashText(line) >>> 0) % SAMPLED_ROWS] = [source, target];
      }
      if (++counts[verdict] <= MOST_PROBLEMS_SHOWN && verdict === 'malformed')
        say(`${path}:${lineNumber}: expected ${layout}`);
    }
  }
  const [kept, unlikely, long, malformed] = Object.values(counts).map(formatCount);
  const summary = `${unlikely} unlikely, ${long} of over ${LONGEST_PHRASE} tokens, ${malformed} malformed`;
  if (counts.kept === 0)
    throw new InputError(`${path} has no usable phrase pair (${summary}). Each line needs ${layout}.`);
  const { isSwapped, strangers } = checkColumns(sample, languages);
  if (isSwapped)
    warn(`${path} seems to have ${named(languages.target)} first. A phrase table needs the order of --langs.`);
  for (const stranger of strangers) warn(`${path}: ${stranger}.`);
  say(`${path}: kept ${kept} phrase pairs; left out ${summary}.`);
  return reader.finish().packed;
}
