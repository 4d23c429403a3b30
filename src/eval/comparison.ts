import type { MinedPair, ListedPair } from '../records/pairs.js';
import { type Gold, pairKey } from './gold.js';
import {
  measure,
  type Measures,
  type OperatingPoint,
  type Outcome,
  pointForPrecision,
  precisionRecallCurve,
} from './measures.js';

export interface GoldReport extends Measures {
  goldPairs: number;
  /** Mined pairs that count neither way: not labelled, listed again, or of a kind that the gold does not cover. */
  unjudged: number;
  repeated: number;
  otherKind: number;
  wantedPrecision: number;
  /** `null` if no threshold reaches the wanted precision. */
  atWantedPrecision: OperatingPoint | null;
}

/** Holds mined pairs against the gold as they stream by, keeping only those that it can judge. */
export class Comparison {
  private readonly outcomes = new Map<string, Outcome>();
  private readonly skipped = { unjudged: 0, repeated: 0, otherKind: 0 };

  constructor(
    private readonly gold: Gold,
    private readonly kinds: ReadonlySet<MinedPair['kind']> = gold.kinds,
  ) {}

  add(pair: ListedPair): void {
    if (pair.kind !== undefined && !this.kinds.has(pair.kind)) return void this.skipped.otherKind++;
    const ruling = this.gold.rule(pair);
    if (ruling === 'unjudged') return void this.skipped.unjudged++;
    const key = pairKey(pair);
    const earlier = this.outcomes.get(key);
    if (earlier) this.skipped.repeated++;
    this.outcomes.set(key, {
      score: Math.max(pair.score ?? 0, earlier?.score ?? -Infinity),
      right: ruling === 'right',
    });
  }

  report(wantedPrecision: number): GoldReport {
    const outcomes = [...this.outcomes.values()];
    const goldPairs = this.gold.parallelPairs;
    const atWantedPrecision = pointForPrecision(precisionRecallCurve(outcomes, goldPairs), wantedPrecision) ?? null;
    return { goldPairs, ...measure(outcomes, goldPairs), ...this.skipped, wantedPrecision, atWantedPrecision };
  }
}
