import { both, type Side } from '../../../model/model.js';
import type { Bitext } from '../../bitext.js';
import { type Bead, beadAt, keyOf, sizeOf, type WeighedBead } from '../bead.js';
import { type Candidate, findCandidates } from '../candidates.js';
import { evidenceLogit, isMeasurable, lengthDeviation } from './evidence.js';

export interface Proposal extends WeighedBead {
  /** How far its shared words lead those of its sentences' next best partners, as a log ratio: it has no scale to learn. */
  lead: number;
}

const PER_SENTENCE = 3;
const LEAST_OVERLAP = 0.05;
/** Half of a 1:2 link looks poor by its evidence, but its overlap is still fair. */
const GROWING_OVERLAP = 0.12;
/** A pair is not weighed if it has under these shares of the best overlap of both its sentences, or of either. */
const OUTCLASSED = 0.6;
const HOPELESS = 0.3;
const MOST_SENTENCES = 4;
/** A seed with this much evidence, or with this lead where the lexicon is too poor to give any, earns more patience. */
const PROMISING = { logit: -1, lead: 0.9, patience: 8 };

/** The 1:n beads that take in one more neighbour and whose lengths then agree no worse. */
export function extensionsOf(bitext: Bitext, bead: Bead): Bead[] {
  const { source, target } = bead;
  const wider = ({ start, end }: Bead['source']): Bead['source'][] => [
    { start, end: end + 1 },
    { start: start - 1, end },
  ];
  const options: Bead[] = [];
  if (sizeOf(target) === 1 && sizeOf(source) < MOST_SENTENCES)
    for (const run of wider(source)) options.push({ source: run, target });
  if (sizeOf(source) === 1 && sizeOf(target) < MOST_SENTENCES)
    for (const run of wider(target)) options.push({ source, target: run });
  const limit = Math.abs(lengthDeviation(bitext, bead)) + 0.4;
  return options.filter((option) => isMeasurable(bitext, option) && Math.abs(lengthDeviation(bitext, option)) < limit);
}

function grow(bitext: Bitext, seed: Proposal): Proposal {
  let best = seed;
  for (let current = seed; ;) {
    const options = extensionsOf(bitext, current).map((bead) => ({
      source: bead.source,
      target: bead.target,
      logit: evidenceLogit(bitext, bead),
      lead: seed.lead,
    }));
    const next = options.reduce<Proposal | undefined>((a, b) => (a && a.logit >= b.logit ? a : b), undefined);
    if (!next || next.logit < current.logit - 1) return best;
    current = next;
    if (current.logit > best.logit) best = current;
  }
}

/** The 1:1 beads that share enough words, with whether each is worth growing. */
export function seedBeads(bitext: Bitext): { bead: Bead; grows: boolean; lead: number; overlap: number }[] {
  const candidates = findCandidates(bitext, PER_SENTENCE, LEAST_OVERLAP);
  const [best, second] = both(() => both((side) => new Float64Array(bitext.sizes[side])));
  const see = (side: Side, n: number, overlap: number): void => {
    second[side][n] = Math.max(second[side][n], Math.min(best[side][n], overlap));
    best[side][n] = Math.max(best[side][n], overlap);
  };
  for (const { source, target, overlap } of candidates) {
    see(0, source, overlap);
    see(1, target, overlap);
  }
  const rival = (side: Side, n: number, overlap: number): number =>
    Math.max(LEAST_OVERLAP, (overlap === best[side][n] ? second : best)[side][n]);
  const hasHope = ({ source, target, overlap }: Candidate): boolean =>
    overlap >= OUTCLASSED * Math.min(best[0][source], best[1][target]) &&
    overlap >= HOPELESS * Math.max(best[0][source], best[1][target]);
  return candidates.filter(hasHope).map(({ source, target, overlap }) => ({
    bead: beadAt(source, target),
    overlap,
    lead: Math.log((2 * overlap + 0.1) / (rival(0, source, overlap) + rival(1, target, overlap) + 0.1)),
    grows: overlap >= GROWING_OVERLAP && (overlap === best[0][source] || overlap === best[1][target]),
  }));
}

/**
 * Every bead worth a closer look, with its own evidence. Seeds are weighed from the most overlap down, `patience` of them
 * and a few more for each that looks like a translation, so two documents with none cost a handful.
 */
export function proposeBeads(bitext: Bitext, patience = Infinity): Proposal[] {
  const seeds = seedBeads(bitext);
  const weighed: Proposal[][] = [];
  for (const at of [...seeds.keys()].sort((a, b) => seeds[b].overlap - seeds[a].overlap)) {
    if (patience-- <= 0) break;
    const { bead, grows, lead } = seeds[at];
    const proposal = { source: bead.source, target: bead.target, logit: evidenceLogit(bitext, bead), lead };
    const grown = grows ? grow(bitext, proposal) : proposal;
    weighed[at] = [proposal, grown];
    if (grown.logit > PROMISING.logit || lead > PROMISING.lead) patience += PROMISING.patience;
  }
  const inOrder = weighed.filter(Boolean);
  const merged = inOrder.filter(([seed, grown]) => grown !== seed).map(([, grown]) => [keyOf(grown), grown] as const);
  return [...inOrder.map(([seed]) => seed), ...new Map(merged).values()];
}
