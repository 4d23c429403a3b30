import { createCleaner } from '../clean/cleaner.js';
import { type CleanSettings, defaultCleanSettings } from '../clean/settings.js';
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
import type { DocumentPair, LanguagePair, MinedPair } from '../records/pairs.js';
import { noCount } from '../records/tally.js';
import { normalize } from '../text/normalize.js';
import { addExpectedLinks } from './expected-links.js';
import { foldsOf } from './folds.js';
import { type Lender, LENT, lentLexicons } from './lending.js';
import { type MonolingualParts, withMonolingualParts } from './monolingual.js';
import type { Triangulation } from './triangulation.js';

export interface BootstrapOptions {
  /** How many times to mine and learn. Fewer are made if one finds little more than the one before. */
  passes: number;
  pair: PairSettings;
  sentenceMethod: SentenceMethodName;
  clean?: CleanSettings;
  /** Other language pairs, whose words give a start to a model that has none. */
  lenders?: readonly Lender[];
  /** What other language pairs have shown of these sentences. Each pass adds to it, and learns from what it implies too. */
  triangulation?: Triangulation;
  /** What an earlier call gave for the same base and documents, to make the first pass with. */
  from?: Model;
  /** Shared by the language pairs of one input. */
  monolingual?: Map<string, MonolingualParts>;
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
  /** It stopped at its limit, with document pairs left. */
  isCut?: boolean;
}

/**
 * A partial pair teaches its words as well as a whole one, and a wrong one teaches nothing that recurs. So a pass learns
 * from all that score this much, and from this many of the best whatever they score, as a start across scripts needs.
 */
const LEAST_SCORE = 0.2;
const LEAST_PAIRS = 800;
const SETTINGS: ExtractSettings = { ...defaultExtractSettings, extract: ['sentences'], threshold: 0.02 };
const LEAST_GROWTH = 1.1;
/**
 * A pass stops mining at this many translations. The first number teaches enough words to find nearly all the rest, so
 * once a pass reaches it, one more is made, up to the second.
 */
const MOST_TRANSLATIONS = { early: 1000, last: 6000 };

/** It stops too when this many document pairs in a row have added less than this share. */
const DRY = { documentPairs: 150, share: 0.03 };
/** Where one language has this many documents, and this many times the other's, most of them have no partner. */
const LOPSIDED = { least: 2000, times: 4 };
/** Across scripts, pairing is trusted once a pass has found less than this many times more. */
const SETTLED_GROWTH = 1.5;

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

/** Without those of a far larger language that nothing was paired with. */
function withoutUnpaired(documents: Document[], pairs: readonly DocumentPair[], languages: LanguagePair): Document[] {
  const sizes = [languages.source, languages.target].map((of) => documents.filter(({ lang }) => lang === of).length);
  if (Math.max(...sizes) < Math.max(LOPSIDED.least, LOPSIDED.times * Math.min(...sizes))) return documents;
  const larger = sizes[0] > sizes[1] ? 'source' : 'target';
  const paired = new Set(pairs.map((pair) => pair[larger].id));
  return documents.filter(({ id, lang }) => lang !== languages[larger] || paired.has(id));
}

/** The candidate as the cleaner leaves it, if it does. Most come again in each pass, and are cleaned once. */
type Clean = (candidate: MinedPair) => MinedPair | undefined;

async function cleanOnce(settings = defaultCleanSettings): Promise<Clean> {
  const cleaner = await createCleaner(settings);
  const cleaned = new Map<string, MinedPair | undefined>();
  return (pair) => {
    const key = `${pair.id} ${pair.source.doc} ${pair.target.doc}`;
    if (!cleaned.has(key)) cleaned.set(key, cleaner.clean(pair, noCount));
    const kept = cleaned.get(key);
    return kept && { ...kept, score: pair.score };
  };
}

/** The best candidates, each text once. Boilerplate, untranslated text and text in another language teach nothing. */
function trainingPairs(candidates: MinedPair[], clean: Clean): MinedPair[] {
  const seen = new Set<string>();
  const kept: MinedPair[] = [];
  for (const pair of candidates.sort((a, b) => b.score - a.score)) {
    if (pair.score < LEAST_SCORE && kept.length >= LEAST_PAIRS) break;
    const texts = [pair.source.text, pair.target.text].map(normalize);
    const cleaned = !texts.some((text) => seen.has(text)) && clean(pair);
    if (!cleaned) continue;
    for (const text of texts) seen.add(text);
    kept.push(cleaned);
  }
  return kept;
}

interface Pass extends Pick<BootstrapOptions, 'verify' | 'triangulation'> {
  clean: Clean;
  mostTranslations: number;
}

const sumOf = (found: readonly MinedPair[]): number => found.reduce((sum, { score }) => sum + score, 0);

/** Mines the likeliest document pairs first, until it has enough or the rest would give next to nothing. */
async function mineBest(
  model: Model,
  pairs: DocumentPair[],
  pass: Pass,
): Promise<{ candidates: MinedPair[]; isCut: boolean }> {
  const { verify, clean, mostTranslations, triangulation } = pass;
  const calibration = triangulation?.calibration();
  const candidates: MinedPair[] = [];
  const seen = new Set<string>();
  /** The translations so far, after each document pair. */
  const sums = [0];
  for (const pair of pairs.toSorted((a, b) => b.score - a.score)) {
    const sum = sums.at(-1)!;
    if (sum >= mostTranslations) return { candidates, isCut: true };
    if (sum - (sums.at(-1 - DRY.documentPairs) ?? -Infinity) < DRY.share * sum) break;
    const proposed = extractCandidates(model, pair, SETTINGS);
    const found = verify && proposed.length > 0 ? await verify(proposed) : proposed;
    calibration?.rescore(found.filter(clean));
    for (const one of found) candidates.push(one);
    const isNew = ({ source }: MinedPair): boolean => seen.size < seen.add(source.text).size;
    sums.push(sum + sumOf(found.filter((one) => one.score >= LEAST_SCORE && isNew(one) && clean(one))));
  }
  return { candidates, isCut: false };
}

async function learnFromBest(model: Model, pairs: DocumentPair[], pass: Pass): Promise<Lesson> {
  const { candidates, isCut } = await mineBest(model, pairs, pass);
  const implied = isCut ? undefined : pass.triangulation?.implied(model.languages).pairs;
  const best = trainingPairs(candidates.concat(implied ?? []), pass.clean);
  const translations = sumOf(best);
  const builder = new CorpusBuilder();
  const usable = best.filter(({ source, target }) => builder.add([source.text, target.text]) === undefined);
  const corpus = await alignCorpus(builder.finish());
  const folds = foldsOf(usable);
  // The documents' own words have given the frequencies.
  const lexicons = both((side) =>
    buildHeldOutLexicon(folds.map((fold) => countLinks(corpus, side, fold).map((word) => ({ ...word, frequency: 0 })))),
  );
  const hasWords = folds.filter((fold) => fold.length > 0).length > 1;
  return { lexicons, hasWords, lengthRatios: measureLengths(corpus), translations, isCut };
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
  const words = countWords(base, given);
  const start = withMonolingualParts(base, given, options.monolingual).withLayer(`${layer}-counted`, words);
  const lent = base.hasLexicon ? undefined : lentLexicons(base.languages, words, options.lenders ?? []);
  const clean = await cleanOnce(options.clean);
  const screen = new Screen(options.pair);
  let documents = given.flatMap((document) => screen.pass(document));
  const learn = options.sentenceMethod === 'unsupervised' ? learnByEditDistance : learnFromBest;
  // Beside a seed's links, those that the documents teach are few.
  const marked = base.hasLexicon ? start : start.with({ data: { isSelfTaught: true } });
  const taught = lent ? marked.withLexicons(LENT, lent) : marked;
  let model = options.from ?? (lent ? taught : start);
  for (let pass = 1, before = 0, wasCut = false; pass <= options.passes; pass++) {
    const isLast: boolean = wasCut || pass === options.passes;
    const mostTranslations = isLast ? MOST_TRANSLATIONS.last : MOST_TRANSLATIONS.early;
    const pairs = pairAll(model, documents, options.pair);
    const lesson: Lesson = await learn(model, pairs, { ...options, clean, mostTranslations });
    const { lexicons, hasWords, lengthRatios, translations } = lesson;
    model = (hasWords || lent ? taught : start).withLexicons(layer, lexicons, lengthRatios);
    options.onPass?.(pass, Math.round(translations));
    if (isLast || (translations <= LEAST_GROWTH * before && !lesson.isCut)) break;
    if (base.sharesScript || translations < SETTLED_GROWTH * before)
      documents = withoutUnpaired(documents, pairs, base.languages);
    [before, wasCut] = [translations, Boolean(lesson.isCut)];
  }
  return model;
}
