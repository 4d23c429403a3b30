import { type Both, both, otherSide, type Side } from '../../../model/model.js';
import type { Bitext } from '../../bitext.js';
import { type Bead, beadAt, overlaps, pickGreedily } from '../bead.js';
import { findCandidates } from '../candidates.js';

/** Ours, as is all of this file: Smith (2013, 4.2.3.4) names these features and does not define them. */
const LEAST_OVERLAP = 0.15;
const KNOWN_STRENGTH = 0.3;
const LEAST_INFORMATION = 1.5;
/** Sightings apart that are assumed of any two words, so that one sighting together proves little. */
const DOUBT = 1;
/** A word whose induced translation is this likely counts against a sentence that lacks it. */
const EXPECTED = 0.4;

export interface InducedEvidence {
  /** For each side, how much of what the seed's lexicon leaves over the induced one explains, as a share. */
  explained: Both<number>;
  /** The share of both sides' words whose induced translation is missing. */
  missed: number;
}

/**
 * Word translations learnt in one pair of articles. The words that the seed's lexicon cannot explain in their likeliest
 * sentence pairs are associated by how often they stand opposite each other (Dice). A pair is judged without the counts
 * of its own two sentences, or it would vouch for itself, and a true pair for its rivals.
 */
export class InducedLexicon {
  /** By side and stem: the teaching pairs that leave it over. */
  private readonly sightings = both(() => new Map<number, number[]>());
  private readonly lessons: { bead: Bead; stems: Both<number[]> }[];

  constructor(private readonly bitext: Bitext) {
    const likeliest = findCandidates(bitext, 1, LEAST_OVERLAP).map(({ source, target, overlap }) => ({
      ...beadAt(source, target),
      score: overlap,
    }));
    this.lessons = pickGreedily(likeliest, 0).map((bead) => ({ bead, stems: this.leftOver(bead) }));
    this.lessons.forEach(({ stems }, lesson) =>
      stems.forEach((own, side) => {
        const sightings = this.sightings[side];
        for (const stem of own) if (!sightings.get(stem)?.push(lesson)) sightings.set(stem, [lesson]);
      }),
    );
  }

  evidenceFor(bead: Bead): InducedEvidence {
    const stems = this.leftOver(bead);
    const words = both((side) => this.tokensOf(bead, side)).map(({ start, end }) => end - start);
    let missed = 0;
    const explained = both((side) => {
      const opposite = stems[otherSide(side)];
      let sum = 0;
      for (const stem of stems[side]) {
        const translations = this.translationsOf(side, stem, bead);
        const found = Math.max(0, ...opposite.map((other) => translations.get(other) ?? 0));
        sum += found;
        if (found === 0 && [...translations.values()].some((dice) => dice >= EXPECTED)) missed++;
      }
      return sum / (stems[side].length + 1);
    });
    return { explained, missed: missed / (words[0] + words[1]) };
  }

  private translationsOf(side: Side, stem: number, { source, target }: Bead): Map<number, number> {
    const isApart = ({ bead }: { bead: Bead }): boolean =>
      !overlaps(bead.source, source) && !overlaps(bead.target, target);
    const seenIn = (which: Side, one: number): number[] =>
      this.sightings[which].get(one)?.filter((lesson) => isApart(this.lessons[lesson])) ?? [];
    const own = seenIn(side, stem);
    const together = new Map<number, number>();
    for (const lesson of own)
      for (const other of this.lessons[lesson].stems[otherSide(side)])
        together.set(other, (together.get(other) ?? 0) + 1);
    for (const [other, count] of together)
      together.set(other, (2 * count) / (own.length + seenIn(otherSide(side), other).length + 2 * DOUBT));
    return together;
  }

  private tokensOf({ source, target }: Bead, side: Side): ReturnType<Bitext['tokensOf']> {
    return this.bitext.tokensOf(side, side === 0 ? source : target);
  }

  /** The stems of each side's telling words that match nothing on the other. */
  private leftOver(bead: Bead): Both<number[]> {
    const { bitext } = this;
    const ranges = both((side) => this.tokensOf(bead, side));
    const { size, sources, targets, entries } = bitext.between(...ranges);
    const isKnown = ranges.map(({ start, end }) => new Uint8Array(end - start));
    for (let k = 0; k < size; k++)
      if (bitext.strengths[entries[k]] >= KNOWN_STRENGTH) isKnown[0][sources[k]] = isKnown[1][targets[k]] = 1;
    return both((side) => {
      const stems = new Set<number>();
      for (let token = ranges[side].start; token < ranges[side].end; token++) {
        if (!isKnown[side][token - ranges[side].start] && bitext.facts[side].weights[token] >= LEAST_INFORMATION)
          stems.add(bitext.texts[side].termOf(token).stem);
      }
      return [...stems];
    });
  }
}
