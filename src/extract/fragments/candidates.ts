import { LONGEST_ALIGNED } from '../../model/align/align-words.js';
import { groupBy } from '../../model/arrays/numeric.js';
import { both } from '../../model/model.js';
import { areStrangers } from '../partnership.js';
import { sizeOf } from '../sentences/bead.js';
import { hullOf, type SpanPair, spansOf, type Unmined } from './fragment.js';

/** Commoner words match everywhere, and in a long document walking their postings would be quadratic. */
const LEAST_INFORMATION = 0.7;
const LONGEST_POSTINGS = 200;
/** A chain may step this many tokens, on either side, and pays in nats for each that it skips. */
const REACH = 6;
const SKIP_COST = 0.35;
/** No one word, such as a name, is enough. */
const MOST_GAIN = 4;
const LEAST_CHAIN = 7;
/** Any two reports of one event share chains of 7 or 8, so those count only beside a long one, and between partners. */
const LEAST_ALONE = 9;
const LONG_CHAIN = 14;
/** Aligning costs the product of two lengths, so of a sentence longer than this only the part around its chains is taken. */
const LONG_SENTENCE = 70;
const AROUND_CHAINS = 25;
const PER_SENTENCE = 3;

interface Chain {
  sentences: [number, number];
  score: number;
  /** The tokens at which chains that are long enough end. */
  ends: SpanPair;
}

/** Local alignment in the manner of Smith and Waterman, over matching words only, and free to step backwards. */
function bestChains({ bitext, words }: Unmined): Chain[] {
  const { texts, information, strengths, matches, sizes } = bitext;
  const postings = groupBy(texts[1].tokens, texts[1].rows.length);
  const { sentenceOf, isFree } = words[1];
  const targetStarts = texts[1].sentences;
  // The best chain that ends at each target token, and the source token at which it does.
  const scores = new Float32Array(isFree.length);
  const lastSources = new Int32Array(isFree.length).fill(-1);
  // The same for each block of target tokens, which spares most matches the look at their neighbours.
  const lastInBlock = new Int32Array((isFree.length >> 3) + 3).fill(-1);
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
        const block = (partner >> 3) + 1;
        const isAlone = Math.max(lastInBlock[block - 1], lastInBlock[block], lastInBlock[block + 1]) < earliest;
        const last = isAlone ? -1 : Math.min(targetStarts[target + 1] - 1, partner + REACH);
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
        lastSources[partner] = lastInBlock[block] = token;
        if (score < LEAST_CHAIN) continue;
        const known = chainOf[target] < 0 ? undefined : chains[chainOf[target]];
        const ends = spansOf([token, partner]);
        if (known?.sentences[0] !== source)
          chainOf[target] = chains.push({ sentences: [source, target], score, ends }) - 1;
        else Object.assign(known, { score: Math.max(known.score, score), ends: hullOf(known.ends, ends) });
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

function bestOf(unmined: Unmined): Chain[] {
  const uses = both((side) => new Uint8Array(unmined.bitext.sizes[side]));
  return bestChains(unmined)
    .sort((a, b) => b.score - a.score)
    .filter(({ sentences: [source, target] }) => {
      if (Math.max(uses[0][source], uses[1][target]) >= PER_SENTENCE) return false;
      uses[0][source]++;
      uses[1][target]++;
      return true;
    });
}

/**
 * Pairs of unmined sentences in which matching words stand close together on both sides; each sentence's best few.
 * A test of overlap as a share of the sentences would pass over a short stretch in two long ones.
 */
export function findSentencePairs(unmined: Unmined): SpanPair[] {
  return bestOf(unmined).flatMap(({ sentences }) => sentencePairAt(unmined, sentences));
}

/** The same, less what the judgement would almost never keep. */
export function findRegions(unmined: Unmined): SpanPair[] {
  const { pair } = unmined.bitext;
  const chains = bestOf(unmined);
  const isBacked = pair.via !== 'content' || (!areStrangers(pair) && chains[0]?.score >= LONG_CHAIN);
  return chains
    .filter(({ score }) => isBacked || score >= LEAST_ALONE)
    .flatMap(({ sentences, ends }) =>
      sentencePairAt(unmined, sentences).map((whole) =>
        both((side) => {
          const { start, end } = whole[side];
          if (end - start <= LONG_SENTENCE) return whole[side];
          return {
            start: Math.max(start, ends[side].start - AROUND_CHAINS),
            end: Math.min(end, ends[side].end + AROUND_CHAINS),
          };
        }),
      ),
    );
}
