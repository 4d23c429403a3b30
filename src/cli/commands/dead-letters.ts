import type { Command } from 'commander';
import { replayDeadLetters, showDeadLetter, type DeadLetter } from '../../pipeline/run/dead-letters.js';
import { warnOnStandardError, withStream } from '../config/stream-settings.js';
import { wholeNumber } from '../options/flag-values.js';
import { addStreamOptions, type StreamFlags } from '../options/log-options.js';
import { printTopic } from '../outputs/print-topic.js';

const shownCharacters = 200;

async function list(flags: StreamFlags): Promise<void> {
  const printed = await withStream(
    flags,
    (stream) =>
      printTopic<DeadLetter>(stream, 'dead-letters', { untilIdle: true }, ({ offset, value }) => {
        const { at, stage, origin, reason, bytes } = value;
        const text = (showDeadLetter(value).text as string | undefined)?.slice(0, shownCharacters);
        return { offset, at, stage, origin, reason, size: bytes.length, text };
      }),
    { topics: ['dead-letters'] },
  );
  if (printed === 0) process.stderr.write('There are no dead letters.\n');
}

async function replay(flags: StreamFlags & { offset?: number[] }): Promise<void> {
  const { sent, left } = await withStream(
    flags,
    (stream) => replayDeadLetters(stream, flags.offset, warnOnStandardError),
    {
      topics: ['dead-letters', 'checkpoints'],
    },
  );
  const rest = left > 0 ? ` ${left} came from files: mend those lines and ingest them.` : '';
  process.stderr.write(`Sent ${sent} back.${rest}\n`);
}

export function define(command: Command): void {
  const example = (name: string): string => `\nExample:\n  paramine dead-letters ${name} --state state`;
  const offsets = (value: string, before: number[] = []): number[] => [...before, wholeNumber(0)(value)];
  command
    .description('list the records that a stage could not use, or send them back')
    .addHelpText('after', example('list'));
  addStreamOptions(command.command('list', { isDefault: true }))
    .description('print each with its origin and reason; "tail dead-letters" adds its bytes')
    .addHelpText('after', example('list'))
    .action(list);
  addStreamOptions(command.command('replay'))
    .description('send back to their topics all that have not been sent back before')
    .option('--offset <n>', 'only the letter at this offset, even if sent before; may be repeated', offsets)
    .addHelpText('after', example('replay'))
    .action(replay);
}
