import type { Command } from 'commander';
import { addMiningOptions } from './mining-options.js';
import { addStreamOptions } from './stream-options.js';

/** The flags of `run`. Each is also a key of the config file. */
export function addRunOptions(command: Command): Command {
  return addMiningOptions(addStreamOptions(command));
}
