import { Bitext } from '../extract/bitext.js';
import { findPairs } from '../extract/extract.js';
import { defaultExtractSettings, type ExtractSettings } from '../extract/settings.js';
import { logitOf, sigmoid } from '../model/arrays/numeric.js';
import { Random } from '../model/arrays/random.js';
import { textOf } from '../model/compare/analyze.js';
import { both, type Model } from '../model/model.js';
import type { Document } from '../records/document.js';
import type { TextPair } from '../records/pairs.js';
import { noCount } from '../records/tally.js';
import { damage } from './damage.js';

/** In per cent, with each mined pair counted by its score. */
export interface TrialResult {
  /** The share of what was mined that is true. */
  precision: number;
  /** The share of the true pairs that was mined. */
  yield: number;
}

/** Whether a newly learnt model was published, and why. */
export interface Decision {
  verdict: 'published' | 'rejected';
  reason: string;
  /** The new pairs that it was learnt from, and the held-out ones that it was tried on. */
  lessons: number;
  heldOut: number;
  /** The better, on each figure, of the model in use and the model file; and the new model. */
  before: TrialResult;
  after: TrialResult;
}

const SENTENCES_AN_ARTICLE = 8;
/** A figure moves by about this many points for no good reason when a few words are added. */
const NOISE = 0.5;
/** In nats: about as far as a stream moves the scores of a translated article. */
const MOST_SHIFT = 5;
const SETTINGS: ExtractSettings = { ...defaultExtractSettings, extract: ['sentences'] };

const percent = (share: number): number => Math.round(1000 * share) / 10;
const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);
const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** Articles in which every other sentence pair is damaged. Each held-out pair stands once whole and once damaged. */
function articlesOf(heldOut: readonly TextPair[]): { lines: TextPair[]; whole: Set<string> }[] {
  const random = new Random(1);
  const pairs = heldOut.map((pair): TextPair => both((side) => oneLine(pair[side])));
  const articles = [];
  for (let first = 0; first < pairs.length; first += SENTENCES_AN_ARTICLE) {
    const own = pairs.slice(first, first + SENTENCES_AN_ARTICLE);
    const others = pairs.filter((pair) => !own.includes(pair));
    for (const turn of [0, 1]) {
      const lines = own.flatMap((pair, n) => {
        const line = n % 2 === turn ? pair : others.length > 1 && damage(pair, others, random);
        return line ? [line] : [];
      });
      articles.push({ lines, whole: new Set(own.filter((_, n) => n % 2 === turn).map((pair) => pair.join('\n'))) });
    }
  }
  return articles;
}

/**
 * The scores, all moved by the same odds so that they add up to `total`. A stream corrects their level in this way, so a
 * model that is only more modest must not seem to mine less.
 */
function levelled(scores: readonly number[], total: number): number[] {
  const movedBy = (shift: number): number[] => scores.map((score) => sigmoid(logitOf(score) + shift));
  let [low, high] = [-MOST_SHIFT, MOST_SHIFT];
  while (high - low > 1e-3) {
    const middle = (low + high) / 2;
    if (sum(movedBy(middle)) < total) low = middle;
    else high = middle;
  }
  return movedBy(low);
}

/** Mines articles made from pairs that the model has not learnt from, as the pipeline would. */
export function tryModel(model: Model, heldOut: readonly TextPair[]): TrialResult {
  const [scores, truths]: [number[], boolean[]] = [[], []];
  for (const { lines, whole } of articlesOf(heldOut)) {
    const [source, target] = [model.languages.source, model.languages.target].map((lang, side): Document => ({
      id: '',
      kind: 'article',
      lang,
      text: lines.map((line) => line[side]).join('\n'),
      presplit: true,
    }));
    const bitext = new Bitext(model, { source, target, score: 1, via: 'link', signals: {} });
    for (const found of bitext.sizes.includes(0) ? [] : findPairs(bitext, SETTINGS, noCount).sentences) {
      scores.push(found.score);
      truths.push(whole.has(`${textOf(bitext.texts[0], found.source)}\n${textOf(bitext.texts[1], found.target)}`));
    }
  }
  const weights = levelled(scores, truths.filter(Boolean).length);
  const [right, all] = [sum(weights.filter((_, at) => truths[at])), sum(weights)];
  return { precision: percent(right / Math.max(all, 1e-9)), yield: percent(right / Math.max(heldOut.length, 1)) };
}

/** A model goes out unless it mines worse than one of `rivals`. The model file is among them, so small losses cannot add up. */
export function decide(
  model: Model,
  rivals: readonly Model[],
  heldOut: readonly TextPair[],
  lessons: number,
): Decision {
  const results = [...new Set(rivals)].map((rival) => tryModel(rival, heldOut));
  const before = {
    precision: Math.max(...results.map((r) => r.precision)),
    yield: Math.max(...results.map((r) => r.yield)),
  };
  const after = tryModel(model, heldOut);
  // A bad pair costs more than a missed one, so precision may be bought with yield, and never the reverse.
  const allowed = { precision: NOISE, yield: NOISE + Math.max(0, after.precision - before.precision) };
  const figures = (['precision', 'yield'] as const).map((name) => ({
    hasFallen: after[name] < before[name] - allowed[name],
    told: `${name} went from ${before[name]}% to ${after[name]}%`,
  }));
  const fallen = figures.filter(({ hasFallen }) => hasFallen);
  const told = (fallen.length > 0 ? fallen : figures).map((figure) => figure.told).join(' and ');
  const reason = `On ${heldOut.length} held-out pairs and their damaged twins, ${told}. Either may fall by ${NOISE} points, and yield also by what precision gains.`;
  return {
    verdict: fallen.length > 0 ? 'rejected' : 'published',
    reason,
    lessons,
    heldOut: heldOut.length,
    before,
    after,
  };
}
