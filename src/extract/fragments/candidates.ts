import { LONGEST_ALIGNED } from '../../model/align/align-words.js';
import { both } from '../../model/model.js';
import { groupBy } from '../../model/numeric.js';
import { sizeOf } from '../sentences/bead.js';
import type { SpanPair, Unmined } from './fragment.js';

/** Commoner words match everywhere, and in a long document walking their postings would be quadratic. */
const LEAST_INFORMATION = 0.7;
const LONGEST_POSTINGS = 200;
/** A chain may step this many tokens, on either side, and pays in nats for each that it skips. */
const REACH = 6;
const SKIP_COST = 0.35;
/** No one word, such as a name, is enough. */
const MOST_GAIN = 4;
const LEAST_CHAIN = 7;
const PER_SENTENCE = 3;

interface Chain {
  sentences: [number, number];
  score: number;
}

/** Local alignment in the manner of Smith and Waterman, over matching words only, and free to step backwards. */
function bestChains({ bitext, words }: Unmined): Chain[] {
  const { texts, information, strengths, matches, sizes } = bitext;
  const postings = groupBy(texts[1].tokens, texts[1].terms.length);
  const { sentenceOf, isFree } = words[1];
  const targetStarts = texts[1].sentences;
  // The best chain that ends at each target token, and the source token at which it does.
  const scores = new Float32Array(isFree.length);
  const lastSources = new Int32Array(isFree.length).fill(-1);
  const chainOf = new Int32Array(sizes[1]).fill(-1);
  const chains: Chain[] = [];
  for (let token = 0; token < texts[0].tokens.length; token++) {
    const term = texts[0].tokens[token];
    if (!words[0].isFree[token] || information[0][term] < LEAST_INFORMATION) continue;
    const source = words[0].sentenceOf[token];
    const earliest = Math.max(texts[0].sentences[source], token - REACH);
    for (let entry = matches.starts[term]; entry < matches.starts[term + 1]; entry++) {
      const other = matches.targets[entry];
      const gain = strengths[entry] * Math.min(MOST_GAIN, information[0][term], information[1][other]);
      const end = postings.starts[other + 1];
      if (gain < LEAST_INFORMATION / 2 || end - postings.starts[other] > LONGEST_POSTINGS) continue;
      for (let at = postings.starts[other]; at < end; at++) {
        const partner = postings.order[at];
        if (!isFree[partner]) continue;
        const target = sentenceOf[partner];
        const last = Math.min(targetStarts[target + 1] - 1, partner + REACH);
        let before = 0;
        for (let near = Math.max(targetStarts[target], partner - REACH); near <= last; near++) {
          if (lastSources[near] < earliest || lastSources[near] === token || near === partner) continue;
          const skipped = Math.max(token - lastSources[near], Math.abs(partner - near)) - Number(near < partner);
          before = Math.max(before, scores[near] - SKIP_COST * skipped);
        }
        const score = before + gain;
        if (lastSources[partner] >= earliest && scores[partner] - SKIP_COST * (token - lastSources[partner]) > score)
          continue;
        scores[partner] = score;
        lastSources[partner] = token;
        if (score < LEAST_CHAIN) continue;
        const known = chainOf[target] < 0 ? undefined : chains[chainOf[target]];
        if (known?.sentences[0] === source) known.score = Math.max(known.score, score);
        else chainOf[target] = chains.push({ sentences: [source, target], score }) - 1;
      }
    }
  }
  return chains;
}

/** The tokens of two sentences, unless one is too long to align. */
export function sentencePairAt({ bitext }: Unmined, sentences: readonly number[]): SpanPair[] {
  const spans = both((side) => bitext.tokensOf(side, { start: sentences[side], end: sentences[side] + 1 }));
  return spans.every((span) => sizeOf(span) <= LONGEST_ALIGNED) ? [spans] : [];
}

/**
 * Pairs of unmined sentences in which matching words stand close together on both sides; each sentence's best few.
 * A test of overlap as a share of the sentences would pass over a short stretch in two long ones.
 */
export function findSentencePairs(unmined: Unmined): SpanPair[] {
  const uses = both((side) => new Uint8Array(unmined.bitext.sizes[side]));
  return bestChains(unmined)
    .sort((a, b) => b.score - a.score)
    .flatMap(({ sentences: [source, target] }) => {
      if (Math.max(uses[0][source], uses[1][target]) >= PER_SENTENCE) return [];
      uses[0][source]++;
      uses[1][target]++;
      return sentencePairAt(unmined, [source, target]);
    });
}
