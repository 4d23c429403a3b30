import { existsSync } from 'node:fs';
import { z } from 'zod';
import { type GlossaryEntry, glossaryOf, type GlossaryOptions } from '../glossary/glossary.js';
import { trainModel } from '../learn/train.js';
import type { KafkaSettings } from '../log/kafka/connection.js';
import type { Model } from '../model/model.js';
import { checked } from '../records/checked.js';
import type { InputDocument } from '../records/document.js';
import { InputError, type ReportProblem, UsageError } from '../records/errors.js';
import { type MinedPair, pairKinds } from '../records/pairs.js';
import type { Manifest } from '../sinks/export/manifest.js';
import { formatNames } from '../sinks/formats.js';
import { openSink } from '../sinks/open.js';
import { allOrNothing } from '../sinks/output.js';
import { documentKinds } from '../sources/fields/document.js';
import { fieldNames } from '../sources/options.js';
import { readDocuments as read } from '../sources/read.js';
import { secretsIn } from '../text/addresses.js';
import { parseLanguagePair } from '../text/language-tag.js';
import { expectArgument, expectFunction, expectIterable, expectModel, withUsualNames } from './arguments.js';
import { mineDocuments as mine, type MineDocumentsOptions } from './mine-documents.js';
import { readSeedFiles } from './seed.js';
import { logDefaults, type MiningOptions, shardDefaults, withDefaults } from './settings.js';

type Inputs<T> = AsyncIterable<T> | Iterable<T>;

const paths = z.union(
  [z.string().transform((path) => [path]), z.array(z.string())],
  'expected a path or a list of paths',
);
const count = z.int().positive();
const share = z.number().min(0).max(1);
const callback = <T>() => z.custom<T>((given) => typeof given === 'function', 'expected a function');
const layout = {
  format: z.enum(formatNames).optional(),
  bothDirections: z.boolean().optional(),
  prompt: z.string().optional(),
  context: count.optional(),
};

const raise: ReportProblem = ({ origin, reason }) => {
  throw new InputError(`${origin}: ${reason}`);
};
const warn = (message: string): void => process.emitWarning(message, { code: 'PARAMINE' });

const readOptions = z.strictObject({
  field: z.partialRecord(z.enum(fieldNames), z.string()).optional(),
  encoding: z.string().optional(),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  kind: z.enum(documentKinds).optional(),
  report: callback<ReportProblem>().optional(),
});

/** The documents of files, folders and archives, in any format that the command reads. */
export function readDocuments(
  files: string | string[],
  options: z.input<typeof readOptions> = {},
): AsyncGenerator<InputDocument> {
  const [list, { field, report, ...rest }] = [checked(paths, files, 'files'), checked(readOptions, options)];
  return (async function* () {
    // The readers report an error of `report` in turn, so the first problem is raised out here.
    const problems: Parameters<ReportProblem>[0][] = [];
    for await (const document of read(
      list,
      { ...rest, fields: field },
      report ?? ((problem) => problems.push(problem)),
    )) {
      problems.forEach(raise);
      yield document;
    }
    problems.forEach(raise);
  })();
}

/** The files runner: the whole topology, with its place kept in memory. Returns the model, with whatever it has learnt. */
export async function mineDocuments(documents: Inputs<InputDocument>, options: MineDocumentsOptions): Promise<Model> {
  expectIterable(documents, 'documents');
  expectModel(options?.model);
  expectFunction(options.onPairs, 'onPairs');
  checked(count.optional(), options.workers, 'workers');
  if (Array.isArray(documents)) return mine(documents.map(withUsualNames), options);
  const renamed = async function* (): AsyncGenerator<InputDocument> {
    for await (const document of documents) yield withUsualNames(document);
  };
  return mine(renamed(), options);
}

const trainOptions = z.strictObject({
  langs: z.string(),
  corpus: paths.optional(),
  dictionary: paths.optional(),
  columns: z.tuple([z.string(), z.string()]).optional(),
  encoding: z.string().optional(),
  report: callback<ReportProblem>().optional(),
});

/** The command `train`, on this thread. */
export async function train(options: z.input<typeof trainOptions>): Promise<Model> {
  const { langs, report, ...files } = checked(trainOptions, options);
  if (!files.corpus && !files.dictionary) throw new UsageError('Give train a corpus or a dictionary.');
  const languages = parseLanguagePair(langs);
  const problems: Parameters<ReportProblem>[0][] = [];
  const seed = await readSeedFiles(files, languages, {
    report: report ?? ((problem) => problems.push(problem)),
    note() {},
  });
  problems.forEach(raise);
  if (seed.size === 0) throw new InputError('The seed has no usable pair.');
  return trainModel(languages, seed);
}

const writeOptions = z.strictObject({ out: z.string(), langs: z.string(), ...layout });

/** Writes a file of pairs, whole or not at all. In place of the pairs, a function is given one that writes some. */
export async function writePairs(
  pairs: Inputs<MinedPair> | ((write: (pairs: MinedPair[]) => Promise<void>) => Promise<unknown>),
  options: z.input<typeof writeOptions>,
): Promise<void> {
  if (typeof pairs !== 'function') expectIterable(pairs, 'pairs');
  const { langs, ...plan } = checked(writeOptions, options);
  const languages = parseLanguagePair(langs);
  await allOrNothing(async (opened) => {
    const sink = await openSink({ ...plan, languages });
    opened.push(sink);
    const write = async (some: MinedPair[]): Promise<void> => {
      for (const pair of some)
        expectArgument(
          pair?.source?.lang === languages.source && pair.target?.lang === languages.target,
          'each of pairs',
          `a mined pair of ${langs}`,
          pair,
        );
      await sink.write(some);
    };
    if (typeof pairs === 'function') return void (await pairs(write));
    const batch: MinedPair[] = [];
    for await (const pair of pairs) if (batch.push(pair) === 1000) await write(batch.splice(0));
    await write(batch);
  });
}

const exportOptions = z.strictObject({
  out: z.string(),
  state: z.string().optional(),
  kafka: z
    .custom<Pick<KafkaSettings, 'brokers'> & Partial<KafkaSettings>>(
      (given) => Array.isArray((given as KafkaSettings)?.brokers),
      'expected { brokers }',
    )
    .optional(),
  ...layout,
  gzip: z.boolean().optional(),
  minScore: share.optional(),
  kind: z.array(z.enum(pairKinds)).optional(),
  origin: z.array(z.enum(documentKinds)).optional(),
  heldOut: share.optional(),
  shardSize: count.default(shardDefaults.pairs),
  shardIntervalMs: z.number().positive().default(shardDefaults.intervalMs),
  feeds: z.array(z.string()).default([]),
  labels: z.string().optional(),
  dropPartial: z.boolean().default(true),
  settings: z.custom<MiningOptions['settings']>().optional(),
  untilIdle: z.boolean().optional(),
  signal: z.instanceof(AbortSignal).optional(),
});

/** The command `export`. It ends when the log is exported if `untilIdle` is set, or else at `signal`. */
export async function exportCorpus(options: z.input<typeof exportOptions>): Promise<Manifest> {
  const { state, kafka, settings, feeds, labels, dropPartial, untilIdle, signal, ...given } = checked(
    exportOptions,
    options,
  );
  if (!state === !kafka) throw new UsageError('Give exportCorpus either state or kafka.');
  if (labels !== undefined) expectArgument(existsSync(labels), 'options.labels', 'a file that is there', labels);
  const { clean } = withDefaults(settings);
  const [{ openExisting }, { exportLog }] = await Promise.all([
    import('../log/existing.js'),
    import('./export/export-log.js'),
  ]);
  const { sessionTimeoutMs, connectTimeoutMs } = logDefaults;
  const location = state ?? { prefix: '', sessionTimeoutMs, connectTimeoutMs, ...kafka! };
  const stream = await openExisting({ location }, { topics: ['parallel', 'retractions'] }, warn);
  try {
    const secrets = feeds.flatMap((url) => secretsIn(url));
    return await exportLog(stream, { ...clean, labels, dropPartial, secrets, untilIdle, signal, warn }, given);
  } finally {
    await stream.close();
  }
}

/** The command `glossary`, over pairs that you have selected. */
export async function glossary(
  pairs: Inputs<MinedPair>,
  options: Omit<GlossaryOptions, 'models'> & { model?: Model } = {},
): Promise<GlossaryEntry[]> {
  expectIterable(pairs, 'pairs');
  const since = z.union([z.date(), z.number().nonnegative()], 'expected a Date or milliseconds');
  const { model, ...rest } = checked(
    z.strictObject({ model: z.custom<Model>(), since, minCount: count }).partial(),
    options,
  );
  if (model !== undefined) expectModel(model);
  const all: MinedPair[] = [];
  for await (const pair of pairs) {
    expectArgument(typeof pair?.alignment === 'string', 'each of pairs', 'a mined pair', pair);
    all.push(pair);
  }
  return glossaryOf(() => all, { ...rest, models: model && [model] });
}
