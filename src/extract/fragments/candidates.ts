import { LONGEST_ALIGNED } from '../../model/align/align-words.js';
import { groupBy } from '../../model/arrays/numeric.js';
import { both } from '../../model/model.js';
import { ChainEnds, lowestBit } from '../chain-ends.js';
import { areStrangers } from '../partnership.js';
import { sizeOf } from '../sentences/bead.js';
import { type SpanPair, spansOf, type Unmined } from './fragment.js';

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

function lengthen(chain: Chain, score: number, token: number, partner: number): void {
  const { 0: source, 1: target } = chain.ends;
  chain.score = Math.max(chain.score, score);
  source.end = token + 1;
  target.start = Math.min(target.start, partner);
  target.end = Math.max(target.end, partner + 1);
}

/** Local alignment in the manner of Smith and Waterman, over matching words only, and free to step backwards. */
function bestChains({ bitext, words }: Unmined): Chain[] {
  const { texts, information, strengths, matches, sizes } = bitext;
  const postings = groupBy(texts[1].tokens, texts[1].rows.length);
  const { sentenceOf, isFree } = words[1];
  // The best chain that ends at each target token.
  const scores = new Float32Array(isFree.length);
  const chainEnds = bitext.model.workspace.of(ChainEnds).open(isFree.length);
  const lastSources = chainEnds.sources;
  const { starts: firstMatches, targets: matched } = matches;
  const { starts: firstPostings, order } = postings;
  const [sourceInformation, targetInformation] = information;
  const chainOf = new Int32Array(sizes[1]).fill(-1);
  const chains: Chain[] = [];
  for (let token = 0; token < texts[0].tokens.length; token++) {
    const term = texts[0].tokens[token];
    if (!words[0].isFree[token] || sourceInformation[term] < LEAST_INFORMATION) continue;
    const source = words[0].sentenceOf[token];
    const earliest = Math.max(texts[0].sentences[source], token - REACH);
    chainEnds.forgetBefore(earliest);
    for (let entry = firstMatches[term]; entry < firstMatches[term + 1]; entry++) {
      const other = matched[entry];
      const gain = strengths[entry] * Math.min(MOST_GAIN, sourceInformation[term], targetInformation[other]);
      const end = firstPostings[other + 1];
      if (gain < LEAST_INFORMATION / 2 || end - firstPostings[other] > LONGEST_POSTINGS) continue;
      for (let at = firstPostings[other]; at < end; at++) {
        const partner = order[at];
        if (!isFree[partner]) continue;
        const target = sentenceOf[partner];
        let before = 0;
        for (let bits = chainEnds.around(partner, REACH); bits !== 0; bits &= bits - 1) {
          const near = partner - REACH + lowestBit(bits);
          if (lastSources[near] === token || sentenceOf[near] !== target) continue;
          const skipped = Math.max(token - lastSources[near], Math.abs(partner - near)) - Number(near < partner);
          before = Math.max(before, scores[near] - SKIP_COST * skipped);
        }
        const score = before + gain;
        if (lastSources[partner] >= earliest && scores[partner] - SKIP_COST * (token - lastSources[partner]) > score)
          continue;
        scores[partner] = score;
        chainEnds.add(token, partner);
        if (score < LEAST_CHAIN) continue;
        const known = chainOf[target] < 0 ? undefined : chains[chainOf[target]];
        if (known?.sentences[0] === source) lengthen(known, score, token, partner);
        else chainOf[target] = chains.push({ sentences: [source, target], score, ends: spansOf([token, partner]) }) - 1;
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
