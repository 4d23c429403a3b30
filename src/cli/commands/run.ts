import type { Command } from 'commander';
import { pino } from 'pino';
import { Stream } from '../../log/stream.js';
import { LabelSharing } from '../../pipeline/labels/label-sharing.js';
import { LabelStore } from '../../pipeline/labels/label-store.js';
import { checkSources } from '../../pipeline/run/check-sources.js';
import { Pipeline } from '../../pipeline/run/pipeline.js';
import { stageNames } from '../../pipeline/run/task.js';
import { countInto, type Tally } from '../../records/tally.js';
import { configOf, streamSettingsOf } from '../config/stream-settings.js';
import { planOf, threadsOf, type RunConfig } from '../inputs/run-plan.js';
import { formatFunnel } from '../messages/funnel.js';
import { type StreamFlags } from '../options/log-options.js';
import { addRunOptions } from '../options/run-options.js';
import { tuneEngine } from '../process/engine-flags.js';
import { exitWithin, stopSignal } from '../process/stop-signal.js';

async function serve(
  pipeline: Pipeline,
  config: RunConfig,
  onLabel?: () => Promise<void>,
): Promise<{ close(): Promise<void> }> {
  const { host = '127.0.0.1', port, token, labels } = config;
  const [{ startServer }, { PipelineView }, { serveDashboard }] = await Promise.all([
    import('../../pipeline/serve/server.js'),
    import('../../pipeline/serve/view.js'),
    import('../outputs/serve-dashboard.js'),
  ]);
  const server = await startServer(new PipelineView(pipeline), {
    host,
    port,
    mount: (app, view) =>
      serveDashboard(app, view, { host, token, labels, onLabel, location: pipeline.stream.location }),
  });
  pipeline.logger.info({ url: server.url }, 'listening');
  return server;
}

async function run(flags: StreamFlags): Promise<void> {
  tuneEngine();
  const stop = stopSignal();
  // Starting and closing wait for a broker that has gone away, and know nothing of the signal.
  exitWithin(stop, 60);
  const values = await configOf(flags);
  const config = values as unknown as RunConfig;
  const logger = pino({ level: config.logLevel ?? 'info' }, pino.destination({ dest: 2, sync: true }));
  const warn = (message: string): void => logger.warn(message);
  const plan = await planOf(config, warn);
  const streamSettings = streamSettingsOf(values);
  const stream = await Stream.open(streamSettings, warn);
  const labels = new LabelStore(stream, config.labels, warn);
  const sharing = new LabelSharing(labels, warn);
  let server;
  try {
    const pipeline = await Pipeline.create(stream, { ...plan, labels }, threadsOf(config), logger);
    const tally: Tally = {};
    pipeline.onCommit((done) => Object.entries(done.tally).forEach(([name, n]) => countInto(tally)(name, n)));
    logger.info(
      { models: plan.models.map(({ id }) => id), stages: plan.stages, learn: Boolean(plan.roundDocuments) },
      'starting',
    );
    try {
      if (!plan.untilIdle || config.port !== undefined)
        server = await serve(pipeline, config, plan.untilIdle ? undefined : () => sharing.now());
      await sharing.now();
      // A run that is to end appends a flush, and two appends must not overlap.
      if (!plan.untilIdle) sharing.start();
      await pipeline.run(stop);
    } finally {
      await sharing.stop();
      await pipeline.close();
    }
    logger.info({ tally }, 'stopped');
    if (process.stderr.isTTY && plan.stages.length === stageNames.length) process.stderr.write(formatFunnel(tally));
    if (plan.untilIdle && !stop.aborted) await checkSources(pipeline);
  } finally {
    await Promise.all([server?.close(), stream.close(), plan.verifier?.close()]);
  }
}

export function define(command: Command): void {
  addRunOptions(command)
    .description('mine whatever arrives in the log, exactly once, until stopped')
    .addHelpText(
      'after',
      '\nExamples:\n  paramine run --model es-en.model --state state\n' +
        '  paramine run --config paramine.yaml --brokers 127.0.0.1:9092 --stages extract',
    )
    .action(run);
}
