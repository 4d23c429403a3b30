import type { SpotterSettings } from './republishers/settings.js';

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

export interface DedupSettings extends SpotterSettings {
  dedup: boolean;
  /** How many distinct sources are remembered; the one least recently seen is forgotten first. */
  dedupHorizonPairs: number;
  /** How many pairs wait for a better target before the oldest goes out. 0 adds no latency. */
  dedupHoldPairs: number;
}

/** Plain data, so that it crosses threads. */
export interface CleanSettings extends DedupSettings {
  skipRules: RuleName[];
  /** The most words on either side. */
  maxWords: number;
  mask: MaskName[];
  /** Sorted fingerprints of the test sets to keep out, as `loadExclusions` gives them. */
  exclusions?: Float64Array;
  /** Sites to leave out, each with its subdomains. */
  excludedHosts?: string[];
}

export const defaultCleanSettings: CleanSettings = {
  skipRules: [],
  maxWords: 250,
  mask: [],
  excludedHosts: [],
  dedup: true,
  dedupHorizonPairs: 500_000,
  dedupHoldPairs: 0,
};
