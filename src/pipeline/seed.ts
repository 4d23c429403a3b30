import { type Corpus, CorpusBuilder, LONGEST_SENTENCE, type SkipReason } from '../model/train/corpus.js';
import type { ReportProblem } from '../records/errors.js';
import type { LanguagePair, TextPair } from '../records/pairs.js';
import { readCorpus, readDictionary } from '../sources/corpus.js';
import { plainLine } from '../sources/markup/in-text.js';
import type { SeedOptions } from '../sources/seeds/layout.js';
import { oriented } from '../sources/seeds/oriented.js';
import { formatCount } from '../text/format-count.js';

interface SeedFiles extends Pick<SeedOptions, 'columns'> {
  corpus?: string[];
  dictionary?: string[];
  encoding?: string;
}

interface Listener {
  report: ReportProblem;
  note(message: string): void;
  onRead?(pairs: number): void;
}

const SKIPS: Record<SkipReason, string> = {
  empty: 'with no words on one side',
  'too-long': `with over ${LONGEST_SENTENCE} tokens on one side`,
};

/** Reads and tokenises a seed. Whatever cannot be used is reported, and the rest goes on. */
export async function readSeedFiles(
  files: SeedFiles,
  languages: LanguagePair,
  { report, note, onRead }: Listener,
  more: TextPair[] = [],
): Promise<Corpus> {
  const { columns } = files;
  const builder = new CorpusBuilder();
  const skipped = new Map<SkipReason, number>();
  let read = 0;
  const add = (pairs: TextPair[], isEntry: boolean): void => {
    for (const pair of pairs) {
      const skip = builder.add([plainLine(pair[0]), plainLine(pair[1])], isEntry);
      if (skip) skipped.set(skip, (skipped.get(skip) ?? 0) + 1);
    }
    read += pairs.length;
    onRead?.(read);
  };
  const take = async (reader: typeof readCorpus, paths: string[], options: SeedOptions): Promise<void> => {
    const open = (onLayout: SeedOptions['onLayout']): AsyncIterable<TextPair[]> =>
      reader(paths, languages, report, files.encoding, { ...options, onLayout });
    for await (const pairs of oriented(open, languages, note)) add(pairs, reader === readDictionary);
  };
  if (files.dictionary) await take(readDictionary, files.dictionary, files.corpus ? {} : { columns });
  if (files.corpus) await take(readCorpus, files.corpus, { columns });
  add(more, false);
  for (const [skip, pairs] of skipped) note(`Pairs left out ${SKIPS[skip]}: ${formatCount(pairs)}`);
  const corpus = builder.finish();
  if (builder.overLimit > 0)
    note(`Pairs left out evenly, to keep to about a million: ${formatCount(builder.overLimit)}`);
  return corpus;
}
