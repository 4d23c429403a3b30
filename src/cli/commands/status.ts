import type { Command } from 'commander';
import { pause } from '../../log/pause.js';
import type { Stream } from '../../log/stream.js';
import { readReport, topicsRead } from '../../pipeline/status/read-report.js';
import type { Report } from '../../pipeline/status/report.js';
import { jsonLine } from '../../sinks/jsonl.js';
import { namesIn, type Names } from '../../sources/live/names.js';
import type { LiveSettings } from '../../sources/live/settings.js';
import { configOf, streamSettingsOf, withStream } from '../config/stream-settings.js';
import { addStreamOptions, type StreamFlags } from '../options/log-options.js';
import { causeOf } from '../status/cause.js';
import { problemsOf } from '../status/problems.js';
import { formatScreen } from '../status/screen.js';

const GIVE_UP_MS = 120_000;

/** Readers wait for a broker that has gone away, but whoever asks what is wrong needs an answer. */
async function readInTime(stream: Stream, configured: Names[]): Promise<Report> {
  const done = new AbortController();
  const report = await Promise.race([readReport(stream, configured), pause(GIVE_UP_MS, done.signal)]).finally(() =>
    done.abort(),
  );
  if (!report) throw new Error(`The log did not answer in ${GIVE_UP_MS / 1000} s. Check that all its brokers are up.`);
  return report;
}

async function run({ json, ...flags }: StreamFlags & { json?: boolean }): Promise<void> {
  const config = await configOf(flags);
  const { location } = streamSettingsOf(config);
  const log = typeof location === 'string' ? location : location.brokers.join(',');
  const configured = config.sources ? namesIn(config.sources as LiveSettings) : [];
  const report = await withStream(flags, (stream) => readInTime(stream, configured), { topics: topicsRead });
  const problems = problemsOf(report);
  const cause = causeOf(report, problems);
  const findings = { cause, problems: problems.map(({ kind, message }) => ({ kind, message })) };
  process.stdout.write(
    json ? jsonLine({ version: 1, log, ...findings, ...report }) : formatScreen(log, report, problems, cause),
  );
}

export function define(command: Command): void {
  addStreamOptions(command)
    .description('say what is wrong: stages, counts, the model and each source, whether or not run is up')
    .option('--json', 'print the same as one JSON object')
    .addHelpText('after', '\nExamples:\n  paramine status --state state\n  paramine status --config news.yaml --json')
    .action(run);
}
