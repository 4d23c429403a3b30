import { sigmoid } from '../model/arrays/numeric.js';
import type { Model } from '../model/model.js';
import type { Document } from '../records/document.js';
import type { TextPair } from '../records/pairs.js';
import { Bitext } from './bitext.js';
import { measureCoverage } from './sentences/auto/coverage.js';
import { evidenceLogit, isMeasurable } from './sentences/auto/evidence.js';
import { beadAt } from './sentences/bead.js';

/** Two bare texts as a document pair of one sentence each. */
export function bitextOf(model: Model, texts: TextPair): Bitext {
  const [source, target] = [model.languages.source, model.languages.target].map((lang, side): Document => ({
    id: '',
    kind: 'article',
    lang,
    text: texts[side].replaceAll('\n', ' '),
    presplit: true,
  }));
  return new Bitext(model, { source, target, score: 1, via: 'link', signals: {} });
}

/** The classifier learns where about one example in six is true; a pair that someone offers starts at even odds. */
const PRIOR_SHIFT = Math.log(5);

/** The probability that two texts translate each other; 0 if either is empty or far too long for a sentence. */
export function scoreTexts(model: Model, texts: TextPair): number {
  const bitext = bitextOf(model, texts);
  const bead = beadAt(0, 0);
  if (!isMeasurable(bitext, bead)) return 0;
  // Where the model knows neither text, nothing speaks against the pair; but it is no likelier than its matches prove.
  const coverage = measureCoverage(bitext, bead.source, bead.target);
  const proven = coverage[0].matched + coverage[1].matched - 2;
  return sigmoid(Math.min(proven, evidenceLogit(bitext, bead, coverage) + PRIOR_SHIFT));
}
