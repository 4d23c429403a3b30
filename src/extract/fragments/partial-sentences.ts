import { LONGEST_ALIGNED } from '../../model/align/align-words.js';
import { SIDES } from '../../model/model.js';
import type { Bitext } from '../bitext.js';
import type { Finding } from '../mined-pair.js';
import { sizeOf } from '../sentences/bead.js';
import { type Beliefs, weighRegion } from './best/beliefs.js';
import { type Fragment, holds, type SpanPair, Unmined } from './fragment.js';
import { fragmentMethods } from './methods.js';
import { CONTENT } from './words.js';

const SURE_SENTENCE = 0.95;
const LIKELY_FRAGMENT = 0.3;
/** The most of a sentence pair's tokens that its fragments may cover, for it to count as only partly parallel. */
const PARTIAL_SHARE = 0.62;

/** A small lexicon misses much of a true translation, so only words that it knows count against the rest of a pair. */
const LEAST_MISSED = 0.4;

/** The share of the content words outside the fragments that the lexicon knows and finds no partner for. */
function missedAround({ unmined, region, sides }: Beliefs, fragments: readonly Fragment[]): number {
  let [missed, words] = [0, 2];
  for (const side of SIDES) {
    sides[side].strengths.forEach((strength, at) => {
      const token = region[side].start + at;
      if (unmined.words[side].classes[token] !== CONTENT || fragments.some(({ spans }) => holds(spans[side], token)))
        return;
      missed += sides[side].reliabilities[at] * (1 - strength);
      words++;
    });
  }
  return missed / words;
}

/**
 * Drops the doubtful sentence pairs that are better explained as two different sentences that share a clause, which is
 * then free to be a fragment. The sentence models weigh how much matches; the fragment models see where it stops.
 */
export function withoutPartialSentences(bitext: Bitext, sentences: Finding[]): Finding[] {
  // Beside a sure translation, a loose pair is most likely a loose translation.
  if (sentences.length === 0 || sentences.some(({ score }) => score >= SURE_SENTENCE)) return sentences;
  const unmined = new Unmined(bitext);
  const tokensIn = (spans: SpanPair): number => sizeOf(spans[0]) + sizeOf(spans[1]);
  return sentences.filter(({ source, target }) => {
    if (Math.max(sizeOf(source), sizeOf(target)) > LONGEST_ALIGNED) return true;
    const inside = fragmentMethods
      .best(unmined, () => [[source, target]])
      .filter((fragment) => fragment.score >= LIKELY_FRAGMENT);
    const covered = inside.reduce((sum, { spans }) => sum + tokensIn(spans), 0);
    if (covered === 0 || covered > PARTIAL_SHARE * tokensIn([source, target])) return true;
    return missedAround(weighRegion(unmined, [source, target]), inside) < LEAST_MISSED;
  });
}
