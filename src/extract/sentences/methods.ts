import type { Count } from '../../records/tally.js';
import type { Bitext } from '../bitext.js';
import { strand } from '../html/strand.js';
import type { ExtractSettings, SentenceMethodName } from '../settings.js';
import { auto } from './auto/auto.js';
import type { ScoredBead } from './bead.js';
import { galeChurch } from './gale-church.js';
import { classifier } from './munteanu/classifier.js';
import { monotonic } from './smith/monotonic.js';
import { crf, ranker } from './smith/picks.js';
import { unsupervised } from './smith/unsupervised.js';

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
  strand,
};
