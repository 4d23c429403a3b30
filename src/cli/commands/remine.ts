import type { Command } from 'commander';
import { LabelStore } from '../../pipeline/labels/label-store.js';
import { remine } from '../../pipeline/remine/remine.js';
import { stageInputs } from '../../pipeline/status/stages.js';
import { InputError } from '../../records/errors.js';
import { countInto, type Count, type Tally } from '../../records/tally.js';
import { formatCount } from '../../text/format-count.js';
import { configOf, withStream } from '../config/stream-settings.js';
import { planOf, threadsOf, type RunConfig } from '../inputs/run-plan.js';
import { formatFunnel } from '../messages/funnel.js';
import { Progress } from '../messages/progress.js';
import { suspectLines } from '../messages/suspected-sites.js';
import { addStreamOptions, type StreamFlags } from '../options/log-options.js';
import { addMiningOptions } from '../options/mining-options.js';
import { addModelOptions } from '../options/run-options.js';

async function run(flags: StreamFlags): Promise<void> {
  const config = { ...(await configOf(flags)), stages: undefined, sources: undefined } as unknown as RunConfig;
  const plan = await planOf(config);
  const progress = new Progress('mining again', { unit: 'documents' });
  const warn = (message: string): void => progress.note(`paramine: ${message}`);
  const log = (fields: { origin?: string; reason?: string }, message: string): void =>
    warn([message, fields.origin, fields.reason].filter(Boolean).join(': '));
  const tally: Tally = {};
  const count: Count = (name, amount) => {
    countInto(tally)(name, amount);
    if (name === 'documents') progress.update(tally.documents);
  };
  const topics = ['checkpoints', 'parallel', 'retractions', ...Object.values(stageInputs).flat()];
  const added = await withStream(
    flags,
    (stream) =>
      remine(stream, plan, {
        ...{ count, labels: new LabelStore(stream, config.labels, warn), threads: threadsOf(config) },
        onSuspects: (sites) => suspectLines(sites).forEach((line) => progress.note(line)),
        logger: { info() {}, warn: log, error: log },
        report: ({ origin, reason }) => warn(`skipped ${origin}: ${reason}`),
      }),
    { topics },
  ).finally(() => (progress.finish(), plan.verifier?.close()));
  if (!tally.documents)
    throw new InputError('The log holds no documents to mine. Ingest them, or raise retention.documents.');
  process.stderr.write(formatFunnel(tally));
  const [kept, before] = [tally.kept ?? 0, tally['mined-before'] ?? 0].map(formatCount);
  console.error(`Of ${kept} pairs, ${before} had been mined before. New in parallel: ${formatCount(added)}.`);
}

export function define(command: Command): void {
  addMiningOptions(addModelOptions(addStreamOptions(command)))
    .description('mine the documents that the log still holds again, and add only what is new')
    .option('--labels <file>', "verdicts to heed, beside those in the log and the state folder's labels.jsonl")
    .addHelpText(
      'after',
      '\nIt works beside a running "paramine run", or without one. If it is stopped, call it again.\n' +
        '\nExamples:\n  paramine remine --state state --model es-en.model --window 10d\n' +
        '  paramine remine --config paramine.yaml --model better.model',
    )
    .action(run);
}
