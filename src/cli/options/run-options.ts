import type { Command } from 'commander';
import { stageNames } from '../../pipeline/run/task.js';
import { oneOf, port } from '../config/values.js';
import { namesAmong, repeated } from './flag-values.js';
import { addStreamOptions } from './log-options.js';
import { addMiningOptions } from './mining-options.js';

export function addModelOptions(command: Command): Command {
  return command
    .option('--model <file>', 'a model from "paramine train", or a folder of models; may be repeated', repeated)
    .option(
      '--langs <pair>',
      "a language pair to learn from nothing, such as es-en, or '*-en' or '*-*' for all that turn up; may be repeated",
      repeated,
    );
}

/** The flags of `run`. Each is also a key of the config file. */
export function addRunOptions(command: Command): Command {
  addModelOptions(addStreamOptions(command))
    .option(
      '--stages <names>',
      `which of ${stageNames.join(', ')} this process runs (default: all)`,
      namesAmong(stageNames),
    )
    .option('--until-idle', 'end once what is already in the log is dealt with')
    .option('--host <address>', 'where to serve the dashboard, metrics and health (default: 127.0.0.1)')
    .option('--port <n>', 'its port (default: 9464, or a free one if that is taken; none with --until-idle)', port)
    .option('--labels <file>', "where the dashboard's labels are kept (default: labels.jsonl in the state folder)")
    .option(
      '--log-level <level>',
      'info, warn, error or silent (default: info)',
      oneOf('debug', 'info', 'warn', 'error', 'silent'),
    );
  return addMiningOptions(command);
}
