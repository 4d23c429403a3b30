import { Bitext } from '../extract/bitext.js';
import { extractCandidates } from '../extract/extract.js';
import { StreamRate } from '../extract/classifier/stream-rate.js';
import { substitutionPosteriors } from '../extract/sentences/smith/unsupervised.js';
import {
  defaultExtractSettings,
  type ExtractKind,
  type ExtractSettings,
  type SentenceMethodName,
} from '../extract/settings.js';
import { analyzeDocument } from '../model/compare/analyze.js';
import { type WordCounts, WordTally } from '../model/lexicon/word-counts.js';
import { type Both, both, type LengthRatios, type Model } from '../model/model.js';
import { alignCorpus } from '../model/train/align-corpus.js';
import { corpusOf } from '../model/train/corpus.js';
import { countLinks, measureLengths } from '../model/train/count-links.js';
import { Pairer } from '../pair/pairer.js';
import { Screen } from '../pair/screen.js';
import type { PairSettings } from '../pair/settings.js';
import type { Document } from '../records/document.js';
import type { DocumentPair, TextPair } from '../records/pairs.js';
import { noCount } from '../records/tally.js';
import { normalize } from '../text/normalize.js';
import { linkByOccurrence } from './co-occurrence.js';
import { addExpectedLinks } from './expected-links.js';
import { withMonolingualParts } from './monolingual.js';

export interface BootstrapOptions {
  /** How many times to mine and learn. Fewer are made if one finds no more than the one before. */
  passes: number;
  pair: PairSettings;
  sentenceMethod: SentenceMethodName;
  onPass?: (pass: number, learnedFrom: number) => void;
}

interface Lesson {
  words: Both<WordCounts[]>;
  lengthRatios?: LengthRatios;
  size: number;
}

/** What a pass learns from. */
interface Harvest {
  extract: ExtractKind[];
  least: number;
}

const SURE: Harvest = { extract: ['sentences'], least: 0.8 };
/** No later pass can build on the mistakes of the last, so it takes more; and only it pays for finding fragments. */
const LIKELY: Harvest = { extract: ['sentences', 'fragments'], least: 0.5 };
/** A start across scripts may have no sure pair. Then this many of the best that have any hope will do. */
const LEAST_PAIRS = 150;
const HOPEFUL = 0.1;
const CLEAR_MARGIN = 1.15;
const LEAST_GROWTH = 1.01;
const DISCOUNT = 1;

function countWords(model: Model, documents: readonly Document[]): Both<WordCounts[]> {
  const tallies = both(() => new WordTally());
  for (const document of documents) {
    const side = document.lang === model.languages.source ? 0 : 1;
    const { terms, counts } = analyzeDocument(model, side, document);
    terms.forEach(({ form }, at) => (tallies[side].of(form).frequency += counts[at]));
  }
  return both((side) => tallies[side].words);
}

/** With every document at hand, each can wait for its best partner; and while no words are known all scores are low. */
function pairAll(model: Model, documents: readonly Document[], settings: PairSettings): DocumentPair[] {
  const pairer = new Pairer(model, { ...settings, settleMs: settings.windowMs, minScore: 0, minShareOfBest: 1 });
  const screen = new Screen(settings);
  const screened = documents.flatMap((document) => screen.pass(document));
  return [...screened.flatMap((document) => pairer.add(document)), ...pairer.flush()];
}

function isClear({ score, signals }: DocumentPair): boolean {
  return score >= CLEAR_MARGIN * Math.max(signals.sourceRival ?? 0, signals.targetRival ?? 0);
}

/** Each text at most once and never copied, so that boilerplate and untranslated text teach nothing. */
function surestPairs(model: Model, pairs: readonly DocumentPair[], { extract, least }: Harvest): TextPair[] {
  // A sentence that is kept keeps its core out.
  const threshold = extract.includes('fragments') ? least : HOPEFUL;
  const settings: ExtractSettings = { ...defaultExtractSettings, extract, threshold };
  const rate = new StreamRate(settings);
  const found = pairs
    .flatMap((pair) => rate.choose(extractCandidates(model, pair, settings)))
    .map(({ score, source, target }) => ({ score, texts: [source.text, target.text] as const }));
  const seen = new Set<string>();
  const isNew = (text: string): boolean => seen.size < seen.add(normalize(text)).size;
  return found
    .sort((a, b) => b.score - a.score)
    .filter(({ texts }) => texts.every(isNew))
    .filter(({ score }, rank) => score >= least || rank < LEAST_PAIRS)
    .map(({ texts }) => texts);
}

async function learnFromSurest(model: Model, pairs: readonly DocumentPair[], harvest = SURE): Promise<Lesson> {
  const corpus = await alignCorpus(corpusOf(surestPairs(model, pairs, harvest)));
  const words = both((side) => countLinks(corpus, side, () => true).map((word) => ({ ...word, frequency: 0 })));
  return { words, lengthRatios: measureLengths(corpus), size: corpus.size };
}

/** One round of Smith's EM (2013, 6.1): every possible substitution counts, by its posterior. */
export function learnByEditDistance(model: Model, pairs: readonly DocumentPair[]): Lesson {
  const tallies = both(() => new WordTally());
  let size = 0;
  for (const bitext of pairs.map((pair) => new Bitext(model, pair)).filter(({ sizes }) => !sizes.includes(0))) {
    for (const bead of substitutionPosteriors(bitext, noCount)) {
      addExpectedLinks(tallies, bitext, bead, 'model1', bead.score);
      size += bead.score;
    }
  }
  return { words: both((side) => tallies[side].words), size: Math.round(size) };
}

/** Takes one sighting off every link, so that no pair can vouch for itself: a mistake must recur to survive. */
function leaveOneOut(words: readonly WordCounts[]): WordCounts[] {
  return words.flatMap((word) => {
    const kept = word.stems.flatMap((_, at) => (word.counts[at] > DISCOUNT + 0.05 ? at : []));
    const [stems, counts] = [kept.map((at) => word.stems[at]), kept.map((at) => word.counts[at] - DISCOUNT)];
    return word.occurrences > 1 ? { ...word, occurrences: word.occurrences - 1, stems, counts } : [];
  });
}

/**
 * Mines the documents, learns words from the result, and repeats. Each pass lays its lexicon over `base` afresh, so a
 * pair that a later pass rejects leaves no trace.
 */
export async function bootstrap(
  base: Model,
  documents: readonly Document[],
  options: BootstrapOptions,
): Promise<Model> {
  const layer = `bootstrapped-${Object.keys(base.parts.arrays).length}`;
  const start = withMonolingualParts(base, documents).withLayer(`${layer}-counted`, countWords(base, documents));
  let model = start;
  let lesson: Lesson = { words: [[], []], size: 0 };
  let guesses: Both<WordCounts[]> = [[], []];
  const layered = (): Model =>
    start.withLayer(
      layer,
      both((side) => [...leaveOneOut(lesson.words[side]), ...guesses[side]]),
      lesson.lengthRatios,
    );
  let pairs: DocumentPair[] = [];
  for (let pass = 1; pass <= options.passes; pass++) {
    pairs = pairAll(model, documents, options.pair);
    const before = lesson.size;
    guesses = linkByOccurrence(model, pairs.filter(isClear));
    lesson = await (options.sentenceMethod === 'unsupervised' ? learnByEditDistance : learnFromSurest)(model, pairs);
    options.onPass?.(pass, lesson.size);
    if (lesson.size !== LEAST_PAIRS && lesson.size <= LEAST_GROWTH * before) break;
    if (pass < options.passes) model = layered();
  }
  if (options.sentenceMethod === 'auto') {
    const wider = await learnFromSurest(layered(), pairs, LIKELY);
    if (wider.size > lesson.size) lesson = wider;
  }
  return layered();
}
