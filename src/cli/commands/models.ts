import type { Command } from 'commander';
import { listModels, resumeLearning, rollBack } from '../../pipeline/run/model-history.js';
import { jsonLine } from '../../sinks/jsonl.js';
import { languagePairName, parseLanguagePair } from '../../text/language-tag.js';
import { withStream } from '../config/stream-settings.js';
import { addStreamOptions, type StreamFlags } from '../options/log-options.js';

type Flags = StreamFlags & { langs?: string };

const laneOf = ({ langs }: Flags): string | undefined => langs && languagePairName(parseLanguagePair(langs));

async function list(flags: Flags): Promise<void> {
  const models = await withStream({ ...flags, untilIdle: true }, listModels);
  const shown = models.filter(({ languages }) => (laneOf(flags) ?? languages) === languages);
  for (const model of shown) process.stdout.write(jsonLine({ ...model, reference: undefined }));
  if (shown.length === 0) process.stderr.write('No model has been used in this log yet.\n');
}

async function rollback(id: string | undefined, flags: Flags): Promise<void> {
  const model = await withStream({ ...flags, untilIdle: true }, (stream) => rollBack(stream, id, laneOf(flags)));
  process.stderr.write(`Documents from here on are mined with ${model.id}, until "paramine models resume".\n`);
}

async function resume(flags: Flags): Promise<void> {
  const lanes = await withStream({ ...flags, untilIdle: true }, (stream) => resumeLearning(stream, laneOf(flags)));
  process.stderr.write(`Learning chooses the model of ${lanes.join(' and ')} again.\n`);
}

export function define(command: Command): void {
  const example = (name: string): string => `\nExample:\n  paramine models ${name} --state state`;
  const sub = (name: string, description: string): Command =>
    addStreamOptions(command.command(name, { isDefault: name === 'list' }))
      .description(description)
      .option('--langs <pair>', 'only this language pair')
      .addHelpText('after', example(name));
  command
    .description('list the models that learning has published, or go back to one')
    .addHelpText('after', example('list'));
  sub('list', 'print each model as a line of JSON, oldest first').action(list);
  sub('rollback', 'hold the pipeline to an earlier model')
    .argument('[id]', 'the model (default: the one before that in use)')
    .action(rollback);
  sub('resume', 'let learning choose the model again').action(resume);
}
