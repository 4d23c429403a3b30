import { rowsOfForms } from '../../model/compare/analyze.js';
import { matchTerms } from '../../model/compare/match-terms.js';
import { type Both, both, type Model, type Side, SIDES } from '../../model/model.js';
import type { Bead } from '../sentences/bead.js';
import { StemPairs } from './stem-pairs.js';
import type { Volume } from './volume.js';

/** What one link teaches: how much of each pair of stems it links. */
export interface Lesson extends Bead {
  sources: Int32Array;
  targets: Int32Array;
  amounts: Float32Array;
}

/** The chance that a word is translated by one that is spelled just like it. */
const ALIKE = 0.8;
/** What the model and spelling say of a word counts as this many sightings in the text. */
const PRIOR_SIGHTINGS = 1.5;

/**
 * Which stems translate which: the model's lexicon and spelling, with the counts of the text's own links laid over them.
 * A lesson can be taken out again, so that no link is its own evidence.
 */
export class Glossary {
  pairs = new StemPairs();
  /** For each pair, from the model and spelling: P(target | source), then P(source | target). */
  readonly given: Both<number[]> = [[], []];
  /** For each stem, the sum of those. */
  private readonly givenMass: Both<Float64Array>;
  private counts = new Float64Array(0);
  private readonly linked: Both<Float64Array>;
  private readonly seen: Both<Float64Array>;

  constructor(
    model: Model,
    private readonly volumes: Both<Volume>,
  ) {
    const forStems = (): Both<Float64Array> => both((side) => new Float64Array(volumes[side].counts.length));
    [this.givenMass, this.linked, this.seen] = [forStems(), forStems(), forStems()];
    const { starts, targets, forward, backward, alike } = matchTerms(
      model,
      ...both((side) => rowsOfForms(model.terms[side], volumes[side].forms)),
    );
    for (const [term, source] of volumes[0].stemOfTerm.entries()) {
      for (let at = starts[term]; at < starts[term + 1]; at++) {
        const pair = this.pairs.add(source, volumes[1].stemOfTerm[targets[at]]);
        for (const side of SIDES) {
          const probability = Math.max((side === 0 ? forward : backward)[at], ALIKE * alike[at]);
          this.given[side][pair] = Math.max(this.given[side][pair] ?? 0, probability);
        }
      }
    }
    for (const side of SIDES) {
      const [stems, mass] = [side === 0 ? this.pairs.sources : this.pairs.targets, this.givenMass[side]];
      // Words that are spelled alike are rivals rather than alternatives, so each adds less than the one before.
      for (const [pair, p] of this.given[side].entries()) mass[stems[pair]] += p * (1 - mass[stems[pair]] * 0.5);
      for (let stem = 0; stem < mass.length; stem++) mass[stem] = Math.min(1, mass[stem]);
    }
    this.counts = new Float64Array(this.pairs.size);
  }

  /** The chance that this stem of `side` is translated as the pair's other stem. */
  probability(side: Side, stem: number, pair: number): number {
    const given = pair < this.given[side].length ? this.given[side][pair] : 0;
    return (this.counts[pair] + PRIOR_SIGHTINGS * given) / (this.seen[side][stem] + PRIOR_SIGHTINGS);
  }

  /** Whether a pair rests on more than one link of the text, which could be a wrong one. */
  isEstablished(pair: number): boolean {
    return pair < this.given[0].length || this.counts[pair] > 1;
  }

  /** The chance that its translation is one of those known. */
  mass(side: Side, stem: number): number {
    const known = this.linked[side][stem] + PRIOR_SIGHTINGS * this.givenMass[side][stem];
    return Math.min(1, known / (this.seen[side][stem] + PRIOR_SIGHTINGS));
  }

  /** Forgets all earlier lessons, and takes these. */
  learn(lessons: readonly Lesson[]): void {
    const before = this.pairs;
    this.pairs = new StemPairs();
    for (let pair = 0; pair < this.given[0].length; pair++) this.pairs.add(before.sources[pair], before.targets[pair]);
    for (const { sources, targets } of lessons) sources.forEach((source, at) => this.pairs.add(source, targets[at]));
    this.counts = new Float64Array(this.pairs.size);
    for (const sums of [...this.linked, ...this.seen]) sums.fill(0);
    for (const lesson of lessons) this.count(lesson, 1);
  }

  /** -1 takes a lesson out, and 1 puts it back. */
  count({ source, target, sources, targets, amounts }: Lesson, sign: 1 | -1): void {
    for (let at = 0; at < amounts.length; at++) {
      this.counts[this.pairs.find(sources[at], targets[at])] += sign * amounts[at];
      this.linked[0][sources[at]] += sign * amounts[at];
      this.linked[1][targets[at]] += sign * amounts[at];
    }
    for (const side of SIDES) {
      const { start, end } = side === 0 ? source : target;
      for (let n = start; n < end; n++) {
        for (const stem of this.volumes[side].sentences[n].stems) this.seen[side][stem] += sign;
      }
    }
  }
}
