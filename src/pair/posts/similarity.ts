import { analyzeDocument } from '../../model/compare/analyze.js';
import { Comparison } from '../../model/compare/comparison.js';
import { both, type Model } from '../../model/model.js';
import type { Document } from '../../records/document.js';

/** Added to a post's information, so that two words that match are not a perfect score. */
const DOUBT_NATS = 5;

/** The share of each post's information that the other accounts for, from 0 to 1; the lesser share counts double. */
export function postSimilarity(model: Model, source: Document, target: Document): number {
  const { texts, information, matches, strengths } = new Comparison(model, [
    analyzeDocument(model, 0, source),
    analyzeDocument(model, 1, target),
  ]);
  const gains = both((side) => new Float64Array(texts[side].rows.length));
  for (let i = 0; i < gains[0].length; i++) {
    for (let entry = matches.starts[i]; entry < matches.starts[i + 1]; entry++) {
      const j = matches.targets[entry];
      // A match proves little more than its commoner word does.
      gains[0][i] = Math.max(gains[0][i], strengths[entry] * Math.min(information[0][i], information[1][j] + 1));
      gains[1][j] = Math.max(gains[1][j], strengths[entry] * Math.min(information[1][j], information[0][i] + 1));
    }
  }
  const [a, b] = both((side) => {
    let [matched, total] = [0, DOUBT_NATS];
    texts[side].terms.forEach(({ kind }, term) => {
      if (kind === 'symbol') return;
      matched += gains[side][term];
      total += information[side][term];
    });
    return matched / total;
  });
  return (a + b + Math.min(a, b)) / 3;
}
