import { LONGEST_ALIGNED } from '../../model/align/align-words.js';
import { groupBy, runOfEach } from '../../model/arrays/numeric.js';
import { both, type Side } from '../../model/model.js';
import type { Bitext } from '../bitext.js';

export interface Candidate {
  source: number;
  target: number;
  /** The share of the two sentences' information that matches, roughly. */
  overlap: number;
}

/** Commoner words match everywhere, and in a long document walking their postings would be quadratic. */
const LEAST_INFORMATION = 1.2;
const LONGEST_POSTINGS = 200;

function keepBest(best: Candidate[], most: number, source: number, target: number, overlap: number): void {
  let at = best.length;
  if (at === most && overlap <= best[--at].overlap) return;
  for (; at > 0 && best[at - 1].overlap < overlap; at--) best[at] = best[at - 1];
  best[at] = { source, target, overlap };
}

/** Each sentence's information; 0 for one too long to be a sentence. */
function weighSentences({ texts, information, sizes }: Bitext, side: Side): Float64Array {
  const { sentences, tokens } = texts[side];
  const weights = new Float64Array(sizes[side]);
  for (let n = 0; n < weights.length; n++) {
    if (sentences[n + 1] - sentences[n] > LONGEST_ALIGNED) continue;
    for (let at = sentences[n]; at < sentences[n + 1]; at++) weights[n] += information[side][tokens[at]];
  }
  return weights;
}

/** Each sentence's best few partners on the other side, found through an inverted index rather than by trying all. */
export function findCandidates(bitext: Bitext, perSentence: number, leastOverlap: number): Candidate[] {
  const { texts, information, strengths, matches, sizes } = bitext;
  const weights = both((side) => weighSentences(bitext, side));
  const postings = groupBy(texts[1].tokens, texts[1].rows.length);
  const sentenceOf = runOfEach(texts[1].sentences);
  const byTarget = Array.from({ length: sizes[1] }, (): Candidate[] => []);
  const bySource: Candidate[][] = [];
  const [sums, lastGain] = both(() => new Float64Array(sizes[1]));
  const lastToken = new Int32Array(sizes[1]).fill(-1);
  const touched = new Int32Array(sizes[1]);
  for (let source = 0; source < sizes[0]; source++) {
    let size = 0;
    for (
      let token = texts[0].sentences[source];
      token < texts[0].sentences[source + 1] && weights[0][source] > 0;
      token++
    ) {
      const term = texts[0].tokens[token];
      if (information[0][term] < LEAST_INFORMATION) continue;
      for (let entry = matches.starts[term]; entry < matches.starts[term + 1]; entry++) {
        const other = matches.targets[entry];
        const end = postings.starts[other + 1];
        if (information[1][other] < LEAST_INFORMATION || end - postings.starts[other] > LONGEST_POSTINGS) continue;
        const gain = strengths[entry] * Math.min(information[0][term], information[1][other]);
        for (let at = postings.starts[other]; at < end && gain > 0; at++) {
          const target = sentenceOf[postings.order[at]];
          const before = lastToken[target] === token ? lastGain[target] : 0;
          if (gain <= before) continue;
          if (sums[target] === 0) touched[size++] = target;
          sums[target] += gain - before;
          lastToken[target] = token;
          lastGain[target] = gain;
        }
      }
    }
    const best: Candidate[] = (bySource[source] = []);
    for (let at = 0; at < size; at++) {
      const target = touched[at];
      const overlap = (2 * sums[target]) / (weights[0][source] + weights[1][target]);
      sums[target] = 0;
      if (overlap < leastOverlap || weights[1][target] === 0) continue;
      keepBest(best, perSentence, source, target, overlap);
      keepBest(byTarget[target], perSentence, source, target, overlap);
    }
  }
  for (const column of byTarget) {
    for (const candidate of column) {
      const row = bySource[candidate.source];
      if (!row.some(({ target }) => target === candidate.target)) row.push(candidate);
    }
  }
  const all: Candidate[] = [];
  for (const row of bySource) for (const candidate of row) all.push(candidate);
  return all;
}
