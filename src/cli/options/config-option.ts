import type { Command } from 'commander';
import { joinedExclusions } from './host-options.js';

/**
 * Lets a command on files read the config file and the variables of `run`. It takes the keys that it has flags for, but for those in
 * `ignored`, and a flag that was given wins.
 */
export function addConfigOption(command: Command, ignored: string[] = []): Command {
  return command
    .option('--config <file>', 'take the defaults of these flags from a YAML file of settings')
    .hook('preAction', async () => {
      const flags = command.opts();
      const keys = command.options.map((option) => option.attributeName());
      const variables = new Set(Object.keys(process.env).map((name) => name.replaceAll('_', '')));
      // Loading the settings takes a while.
      if (flags.config === undefined && !keys.some((key) => variables.has(`PARAMINE${key.toUpperCase()}`))) return;
      const values = await (await import('../config/stream-settings.js')).configOf({ config: flags.config });
      // A model on the command line is in place of the file's languages, and the other way round.
      const unwanted = flags.model || flags.langs ? [...ignored, 'model', 'langs'] : ignored;
      for (const key of keys) {
        const isOpen = command.getOptionValueSource(key) !== 'cli' && !unwanted.includes(key);
        if (isOpen && key in values) command.setOptionValue(key, values[key]);
      }
      for (const [key, hosts] of Object.entries(joinedExclusions(values, flags))) command.setOptionValue(key, hosts);
    });
}
