import { Calibration } from '../extract/classifier/calibration.js';
import { type LanguagePair, type MinedPair, type PairSide, roundedScore } from '../records/pairs.js';
import { pairId } from '../text/pair-id.js';

/** A link that scores less could raise no pair to where it is kept or learnt from. */
const LEAST_SCORE = 0.3;
const SURE = 0.8;
/** About 200 MB. Later sentences are scored on their own evidence. */
const MOST_SENTENCES = 300_000;

interface Sentence {
  side: PairSide;
  /** Its partners in every language, with the score that each had on its own evidence. */
  links: Map<Sentence, number>;
}

/**
 * The sentence pairs of all language pairs, as one graph. If two sentences translate the same one in a third language, they
 * translate each other, so such paths raise a pair's score.
 */
export class Triangulation {
  private readonly byLanguage = new Map<string, Map<string, Sentence>>();
  private size = 0;

  /** A calibration for one language pair's stream. It notes each pair here, and raises those that a third language bears out. */
  calibration(): Calibration {
    const weigh = (pair: MinedPair): MinedPair => this.weigh(pair);
    return new (class extends Calibration {
      override rescore(sentences: readonly MinedPair[]): MinedPair[] {
        return super.rescore(sentences).map(weigh);
      }
    })();
  }

  /** The pairs that paths through other languages give, and how many of them are sure ones that no link has shown yet. */
  implied({ source, target }: LanguagePair): { pairs: MinedPair[]; unseen: number } {
    const pairs: MinedPair[] = [];
    let unseen = 0;
    for (const from of this.byLanguage.get(source)?.values() ?? []) {
      const [best] = [...pathsFrom(from, target)].sort(([, a], [, b]) => b - a);
      if (!best || best[1] < LEAST_SCORE) continue;
      const [to, score] = best;
      if (score >= SURE && !from.links.has(to)) unseen++;
      pairs.push({
        ...{ id: pairId(from.side.text, to.side.text), kind: 'sentence', method: 'pivot', score, model: '' },
        ...{ alignment: '', origin: 'article', source: from.side, target: to.side },
      });
    }
    return { pairs, unseen };
  }

  private weigh(pair: MinedPair): MinedPair {
    const [source, target] = [pair.source, pair.target].map((side) => this.find(side, pair.score >= LEAST_SCORE));
    if (!source || !target) return pair;
    if (pair.score >= LEAST_SCORE || source.links.has(target)) {
      source.links.set(target, pair.score);
      target.links.set(source, pair.score);
    }
    const score = pathsFrom(source, pair.target.lang).get(target) ?? 0;
    return score > pair.score ? { ...pair, score: roundedScore(score) } : pair;
  }

  private find(side: PairSide, mayAdd: boolean): Sentence | undefined {
    if (!this.byLanguage.has(side.lang)) this.byLanguage.set(side.lang, new Map());
    const sentences = this.byLanguage.get(side.lang)!;
    if (mayAdd && this.size < MOST_SENTENCES && !sentences.has(side.text)) {
      // A copy, since a slice would keep its whole document in memory.
      const copy = structuredClone(side);
      sentences.set(copy.text, { side: copy, links: new Map() });
      this.size++;
    }
    return sentences.get(side.text);
  }
}

/**
 * The sentences of `lang` that are two links away, each with the chance that a path to it holds. Two links that are each
 * a little loose make a loose pair, so a path counts as the square of their product, and each language gives one path.
 */
function pathsFrom({ links }: Sentence, lang: string): Map<Sentence, number> {
  const byPivot = new Map<Sentence, Record<string, number>>();
  for (const [{ side, links: onward }, first] of links) {
    for (const [end, second] of onward) {
      if (end.side.lang !== lang) continue;
      const paths = byPivot.get(end) ?? {};
      paths[side.lang] = Math.max(paths[side.lang] ?? 0, (first * second) ** 2);
      byPivot.set(end, paths);
    }
  }
  const anyOf = (paths: number[]): number => 1 - paths.reduce((none, path) => none * (1 - path), 1);
  return new Map([...byPivot].map(([end, paths]) => [end, anyOf(Object.values(paths))]));
}
