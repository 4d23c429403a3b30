/**
 * When learning changes the model. Every runner follows this rule, which counts documents and not time, so the same
 * input gives the same pairs however fast each stage is. One round overlaps the next, to keep every stage busy:
 *
 *     documents   | round 1 | round 2 | round 3 | round 4 |
 *     mined with    base      base      1         1-2         the rounds whose pairs the model has learnt from
 */
export interface RoundEnd {
  ended: number;
  /** The round whose model is used from here on; 0 is the model that the run began with. */
  adopt: number;
}

export const defaultRoundDocuments = 50;

/** Whether a round ends after this many of a language pair's documents. */
export function roundEndAt(documents: number, roundDocuments: number): RoundEnd | undefined {
  if (documents === 0 || documents % roundDocuments !== 0) return undefined;
  return { ended: documents / roundDocuments, adopt: documents / roundDocuments - 1 };
}
