import { type Corpus, CorpusBuilder, LONGEST_SENTENCE, type SkipReason } from '../model/train/corpus.js';
import type { ReportProblem } from '../records/errors.js';
import type { LanguagePair, TextPair } from '../records/pairs.js';
import { readCorpus, readDictionary } from '../sources/corpus.js';
import { formatCount, Progress } from './progress.js';

export interface SeedFlags {
  corpus?: string[];
  dictionary?: string[];
  encoding?: string;
}

const MOST_PROBLEMS_SHOWN = 20;
const SKIPS: Record<SkipReason, string> = {
  empty: 'with no words on one side',
  'too-long': `with over ${LONGEST_SENTENCE} tokens on one side`,
  'over-limit': 'past the limit of about a million sentence pairs',
};

/** Reads and tokenises a seed. Whatever cannot be used is named on standard error, and the rest goes on. */
export async function readSeed(flags: SeedFlags, languages: LanguagePair, more: TextPair[] = []): Promise<Corpus> {
  const progress = new Progress('reading the seed', { unit: 'pairs' });
  const builder = new CorpusBuilder();
  const skipped = new Map<SkipReason, number>();
  let [read, problems] = [0, 0];
  const report: ReportProblem = ({ origin, reason }) => {
    if (++problems <= MOST_PROBLEMS_SHOWN) progress.note(`${origin}: ${reason}`);
  };
  const take = async (batches: AsyncIterable<TextPair[]> | TextPair[][], isEntry: boolean): Promise<void> => {
    for await (const pairs of batches) {
      for (const pair of pairs) {
        const skip = builder.add(pair, isEntry);
        if (skip) skipped.set(skip, (skipped.get(skip) ?? 0) + 1);
      }
      progress.update((read += pairs.length));
    }
  };
  if (flags.dictionary) await take(readDictionary(flags.dictionary, languages, report, flags.encoding), true);
  if (flags.corpus) await take(readCorpus(flags.corpus, languages, report, flags.encoding), false);
  await take([more], false);
  if (problems > MOST_PROBLEMS_SHOWN)
    progress.note(`${formatCount(problems - MOST_PROBLEMS_SHOWN)} more lines could not be used.`);
  for (const [skip, pairs] of skipped) progress.note(`Pairs left out ${SKIPS[skip]}: ${formatCount(pairs)}`);
  progress.finish();
  return builder.finish();
}
