import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { corpusFiles } from '../../pipeline/export/corpus-files.js';
import { filterPairs } from '../../pipeline/filter/filter-pairs.js';
import { defaultFilterSettings as defaults } from '../../pipeline/filter/settings.js';
import { loadModel } from '../../pipeline/model-file.js';
import { UsageError } from '../../records/errors.js';
import { countInto, countsUnder, type Tally } from '../../records/tally.js';
import { jsonLine } from '../../sinks/jsonl.js';
import { filesBeside } from '../../sources/corpus.js';
import { openVerifier } from '../inputs/open-verifier.js';
import { labelsIn } from '../inputs/read-labels.js';
import { readRows } from '../inputs/read-rows.js';
import { addLayoutOptions, type SeedFlags } from '../inputs/read-seed.js';
import { formatCounts } from '../messages/count-table.js';
import { garbledAdvice } from '../messages/funnel.js';
import { warn } from '../messages/language-warnings.js';
import { addCleanOptions, addVerdictOptions, type CleanFlags, cleanSettingsOf } from '../options/clean-options.js';
import { addConfigOption } from '../options/config-option.js';
import { addEncoderOption, type EncoderFlags } from '../options/encoder-option.js';
import { repeated, share, wholeNumber } from '../options/flag-values.js';
import { workersOf } from '../options/mining-options.js';
import { addPairOutputOptions, type PairOutputFlags, withPairOutputs } from '../outputs/pair-outputs.js';
import { tuneEngine } from '../process/engine-flags.js';

interface Flags extends CleanFlags, EncoderFlags, PairOutputFlags, SeedFlags {
  model: string;
  /** The config file names one, which `run` makes only at the first verdict. */
  labels?: string[] | string;
  dropPartial?: boolean;
  dropped?: string;
  threshold?: number;
  judge: boolean;
  workers?: number;
}

/** Keys of the config file that mean something else for a stream of news. */
const NOT_FROM_CONFIG = ['model', 'threshold', 'judge', 'dedupHorizon'];

function summaryOf(tally: Tally): string {
  const drops = countsUnder('dropped', tally).map(([reason, count]): [number, string] => [
    count,
    `  dropped as ${reason}`,
  ]);
  return formatCounts([[tally.pairs ?? 0, 'pairs'], ...drops, [tally.kept ?? 0, 'kept']]) + garbledAdvice(tally);
}

async function filter(given: string[], flags: Flags): Promise<void> {
  tuneEngine();
  if (flags.threshold !== undefined && !flags.judge)
    throw new UsageError('--threshold needs the judgement. Leave out --no-judge.');
  const model = await loadModel(flags.model);
  const { languages } = model;
  const paths = await corpusFiles(given, languages);
  const {
    judge,
    threshold = defaults.threshold,
    dropPartial = defaults.dropPartial,
    exclude = [],
    excludeHostFile = [],
  } = flags;
  const labels =
    typeof flags.labels === 'string' ? [flags.labels].filter((path) => existsSync(path)) : (flags.labels ?? []);
  const clean = await cleanSettingsOf(flags, { dedupHoldPairs: 0, ...defaults });
  const settings = { ...clean, judge, threshold, dropPartial, labels: await labelsIn(labels) };
  const beside = paths.flatMap((path) => filesBeside(path, languages));
  const inputs = [...paths, ...beside, flags.model, ...labels, ...exclude, ...excludeHostFile];
  const tally: Tally = {};
  let hasAddress = false;
  const verifier = judge ? await openVerifier(flags) : undefined;
  await withPairOutputs({ ...flags, rest: flags.dropped, inputs, languages }, ({ sink, rest, hasWordLinks }) =>
    filterPairs(readRows(paths, flags, languages), {
      model,
      verifier,
      settings: { ...settings, wordLinks: hasWordLinks },
      workers: workersOf({ workers: flags.workers }),
      count: countInto(tally),
      onPairs: (pairs) => {
        hasAddress ||= pairs.some(({ source, target }) => source.url ?? target.url ?? /^https?:/.test(source.doc));
        return sink.write(pairs);
      },
      onDropped: (dropped) => rest?.write(dropped.map(({ reason, pair }) => jsonLine({ reason, ...pair })).join('')),
    }),
  ).finally(() => verifier?.close());
  if (clean.excludedHosts?.length && tally.kept && !hasAddress)
    warn('no kept pair has a URL, so --exclude-host could not check them.');
  process.stderr.write(summaryOf(tally));
}

export function define(command: Command): void {
  command
    .description('clean a parallel corpus: drop what is not a translation, is unfit to train on, or is repeated')
    .argument(
      '<pairs...>',
      'TSV, CSV, |||, JSON Lines, Parquet, TMX, Moses files or an export folder; - for standard input',
    )
    .requiredOption('--model <file>', 'a model from "paramine train"');
  addPairOutputOptions(command)
    .option('--dropped <file>', 'write each dropped pair with its reason, as JSON Lines')
    .option('--threshold <probability>', `the least score of a kept pair (default: ${defaults.threshold})`, share)
    .option('--no-judge', 'apply only the rules, the labels and duplicate removal')
    .option('--labels <file>', 'verdicts from the dashboard or "paramine review"; may be repeated', repeated)
    .option('--workers <n>', 'threads that judge; 1 starts none (default: the cores, up to 8)', wholeNumber(1))
    .addHelpText(
      'after',
      '\nExample:\n  paramine filter crawl.tsv.gz --model es-en.model --out clean.tsv.gz --dropped dropped.jsonl',
    );
  addLayoutOptions(addVerdictOptions(addCleanOptions(addEncoderOption(command), defaults.mask)))
    .option('--no-dedup', 'keep duplicates')
    .option(
      '--dedup-horizon <pairs>',
      `how many distinct pairs to remember (default: ${defaults.dedupHorizonPairs})`,
      wholeNumber(1),
    );
  addConfigOption(command, NOT_FROM_CONFIG).action(filter);
}
