import type { ModelParts } from '../model/container.js';
import { findStopWords } from '../model/lexicon/stop-words.js';
import { type Model, SIDES } from '../model/model.js';
import { estimateNgrams } from '../model/ngram/kneser-ney.js';
import { ngramArrays, NgramModel } from '../model/ngram/ngram-model.js';
import { type NumberedText, NumberedTextBuilder } from '../model/ngram/numbered-text.js';
import type { Document } from '../records/document.js';
import { allSentencesOf } from '../text/document-sentences.js';

/** About as much text, and as many n-grams, as `train` takes from a large seed. */
const MOST_CHARACTERS = 8_000_000;
const MOST_NGRAMS = 400_000;
/** With fewer tokens a language model has learnt the documents by heart, and knows little of the language. */
const LEAST_TOKENS = 50_000;

/** Each sentence once, so that a reprint does not pass for a set phrase. */
function textOf(documents: readonly Document[]): NumberedText {
  const [builder, seen] = [new NumberedTextBuilder(), new Set<string>()];
  let characters = 0;
  for (const document of documents) {
    if (characters > MOST_CHARACTERS) break;
    for (const { start, end } of allSentencesOf(document)) {
      const sentence = document.text.slice(start, end);
      if (seen.size < seen.add(sentence).size && builder.add(sentence)) characters += sentence.length;
    }
  }
  return builder.finish();
}

/** What a language's own text teaches. It needs no translation, and tells where a phrase may begin and end. */
export interface MonolingualParts {
  ngrams: ReturnType<typeof estimateNgrams>;
  stopWords: string[] | undefined;
}

/** A copy of a model with those parts for each side that has none. They are learnt once for each language in `known`. */
export function withMonolingualParts(
  model: Model,
  documents: readonly Document[],
  known = new Map<string, MonolingualParts>(),
): Model {
  const parts: ModelParts = { data: {}, arrays: {} };
  for (const side of SIDES) {
    if (NgramModel.of(model, side)) continue;
    const language = side === 0 ? model.languages.source : model.languages.target;
    if (!known.has(language)) {
      const text = textOf(documents.filter(({ lang }) => lang === language));
      if (text.words.length < LEAST_TOKENS) continue;
      known.set(language, { ngrams: estimateNgrams([text], 3, MOST_NGRAMS), stopWords: findStopWords(text) });
    }
    const { ngrams, stopWords } = known.get(language)!;
    Object.assign(parts.arrays, ngramArrays(side, ngrams));
    parts.data[`stopWords.${side}`] = stopWords;
  }
  return model.with(parts);
}
