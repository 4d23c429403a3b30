import { type Corpus, CorpusBuilder, LONGEST_SENTENCE, type SkipReason } from '../model/train/corpus.js';
import type { ReportProblem } from '../records/errors.js';
import type { LanguagePair, TextPair } from '../records/pairs.js';
import { readCorpus, readDictionary } from '../sources/corpus.js';
import { languageDetector } from '../text/language.js';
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

/** Whether each column is plainly in the other's language. */
function looksReversed(pairs: readonly TextPair[], { source, target }: LanguagePair): boolean {
  const columns = [0, 1].map((side) =>
    pairs
      .slice(0, 200)
      .map((pair) => pair[side])
      .join(' '),
  );
  return [target, source].every(
    (lang, side) => columns[side].length > 100 && languageDetector.detect(columns[side], [source, target]) === lang,
  );
}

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
    let isReversed: boolean | undefined;
    for await (const pairs of batches) {
      if (pairs.length > 0 && isReversed === undefined && (isReversed = looksReversed(pairs, languages))) {
        progress.note(
          `The ${isEntry ? 'dictionary' : 'corpus'} has ${languages.target} first, so its columns are swapped to match --langs.`,
        );
      }
      for (const pair of pairs) {
        const skip = builder.add(isReversed ? [pair[1], pair[0]] : pair, isEntry);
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
