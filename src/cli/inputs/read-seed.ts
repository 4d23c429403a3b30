import type { Command } from 'commander';
import { type Corpus, CorpusBuilder, LONGEST_SENTENCE, type SkipReason } from '../../model/train/corpus.js';
import { type ReportProblem, UsageError } from '../../records/errors.js';
import type { LanguagePair, TextPair } from '../../records/pairs.js';
import { readCorpus, readDictionary } from '../../sources/corpus.js';
import { plainLine } from '../../sources/markup/in-text.js';
import type { SeedOptions } from '../../sources/seeds/layout.js';
import { oriented } from '../../sources/seeds/oriented.js';
import { formatCount } from '../../text/format-count.js';
import { Progress } from '../messages/progress.js';

export interface SeedFlags {
  corpus?: string[];
  dictionary?: string[];
  columns?: string;
  encoding?: string;
}

const MOST_PROBLEMS_SHOWN = 20;
const SKIPS: Record<SkipReason, string> = {
  empty: 'with no words on one side',
  'too-long': `with over ${LONGEST_SENTENCE} tokens on one side`,
};

/** The flags that tell the readers of pairs what a file does not say itself. */
export function addLayoutOptions(command: Command): Command {
  return command
    .option('--columns <source,target>', 'the two columns of text, by name or number, such as 2,3 (default: detected)')
    .option('--encoding <name>', 'the code page of files that are not Unicode (default: detected)');
}

export function columnsOf(flag: string | undefined): SeedOptions['columns'] {
  if (flag === undefined) return undefined;
  const [source, target, ...rest] = flag.split(',').map((name) => name.trim());
  if (source && target && source !== target && rest.length === 0) return [source, target];
  throw new UsageError(`--columns takes the source's column and the target's, such as 2,3 or es,en; not "${flag}".`);
}

/** Reads and tokenises a seed. Whatever cannot be used is named on standard error, and the rest goes on. */
export async function readSeed(flags: SeedFlags, languages: LanguagePair, more: TextPair[] = []): Promise<Corpus> {
  const columns = columnsOf(flags.columns);
  const progress = new Progress('reading the seed', { unit: 'pairs' });
  const builder = new CorpusBuilder();
  const skipped = new Map<SkipReason, number>();
  let [read, problems] = [0, 0];
  const report: ReportProblem = ({ origin, reason }) => {
    if (++problems <= MOST_PROBLEMS_SHOWN) progress.note(`${origin}: ${reason}`);
  };
  const add = (pairs: TextPair[], isEntry: boolean): void => {
    for (const pair of pairs) {
      const skip = builder.add([plainLine(pair[0]), plainLine(pair[1])], isEntry);
      if (skip) skipped.set(skip, (skipped.get(skip) ?? 0) + 1);
    }
    progress.update((read += pairs.length));
  };
  const take = async (reader: typeof readCorpus, paths: string[], options: SeedOptions): Promise<void> => {
    const open = (onLayout: SeedOptions['onLayout']): AsyncIterable<TextPair[]> =>
      reader(paths, languages, report, flags.encoding, { ...options, onLayout });
    for await (const pairs of oriented(open, languages, (note) => progress.note(note)))
      add(pairs, reader === readDictionary);
  };
  if (flags.dictionary) await take(readDictionary, flags.dictionary, flags.corpus ? {} : { columns });
  if (flags.corpus) await take(readCorpus, flags.corpus, { columns });
  add(more, false);
  if (problems > MOST_PROBLEMS_SHOWN)
    progress.note(`${formatCount(problems - MOST_PROBLEMS_SHOWN)} more lines could not be used.`);
  for (const [skip, pairs] of skipped) progress.note(`Pairs left out ${SKIPS[skip]}: ${formatCount(pairs)}`);
  const corpus = builder.finish();
  if (builder.overLimit > 0)
    progress.note(`Pairs left out evenly, to keep to about a million: ${formatCount(builder.overLimit)}`);
  progress.finish();
  return corpus;
}
