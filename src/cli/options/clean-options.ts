import type { Command } from 'commander';
import {
  type CleanSettings,
  defaultCleanSettings as defaults,
  type MaskName,
  maskNames,
  type RuleName,
  ruleNames,
} from '../../clean/settings.js';
import { namesAmong, repeated, wholeNumber } from './flag-values.js';
import { addHostOptions, excludedHostsOf, type HostFlags } from './host-options.js';

export interface CleanFlags extends HostFlags {
  skipRules?: RuleName[];
  maxWords?: number;
  exclude?: string[];
  mask?: MaskName[];
  dedup?: boolean;
  dedupHorizon?: number;
  dedupHold?: number;
}

/** The flags of the rules alone, for a command that judges pairs but does not emit them. */
export function addRuleOptions(command: Command): Command {
  return command
    .option('--skip-rules <names>', `rules to switch off: ${ruleNames.join(', ')}, or all`, namesAmong(ruleNames))
    .option('--max-words <n>', `the most words on either side (default: ${defaults.maxWords})`, wholeNumber(1));
}

/** The rules, and what else is kept out or masked. */
export function addCleanOptions(command: Command): Command {
  return addHostOptions(addRuleOptions(command))
    .option('--exclude <file>', 'keep out the sentences of this test set; may be repeated', repeated)
    .option('--mask <names>', `replace on both sides: ${maskNames.join(', ')}, or all`, namesAmong(maskNames));
}

/** Duplicate removal as a stream has it. */
export function addDedupOptions(command: Command): Command {
  return command
    .option('--no-dedup', 'keep duplicates, and every target of a source')
    .option(
      '--dedup-horizon <pairs>',
      `how many distinct sources to remember (default: ${defaults.dedupHorizonPairs})`,
      wholeNumber(1),
    )
    .option(
      '--dedup-hold <pairs>',
      `how many pairs wait in case a better target comes (default: ${defaults.dedupHoldPairs})`,
      wholeNumber(0),
    );
}

/** The flags that were given, over `base`, which may come from a config file. Reads the files that they name. */
export async function cleanSettingsOf(flags: CleanFlags, base: CleanSettings = defaults): Promise<CleanSettings> {
  return {
    skipRules: flags.skipRules ?? base.skipRules,
    maxWords: flags.maxWords ?? base.maxWords,
    mask: flags.mask ?? base.mask,
    dedup: flags.dedup !== false && base.dedup,
    dedupHorizonPairs: flags.dedupHorizon ?? base.dedupHorizonPairs,
    dedupHoldPairs: flags.dedupHold ?? base.dedupHoldPairs,
    exclusions: flags.exclude
      ? await (await import('../../pipeline/exclusions.js')).loadExclusions(flags.exclude)
      : base.exclusions,
    excludeMachineTranslated: flags.excludeMachineTranslated ?? base.excludeMachineTranslated,
    excludedHosts: [...(base.excludedHosts ?? []), ...(await excludedHostsOf(flags))],
  };
}
