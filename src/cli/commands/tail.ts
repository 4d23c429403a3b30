import type { Command } from 'commander';
import type { Decoded } from '../../log/stream.js';
import { loadTopics, topicWithSchema } from '../../log/topics.js';
import { showDeadLetter, type DeadLetter } from '../../pipeline/run/dead-letters.js';
import { withoutSecretsIn } from '../../text/addresses.js';
import { configOf, secretsOf, warnOnStandardError, withStream } from '../config/stream-settings.js';
import { addStreamOptions, type StreamFlags } from '../options/log-options.js';
import { printTopic } from '../outputs/print-topic.js';
import { exitWithin, stopSignal } from '../process/stop-signal.js';

async function tail(topic: string, flags: StreamFlags & { fromBeginning?: boolean }): Promise<void> {
  const { untilIdle, fromBeginning } = flags;
  const secrets = secretsOf(await configOf(flags));
  const show = ({ offset, value }: Decoded<unknown>): unknown =>
    withoutSecretsIn(topic === 'dead-letters' ? { offset, ...showDeadLetter(value as DeadLetter) } : value, secrets);
  topicWithSchema(loadTopics(), topic);
  const signal = stopSignal();
  exitWithin(signal, 30);
  // All that a topic holds is new to one who has waited for it.
  let isAllNew = false;
  await withStream(
    flags,
    (stream) => printTopic(stream, topic, { from: fromBeginning || isAllNew ? [] : 'end', untilIdle, signal }, show),
    { topics: [topic], waitUntil: untilIdle ? undefined : signal, onWait: () => (isAllNew = true) },
  );
  if (untilIdle && !fromBeginning) warnOnStandardError('add --from-beginning to see what is already there.');
}

export function define(command: Command): void {
  addStreamOptions(command)
    .description("print a topic's records as JSON Lines, as they are committed")
    .argument('[topic]', 'such as documents, document-pairs or dead-letters', 'parallel')
    .option('--from-beginning', 'start with the oldest record, not with the next new one')
    .option('--until-idle', 'end at what is committed now')
    .addHelpText('after', '\nExample:\n  paramine tail --state state --from-beginning --until-idle')
    .action(tail);
}
