import { type CleanSettings, defaultCleanSettings } from '../../clean/settings.js';
import { defaultExtractSettings } from '../../extract/settings.js';
import type { Label } from '../../records/labels.js';

/** Plain data, so that it crosses threads. */
export interface FilterSettings extends Omit<CleanSettings, 'dedupHoldPairs'> {
  /** Off, only the rules, the labels and duplicate removal drop pairs, and every score is 1. */
  judge: boolean;
  /** The least score of a kept pair. */
  threshold: number;
  labels: Label[];
  /** Whether a pair that was labelled `partial` is dropped for that. */
  dropPartial: boolean;
  /** Whether a kept pair that has no word links gets them. */
  wordLinks: boolean;
}

export const defaultFilterSettings: FilterSettings = {
  ...defaultCleanSettings,
  dedupHorizonPairs: 12_000_000,
  judge: true,
  threshold: defaultExtractSettings.threshold,
  labels: [],
  // The text is the user's own.
  mask: [],
  dropPartial: true,
  wordLinks: true,
};
