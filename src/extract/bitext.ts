import { type AnalyzedText, analyzeDocument, sentenceCount, textOf } from '../model/compare/analyze.js';
import { Comparison } from '../model/compare/comparison.js';
import { type Both, both, type LengthRatios, type Model, type Side } from '../model/model.js';
import type { Document, Span } from '../records/document.js';
import type { DocumentPair, TextPair } from '../records/pairs.js';
import { numbersIn, type Quantity } from '../text/numbers.js';
import { scriptsOfLanguage } from '../text/scripts.js';
import { type TokenFacts, tokenFactsOf } from './token-facts.js';

/** Characters that these scripts need for what Latin letters say in one. */
const DENSITY: Record<string, number> = { Hani: 0.33, Hang: 0.5, Arab: 0.88, Hebr: 0.8, Ethi: 0.65 };

export function lengthRatiosOf({ lengthRatios, languages }: Model): LengthRatios {
  const density = (lang: string): number => DENSITY[scriptsOfLanguage(lang)[0]] ?? 1;
  return lengthRatios ?? { characters: density(languages.target) / density(languages.source), tokens: 1 };
}

export function analyzePair(model: Model, { source, target }: DocumentPair): Both<AnalyzedText> {
  return [analyzeDocument(model, 0, source), analyzeDocument(model, 1, target)];
}

/** A document pair laid out for extraction, with the facts of its sentences worked out once, on demand. */
export class Bitext extends Comparison {
  /** The number of sentences on each side. */
  readonly sizes: Both<number>;
  readonly ratios: LengthRatios;
  readonly facts: Both<TokenFacts>;
  private readonly quantities: Both<Quantity[][]> = [[], []];

  constructor(
    model: Model,
    readonly pair: DocumentPair,
    texts = analyzePair(model, pair),
  ) {
    super(model, texts);
    this.sizes = both((side) => sentenceCount(this.texts[side]));
    this.facts = both((side) => tokenFactsOf(this.texts[side], this.information[side]));
    this.ratios = lengthRatiosOf(model);
  }

  /** The tokens of a run of sentences. */
  tokensOf(side: Side, { start, end }: Span): Span {
    const { sentences } = this.texts[side];
    return { start: sentences[start], end: sentences[end] };
  }

  charactersIn(side: Side, { start, end }: Span): number {
    const { sentences, starts, ends } = this.texts[side];
    return start === end ? 0 : ends[sentences[end] - 1] - starts[sentences[start]];
  }

  /** Whether a run lies inside the document and is one unbroken stretch, which a title and a sentence are not. */
  isStretch(side: Side, { start, end }: Span): boolean {
    if (start < 0 || end > this.sizes[side]) return false;
    const { breaks, starts, sentences } = this.texts[side];
    return end - start < 2 || !breaks.some((at) => starts[sentences[start]] < at && at <= starts[sentences[end - 1]]);
  }

  documentOf(side: Side): Document {
    return side === 0 ? this.pair.source : this.pair.target;
  }

  languageOf(side: Side): string {
    return this.documentOf(side).lang;
  }

  numbersIn(side: Side, { start, end }: Span): Quantity[] {
    if (end - start > 1)
      return [...this.numbersIn(side, { start, end: end - 1 }), ...this.numbersIn(side, { start: end - 1, end })];
    return (this.quantities[side][start] ??= numbersIn(textOf(this.texts[side], this.tokensOf(side, { start, end }))));
  }
}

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
