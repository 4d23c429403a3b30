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
  excludeMachineTranslated?: boolean;
  ignoreOptOuts?: boolean;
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

/** `none`, or what `namesAmong` takes. */
function masks(value: string, before?: MaskName[]): MaskName[] {
  return value.trim().toLowerCase() === 'none' ? [] : namesAmong(maskNames)(value, before);
}

export function addMaskOption(command: Command, mask = defaults.mask): Command {
  const help = `replace on both sides: ${maskNames.join(', ')}, all or none (default: ${mask.join() || 'none'})`;
  return command.option('--mask <names>', help, masks);
}

export function addOptOutOption(command: Command): Command {
  return command.option(
    '--ignore-opt-outs',
    'where the law exempts you: keep text that is opted out, and flag its pairs',
  );
}

/** What is kept out or masked, whatever its score. */
export function addSelectionOptions(command: Command, mask?: readonly MaskName[]): Command {
  return addOptOutOption(addMaskOption(addHostOptions(command), mask))
    .option(
      '--exclude-machine-translated',
      'leave out pages marked as machine translation, and sites suspected of it (default)',
    )
    .option('--no-exclude-machine-translated', 'keep them, with the flag machine-translated')
    .option('--exclude <file>', 'keep out the sentences of this test set; may be repeated', repeated);
}

export function addVerdictOptions(command: Command): Command {
  return command
    .option('--drop-partial', 'leave out pairs judged partial, as well as those judged wrong (default)')
    .option('--no-drop-partial', 'keep pairs judged partial');
}

export function addCleanOptions(command: Command, mask?: readonly MaskName[]): Command {
  return addSelectionOptions(addRuleOptions(command), mask);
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
    ignoreOptOuts: flags.ignoreOptOuts ?? base.ignoreOptOuts,
    excludedHosts: [...(base.excludedHosts ?? []), ...(await excludedHostsOf(flags))],
  };
}
