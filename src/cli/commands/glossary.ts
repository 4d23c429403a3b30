import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { standingPairs } from '../../clean/corpus.js';
import { selector } from '../../clean/selection.js';
import type { SelectionSettings } from '../../clean/settings.js';
import { Verdicts } from '../../clean/verdicts.js';
import { DEFAULT_MIN_COUNT, type GlossaryEntry, glossaryOf, type GlossaryOptions } from '../../glossary/glossary.js';
import { corpusFiles } from '../../pipeline/export/corpus-files.js';
import { LogFeed } from '../../pipeline/export/feed.js';
import { loadModel } from '../../pipeline/model-file.js';
import { InputError, type ReportProblem, UsageError } from '../../records/errors.js';
import { COMPRESSED } from '../../sinks/compress.js';
import { checkEnding } from '../../sinks/formats.js';
import { type GlossaryFormat, glossaryFormats } from '../../sinks/glossary.js';
import { withOutput } from '../../sinks/output.js';
import { Spool } from '../../sources/bytes/spool.js';
import { readMinedPairs } from '../../sources/listed-pairs.js';
import { formatCount } from '../../text/format-count.js';
import type { Values } from '../config/load.js';
import { configOf, secretsOf, warnOnStandardError as warn, withStream } from '../config/stream-settings.js';
import { eventTime, oneOf } from '../config/values.js';
import { labelsIn } from '../inputs/read-labels.js';
import { addSelectionOptions, addVerdictOptions, type CleanFlags, cleanSettingsOf } from '../options/clean-options.js';
import { repeated, wholeNumber } from '../options/flag-values.js';
import { addStreamOptions, type StreamFlags } from '../options/log-options.js';
import { checkOutputs } from '../outputs/check-outputs.js';

interface Flags extends StreamFlags, CleanFlags, Pick<GlossaryOptions, 'since' | 'minCount'> {
  model?: string[];
  labels?: string;
  out?: string;
  format?: GlossaryFormat;
}

interface Selection extends SelectionSettings {
  labels?: string;
  secrets: string[];
}

const MOST_PROBLEMS_SHOWN = 20;
const formatNames = Object.keys(glossaryFormats) as GlossaryFormat[];

function dateOrTime(value: string): Date | number {
  if (!/^\d{4}-/.test(value)) return eventTime(value);
  if (!Number.isNaN(Date.parse(value))) return new Date(value);
  throw new InvalidArgumentError('Give a date such as 2026-03-02, or a time such as 7d.');
}

function formatOf({ format, out = '' }: Flags): GlossaryFormat {
  const named = formatNames.find((name) => out.replace(COMPRESSED, '').toLowerCase().endsWith(`.${name}`));
  if (!format && !named) checkEnding(out, 'JSON Lines', 'jsonl');
  return format ?? named ?? 'jsonl';
}

async function ofFiles(paths: string[], selection: Selection, options: GlossaryOptions): Promise<GlossaryEntry[]> {
  // The config file may name one that `run` has yet to make.
  const verdicts = new Verdicts(await labelsIn([selection.labels ?? []].flat().filter((path) => existsSync(path))));
  const select = selector(selection, { verdicts, secrets: selection.secrets });
  const spool = new Spool();
  let [readings, problems] = [0, 0];
  const report: ReportProblem = ({ origin, reason }) =>
    readings === 1 && ++problems <= MOST_PROBLEMS_SHOWN && warn(`skipped ${origin}: ${reason}`);
  try {
    const kept = await spool.keep(paths);
    return await glossaryOf(async function* () {
      readings++;
      for (const path of kept)
        for await (const pair of readMinedPairs(path, report)) yield* standingPairs([pair], [], select, () => {});
    }, options);
  } finally {
    spool.close();
    if (problems > MOST_PROBLEMS_SHOWN) warn(`skipped ${formatCount(problems - MOST_PROBLEMS_SHOWN)} more lines.`);
  }
}

function ofLog(
  { state, brokers, config }: Flags,
  selection: Selection,
  options: GlossaryOptions,
): Promise<GlossaryEntry[]> {
  return withStream(
    { state, brokers, config },
    async (stream) => {
      const feed = new LogFeed(stream, { ...selection, untilIdle: true, warn });
      const [select, replacers] = [await feed.selector(), await feed.replacers({})];
      return glossaryOf(async function* () {
        for await (const entries of feed.read({}))
          yield* standingPairs(
            entries.flatMap(({ pair }) => pair ?? []),
            replacers,
            select,
            () => {},
          );
      }, options);
    },
    { topics: ['parallel', 'retractions'] },
  );
}

async function glossary(given: string[], flags: Flags): Promise<void> {
  const { model = [], since, minCount, out, exclude = [], excludeHostFile = [] } = flags;
  if (given.length > 0 && (flags.state ?? flags.brokers)) throw new UsageError('Give either files of pairs or a log.');
  if (flags.labels !== undefined && !existsSync(flags.labels))
    throw new InputError(`Cannot read the labels in ${flags.labels}: there is no such file.`);
  const format = formatOf(flags);
  const paths = await corpusFiles(given);
  await checkOutputs({ inputs: [...paths, ...model, flags.labels, ...exclude, ...excludeHostFile], outputs: [out] });
  const values = await configOf(flags);
  const { labels, dropPartial = true } = values as Values & { labels?: string; dropPartial?: boolean };
  const selection = { ...(await cleanSettingsOf(values)), labels, dropPartial, secrets: secretsOf(values) };
  const options = { since, minCount, models: await Promise.all(model.map(loadModel)) };
  const entries = await (given.length > 0 ? ofFiles(paths, selection, options) : ofLog(flags, selection, options));
  if (format === 'tsv' && new Set(entries.map(({ source, target }) => `${source.lang} ${target.lang}`)).size > 1)
    throw new UsageError(
      'TSV does not say which languages a line is in, and there are several pairs. Choose another --format.',
    );
  await withOutput(out, (output) => output.write(glossaryFormats[format](entries)));
  console.error(`${formatCount(entries.length)} ${entries.length === 1 ? 'term' : 'terms'}`);
}

export function define(command: Command): void {
  addVerdictOptions(addSelectionOptions(addStreamOptions(command)))
    .description('list the names and terms that the mined pairs teach, with their translations')
    .argument(
      '[pairs...]',
      'JSON Lines from mine, or an export folder of them; - for standard input (default: the log)',
    )
    .option('--model <file>', 'leave out what this model knows; may be repeated', repeated)
    .option(
      '--since <time>',
      'only terms first seen from a date on, or in the last stretch of the stream, such as 7d',
      dateOrTime,
    )
    .option(
      '--min-count <pairs>',
      `the fewest pairs that a term stands in (default: ${DEFAULT_MIN_COUNT})`,
      wholeNumber(1),
    )
    .option('--labels <file>', 'verdicts to apply, beside those in the log')
    .option('--out <file>', 'where to write the terms (default: standard output)')
    .option(
      '--format <name>',
      `${formatNames.join(', ')} (default: by the ending of --out, else jsonl)`,
      oneOf(...formatNames),
    )
    .addHelpText('after', '\nExample:\n  paramine glossary --state state --model es-en.model --since 7d --out week.tbx')
    .action(glossary);
}
