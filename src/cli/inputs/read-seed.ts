import type { Command } from 'commander';
import type { Corpus } from '../../model/train/corpus.js';
import { readSeedFiles } from '../../pipeline/seed.js';
import { type ReportProblem, UsageError } from '../../records/errors.js';
import type { LanguagePair, TextPair } from '../../records/pairs.js';
import type { SeedOptions } from '../../sources/seeds/layout.js';
import { formatCount } from '../../text/format-count.js';
import { Progress } from '../messages/progress.js';

export interface SeedFlags {
  corpus?: string[];
  dictionary?: string[];
  columns?: string;
  encoding?: string;
}

const MOST_PROBLEMS_SHOWN = 20;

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
  let problems = 0;
  const report: ReportProblem = ({ origin, reason }) => {
    if (++problems <= MOST_PROBLEMS_SHOWN) progress.note(`${origin}: ${reason}`);
  };
  const listener = {
    report,
    note: (note: string) => progress.note(note),
    onRead: (pairs: number) => progress.update(pairs),
  };
  const corpus = await readSeedFiles({ ...flags, columns }, languages, listener, more);
  if (problems > MOST_PROBLEMS_SHOWN)
    progress.note(`${formatCount(problems - MOST_PROBLEMS_SHOWN)} more lines could not be used.`);
  progress.finish();
  return corpus;
}
