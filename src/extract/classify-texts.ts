import { alignWords, LONGEST_ALIGNED } from '../model/align/align-words.js';
import { formatLinks } from '../model/align/symmetrize.js';
import { sigmoid } from '../model/arrays/numeric.js';
import { both, type Model, type Side } from '../model/model.js';
import type { TextPair } from '../records/pairs.js';
import { kindOf, scanTokens } from '../text/tokenize.js';
import { disagreementOf } from './agreement/faults.js';
import { bitextOf } from './bitext.js';
import { classify } from './classifier/classify.js';
import { defaultClassifierWeights } from './classifier/default-weights.js';
import { linkRegion } from './classifier/links.js';
import { weighWith } from './classifier/weights.js';
import { Unmined } from './fragments/fragment.js';

export interface ClassifiedTexts {
  /** The probability that each side says all that the other says. */
  score: number;
  /** A word that changes the meaning, or too many words to judge. */
  fault?: string;
  wordLinks(): string;
}

/** Scores a pair of a parallel corpus. It has no document around it; but someone has offered it as a translation. */
export function classifyTexts(model: Model, texts: TextPair): ClassifiedTexts {
  const bitext = bitextOf(model, texts);
  const spans = both((side) => ({ start: 0, end: bitext.texts[side].tokens.length }));
  const wordLinks = (): string => formatLinks(alignWords(bitext, ...spans));
  if (spans.some(({ end }) => end === 0)) return { score: 0, wordLinks };
  if (spans.some(({ end }) => end > LONGEST_ALIGNED)) return { score: 0, fault: 'too-long', wordLinks };
  const pair = classify(linkRegion(bitext, new Unmined(bitext).words, spans), spans);
  const score = sigmoid(weighWith(defaultClassifierWeights.pairInCorpus, { bias: 1, logit: pair.logit }));
  return { score, fault: disagreementOf(pair), wordLinks };
}

/** In nats a word, and how much of a text is read for it. */
const CLEARLY_LIKELIER = 1;
const SAMPLED_CHARACTERS = 100;

function isLikelierOn(model: Model, side: Side, text: string): boolean {
  let [margin, words] = [0, 0];
  for (const terms of model.terms) terms.makeRoom();
  scanTokens(text, 0, Math.min(text.length, SAMPLED_CHARACTERS), (start, end) => {
    if (kindOf(text.slice(start, end)) !== 'word') return;
    const [here, there] = [side, 1 - side].map((at) => model.terms[at].of(text, start, end).frequency);
    margin += Math.log(here / there);
    words++;
  });
  return margin > CLEARLY_LIKELIER * words;
}

/** Whether the model's word frequencies put each text on the other's side. */
export function areSwapped(model: Model, [first, second]: TextPair): boolean {
  return isLikelierOn(model, 1, first) && isLikelierOn(model, 0, second);
}
