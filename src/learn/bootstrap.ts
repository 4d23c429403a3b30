import { createCleaner } from '../clean/cleaner.js';
import { defaultCleanSettings } from '../clean/settings.js';
import { Bitext } from '../extract/bitext.js';
import { extractCandidates } from '../extract/extract.js';
import { substitutionPosteriors } from '../extract/sentences/smith/unsupervised.js';
import { defaultExtractSettings, type ExtractSettings, type SentenceMethodName } from '../extract/settings.js';
import { analyzeDocument } from '../model/compare/analyze.js';
import { buildHeldOutLexicon, buildLexicon } from '../model/lexicon/build-lexicon.js';
import { type WordCounts, WordTally } from '../model/lexicon/word-counts.js';
import { type Both, both, type LengthRatios, type Model } from '../model/model.js';
import { alignCorpus } from '../model/train/align-corpus.js';
import { CorpusBuilder } from '../model/train/corpus.js';
import { countLinks, measureLengths } from '../model/train/count-links.js';
import { Pairer } from '../pair/pairer.js';
import { Screen } from '../pair/screen.js';
import type { PairSettings } from '../pair/settings.js';
import type { Document } from '../records/document.js';
import type { DocumentPair, MinedPair } from '../records/pairs.js';
import { noCount } from '../records/tally.js';
import { normalize } from '../text/normalize.js';
import { addExpectedLinks } from './expected-links.js';
import { foldsOf } from './folds.js';
import { withMonolingualParts } from './monolingual.js';

export interface BootstrapOptions {
  /** How many times to mine and learn. Fewer are made if one finds little more than the one before. */
  passes: number;
  pair: PairSettings;
  sentenceMethod: SentenceMethodName;
  /** Scores candidates again, as an encoder does. */
  verify?: (candidates: MinedPair[]) => Promise<MinedPair[]>;
  /** Told how many of the pairs that a pass learnt from are likely to be translations. */
  onPass?: (pass: number, translations: number) => void;
}

/** What one pass learns. */
interface Lesson {
  lexicons: Both<Int32Array>;
  lengthRatios?: LengthRatios;
  /** False if all its pairs are of one short story, which cannot vouch for itself and so teaches no word. */
  hasWords: boolean;
  /** The sum of its pairs' scores. */
  translations: number;
}

/**
 * A partial pair teaches its words as well as a whole one, and a wrong one teaches nothing that recurs. So a pass learns
 * from all that score this much, and from this many of the best whatever they score, as a start across scripts needs.
 */
const LEAST_SCORE = 0.2;
const LEAST_PAIRS = 400;
const SETTINGS: ExtractSettings = { ...defaultExtractSettings, extract: ['sentences'], threshold: 0.02 };
const LEAST_GROWTH = 1.1;

function countWords(model: Model, documents: readonly Document[]): Both<WordCounts[]> {
  const tallies = both(() => new WordTally());
  for (const document of documents) {
    const side = document.lang === model.languages.source ? 0 : 1;
    const { terms, counts } = analyzeDocument(model, side, document);
    terms.forEach(({ form }, at) => (tallies[side].of(form).frequency += counts[at]));
  }
  return both((side) => tallies[side].words);
}

/** With every document at hand, each can wait for its best partners; and while no words are known all scores are low. */
function pairAll(model: Model, documents: readonly Document[], settings: PairSettings): DocumentPair[] {
  const pairer = new Pairer(model, { ...settings, settleMs: settings.windowMs, minScore: 0 });
  return [...documents.flatMap((document) => pairer.add(document)), ...pairer.flush()];
}

/** The best candidates, each text once. Boilerplate, untranslated text and text in another language teach nothing. */
async function trainingPairs(candidates: MinedPair[], { languages }: Model): Promise<MinedPair[]> {
  const cleaner = await createCleaner(defaultCleanSettings);
  const seen = new Set<string>();
  const kept: MinedPair[] = [];
  for (const pair of candidates.sort((a, b) => b.score - a.score)) {
    if (pair.score < LEAST_SCORE && kept.length >= LEAST_PAIRS) break;
    const texts = [pair.source.text, pair.target.text].map(normalize);
    if (texts.some((text) => seen.has(text)) || cleaner.verdict(pair.source.text, pair.target.text, languages))
      continue;
    for (const text of texts) seen.add(text);
    kept.push(pair);
  }
  return kept;
}

async function learnFromBest(model: Model, pairs: DocumentPair[], { verify }: BootstrapOptions): Promise<Lesson> {
  const candidates = pairs.flatMap((pair) => extractCandidates(model, pair, SETTINGS));
  const best = await trainingPairs((await verify?.(candidates)) ?? candidates, model);
  const builder = new CorpusBuilder();
  const usable = best.filter(({ source, target }) => builder.add([source.text, target.text]) === undefined);
  const corpus = await alignCorpus(builder.finish());
  const folds = foldsOf(usable);
  // The documents' own words have given the frequencies.
  const lexicons = both((side) =>
    buildHeldOutLexicon(folds.map((fold) => countLinks(corpus, side, fold).map((word) => ({ ...word, frequency: 0 })))),
  );
  const translations = best.reduce((sum, { score }) => sum + score, 0);
  const hasWords = folds.filter((fold) => fold.length > 0).length > 1;
  return { lexicons, hasWords, lengthRatios: measureLengths(corpus), translations };
}

/** One round of Smith's EM (2013, 6.1): every possible substitution counts, by its posterior. */
export function countByEditDistance(
  model: Model,
  pairs: readonly DocumentPair[],
): { words: Both<WordCounts[]>; translations: number } {
  const tallies = both(() => new WordTally());
  let translations = 0;
  for (const bitext of pairs.map((pair) => new Bitext(model, pair)).filter(({ sizes }) => !sizes.includes(0))) {
    for (const bead of substitutionPosteriors(bitext, noCount)) {
      addExpectedLinks(tallies, bitext, bead, 'model1', bead.score);
      translations += bead.score;
    }
  }
  return { words: both((side) => tallies[side].words), translations };
}

function learnByEditDistance(model: Model, pairs: readonly DocumentPair[]): Lesson {
  const { words, translations } = countByEditDistance(model, pairs);
  return { lexicons: both((side) => buildLexicon(words[side])), hasWords: true, translations };
}

/**
 * Mines the documents, learns words from the result, and repeats. Each pass lays its lexicon over `base` afresh, so a
 * pair that a later pass rejects leaves no trace.
 */
export async function bootstrap(base: Model, given: readonly Document[], options: BootstrapOptions): Promise<Model> {
  const layer = `bootstrapped-${Object.keys(base.parts.arrays).length}`;
  const start = withMonolingualParts(base, given).withLayer(`${layer}-counted`, countWords(base, given));
  const screen = new Screen(options.pair);
  const documents = given.flatMap((document) => screen.pass(document));
  const learn = options.sentenceMethod === 'unsupervised' ? learnByEditDistance : learnFromBest;
  // Beside a seed's links, those that the documents teach are few.
  const taught = base.hasLexicon ? start : start.with({ data: { isSelfTaught: true } });
  let model = start;
  for (let pass = 1, before = 0; pass <= options.passes; pass++) {
    const { lexicons, hasWords, lengthRatios, translations } = await learn(
      model,
      pairAll(model, documents, options.pair),
      options,
    );
    model = (hasWords ? taught : start).withLexicons(layer, lexicons, lengthRatios);
    options.onPass?.(pass, Math.round(translations));
    if (translations <= LEAST_GROWTH * before) break;
    before = translations;
  }
  return model;
}
