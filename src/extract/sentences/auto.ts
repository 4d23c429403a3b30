import type { Count } from '../../records/tally.js';
import type { Bitext } from '../bitext.js';
import type { ExtractSettings } from '../settings.js';
import { pickGreedily, type ScoredBead } from './bead.js';
import { scoreInContext } from './context.js';
import { proposeBeads } from './propose.js';

export function auto(bitext: Bitext, { threshold }: ExtractSettings, count: Count): ScoredBead[] {
  const proposals = proposeBeads(bitext);
  count('candidates', proposals.length);
  return pickGreedily(scoreInContext(bitext, proposals), threshold);
}
