/** In the order they are tried, cheapest first. A drop is counted as `dropped.clean.<name>`. */
export const ruleNames = [
  'too-long',
  'garbled',
  'symbols',
  'identical',
  'untranslated',
  'looping',
  'menu',
  'numbers',
  'language',
] as const;

export type RuleName = (typeof ruleNames)[number];

export const maskNames = ['email', 'phone', 'handle'] as const;

export type MaskName = (typeof maskNames)[number];

export interface DedupSettings {
  dedup: boolean;
  /** How many distinct sources are remembered; the one least recently seen is forgotten first. */
  dedupHorizonPairs: number;
  /** How many pairs wait for a better target before the oldest goes out. 0 adds no latency. */
  dedupHoldPairs: number;
}

/** What keeps a pair out of a corpus whatever its score, and what is masked in the rest. */
export interface SelectionSettings {
  mask: readonly MaskName[];
  /** Sorted fingerprints of the test sets to keep out, as `loadExclusions` gives them. */
  exclusions?: Float64Array;
  /** Sites to leave out, each with its subdomains. */
  excludedHosts?: string[];
  /** Leaves out pages that are marked as machine translation, and the sites that are suspected of it. */
  excludeMachineTranslated?: boolean;
  /** Keeps the text whose publisher has opted out of mining or training, and flags its pairs. */
  ignoreOptOuts?: boolean;
  /** Whether a pair that was judged `partial` is left out for that. */
  dropPartial?: boolean;
}

/** Plain data, so that it crosses threads. */
export interface CleanSettings extends DedupSettings, Omit<SelectionSettings, 'dropPartial'> {
  skipRules: RuleName[];
  /** The most words on either side. */
  maxWords: number;
}

export const defaultCleanSettings: CleanSettings = {
  skipRules: [],
  maxWords: 250,
  mask: ['email', 'phone'],
  excludedHosts: [],
  excludeMachineTranslated: true,
  ignoreOptOuts: false,
  dedup: true,
  dedupHorizonPairs: 500_000,
  dedupHoldPairs: 0,
};
