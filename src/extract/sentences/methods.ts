import type { Count } from '../../records/tally.js';
import type { Bitext } from '../bitext.js';
import type { ExtractSettings, SentenceMethodName } from '../settings.js';
import { auto } from './auto.js';
import type { ScoredBead } from './bead.js';
import { classifier } from './classifier.js';
import { galeChurch } from './gale-church.js';
import { monotonic } from './monotonic.js';
import { crf, ranker } from './picks.js';
import { unsupervised } from './unsupervised.js';

/** Finds the beads at or above the threshold, in source order, and counts the `candidates` it weighed. */
export type SentenceMethod = (bitext: Bitext, settings: ExtractSettings, count: Count) => ScoredBead[];

export const sentenceMethods: Record<SentenceMethodName, SentenceMethod> = {
  auto,
  classifier,
  ranker,
  crf,
  monotonic,
  'gale-church': galeChurch,
  unsupervised,
};
