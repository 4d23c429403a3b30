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
      // Loading the settings takes a while.
      if (flags.config === undefined && !Object.keys(process.env).some((name) => name.startsWith('PARAMINE_'))) return;
      const values = await (await import('../config/stream-settings.js')).configOf({ config: flags.config });
      // A model on the command line is in place of the file's languages, and the other way round.
      const unwanted = flags.model || flags.langs ? [...ignored, 'model', 'langs'] : ignored;
      for (const key of command.options.map((option) => option.attributeName())) {
        const isOpen = command.getOptionValueSource(key) !== 'cli' && !unwanted.includes(key);
        if (isOpen && key in values) command.setOptionValue(key, values[key]);
      }
      for (const [key, hosts] of Object.entries(joinedExclusions(values, flags))) command.setOptionValue(key, hosts);
    });
}
