import { groupBy, type Groups, runOfEach } from '../../model/arrays/numeric.js';
import { lowerBound } from '../../model/arrays/search.js';
import { type Both, both } from '../../model/model.js';
import { risingChain } from '../sentences/band.js';
import { type Bead, beadAt } from '../sentences/bead.js';
import type { Glossary } from './glossary.js';
import type { Volume } from './volume.js';

const LEAST_PROBABILITY = 0.15;
/** A word that is in a larger share of the sentences is no clue. */
const COMMONEST = 0.15;
/** An anchor is found through words that occur at most this often, and has at least this much evidence, in nats. */
const RARE_COUNT = 20;
const ANCHOR_EVIDENCE = 7;

/** Finds, through an inverted index, the target sentences that hold translations of a source sentence's rarer words. */
export class Clues {
  /** For each source stem, target stems and what each proves, in nats. */
  private readonly translations: [stem: number, gain: number][][];
  /** The target tokens of each stem, and the sentence of each. */
  private readonly postings: Groups;
  private readonly sentenceAt: Int32Array;

  constructor(
    private readonly volumes: Both<Volume>,
    glossary: Glossary,
  ) {
    const [source, target] = volumes;
    this.translations = source.counts.map(() => []);
    for (let pair = 0; pair < glossary.pairs.size; pair++) {
      if (!glossary.isEstablished(pair)) continue;
      const stems = [glossary.pairs.sources[pair], glossary.pairs.targets[pair]];
      const probability = Math.min(...both((side) => glossary.probability(side, stems[side], pair)));
      const share = Math.max(...both((side) => volumes[side].counts[stems[side]] / (volumes[side].length + 20)));
      if (probability < LEAST_PROBABILITY || share > COMMONEST) continue;
      this.translations[stems[0]].push([stems[1], Math.min(5, Math.log(1 + probability / share))]);
    }
    const stems = new Int32Array(target.tokens);
    target.sentences.forEach((sentence, n) => stems.set(sentence.stems, target.tokensBefore[n]));
    this.postings = groupBy(stems, target.counts.length);
    const sentenceOf = runOfEach(target.tokensBefore);
    this.sentenceAt = this.postings.order.map((token) => sentenceOf[token]);
  }

  /** Tells `take` of each clue that links a source sentence to a target sentence from `low` up to `high`. */
  visit(
    sentence: number,
    low: number,
    high: number,
    take: (target: number, gain: number) => void,
    most = Infinity,
  ): void {
    const { sentenceAt } = this;
    const { starts } = this.postings;
    for (const stem of new Set(this.volumes[0].sentences[sentence].stems)) {
      for (const [other, gain] of this.translations[stem]) {
        const end = starts[other + 1];
        const first = lowerBound(sentenceAt, low, starts[other], end);
        const last = lowerBound(sentenceAt, high, first, end);
        if (last - first > most) continue;
        for (let at = first; at < last; at++)
          if (at === first || sentenceAt[at] !== sentenceAt[at - 1]) take(sentenceAt[at], gain);
      }
    }
  }

  /** The longest chain in order of sentences that have one clear partner, anywhere in their document's translation. */
  anchors(): Bead[] {
    const [source, target] = this.volumes;
    const found = source.sentences.flatMap(({ document }, i) => {
      const sums = new Map<number, number>();
      const add = (j: number, gain: number): unknown => sums.set(j, (sums.get(j) ?? 0) + gain);
      this.visit(i, target.firsts[document], target.firsts[document + 1], add, RARE_COUNT);
      let [partner, best, second] = [-1, 0, 0];
      for (const [j, sum] of sums)
        [partner, best, second] = sum > best ? [j, sum, best] : [partner, best, Math.max(second, sum)];
      return best >= ANCHOR_EVIDENCE && best > 1.3 * second ? [beadAt(i, partner)] : [];
    });
    return risingChain(found);
  }
}
