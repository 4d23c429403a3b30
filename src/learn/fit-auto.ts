import { contextFeatures } from '../extract/sentences/auto/context.js';
import { evidenceFeatures, isMeasurable } from '../extract/sentences/auto/evidence.js';
import { extensionsOf, proposeBeads, seedBeads } from '../extract/sentences/auto/propose.js';
import { type Bead, beadAt, keyOf } from '../extract/sentences/bead.js';
import type { Example } from '../model/learners/logistic.js';
import type { Lesson } from './lessons.js';

/** The true beads, and as near misses every other bead that `proposeBeads` would weigh. */
export function evidenceExamples({ bitext, beads, isJudged }: Lesson): Example[] {
  const truth = new Set(beads.map(keyOf));
  const tried = new Map<string, Bead>();
  // Candidates all share words. Without these strangers, the only examples that share none would be true ones.
  const strangers = beads.flatMap(({ source, target }) => [
    beadAt(source.start, target.end),
    beadAt(source.end, target.start),
  ]);
  const seeds = [
    ...seedBeads(bitext),
    ...beads.map((bead) => ({ bead, grows: true })),
    ...strangers.map((bead) => ({ bead, grows: false })),
  ];
  for (const { bead, grows } of seeds.filter(({ bead }) => isMeasurable(bitext, bead))) {
    for (const each of grows ? [bead, ...extensionsOf(bitext, bead)] : [bead])
      if (isJudged(each)) tried.set(keyOf(each), each);
  }
  return Array.from(tried, ([key, bead]) => ({ features: evidenceFeatures(bitext, bead), label: truth.has(key) }));
}

export function contextExamples({ bitext, beads, isJudged }: Lesson): Example[] {
  const truth = new Set(beads.map(keyOf));
  return [...contextFeatures(bitext, proposeBeads(bitext))]
    .filter(([bead]) => isJudged(bead))
    .map(([bead, features]) => ({ features, label: truth.has(keyOf(bead)) }));
}
