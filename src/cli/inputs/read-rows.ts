import { statSync } from 'node:fs';
import type { CorpusRow } from '../../pipeline/filter/sieve.js';
import { InputError, type ReportProblem } from '../../records/errors.js';
import type { LanguagePair } from '../../records/pairs.js';
import { readCorpus } from '../../sources/corpus.js';
import type { SeedOptions } from '../../sources/seeds/layout.js';
import { oriented } from '../../sources/seeds/oriented.js';
import { formatCount } from '../../text/format-count.js';
import { Progress } from '../messages/progress.js';
import { columnsOf, type SeedFlags } from './read-seed.js';

const MOST_PROBLEMS_SHOWN = 20;
const LONGEST_RAW = 10_000;

/** Reads a corpus for `filter`, with progress. A line that is no pair is named, and comes as a row all the same. */
export async function* readRows(
  paths: string[],
  flags: Pick<SeedFlags, 'columns' | 'encoding'>,
  languages: LanguagePair,
): AsyncGenerator<CorpusRow> {
  const columns = columnsOf(flags.columns);
  const files = paths.map((path) => statSync(path, { throwIfNoEntry: false }));
  const total = files.every((file) => file?.isFile()) ? files.reduce((sum, file) => sum + file!.size, 0) : undefined;
  const progress = new Progress('filtering', total ? { total } : { unit: 'pairs' });
  const unreadable: CorpusRow[] = [];
  let [bytes, pairs, problems] = [0, 0, 0];
  const report: ReportProblem = ({ origin, reason, raw }) => {
    if (++problems <= MOST_PROBLEMS_SHOWN || !/:\d+$/.test(origin))
      progress.note(`paramine: skipped ${origin}: ${reason}`);
    const details: CorpusRow['details'] = { place: origin, sides: [{}, {}] };
    unreadable.push({ texts: [raw?.slice(0, LONGEST_RAW) ?? '', ''], details, isUnreadable: true });
  };
  const options: SeedOptions = { columns, withDetails: true, onBytes: (amount) => (bytes += amount) };
  const read = (onLayout: SeedOptions['onLayout']): ReturnType<typeof readCorpus> =>
    readCorpus(paths, languages, report, flags.encoding, { ...options, onLayout });
  try {
    for await (const batch of oriented(read, languages, (note) => progress.note(note), 'the model')) {
      for (const { 0: source, 1: target, details } of batch)
        yield { texts: [source, target], details: columns ? { ...details!, isOrdered: true } : details! };
      yield* unreadable.splice(0);
      pairs += batch.length;
      progress.update(total ? bytes : pairs, total ? `${formatCount(pairs)} pairs` : undefined);
    }
    if (pairs === 0 && problems > 0) throw new InputError('No pair could be read.');
    yield* unreadable;
  } finally {
    progress.finish();
  }
}
