import { type Command, Option } from 'commander';
import { brokerList } from '../config/values.js';

export const defaultFolder = 'paramine-state';

export interface StreamFlags {
  config?: string;
  state?: string;
  brokers?: string[];
  untilIdle?: boolean;
}

/** The flags that say which log a command works on. */
export function addStreamOptions(command: Command): Command {
  return command
    .option('--config <file>', 'a YAML file of settings')
    .addOption(
      new Option('--state <folder>', `the folder of the embedded log (default: ${defaultFolder})`).conflicts('brokers'),
    )
    .option('--brokers <host:port>', 'Kafka brokers, separated by commas, in place of a folder', brokerList);
}
