import { acceptanceWeights } from '../../extract/fragments/best/acceptance.js';
import { type Beliefs, weighRegion } from '../../extract/fragments/best/beliefs.js';
import { proposeCores, trimCore } from '../../extract/fragments/best/best.js';
import { type Edge, edgeOptions, outermost } from '../../extract/fragments/best/edge-options.js';
import { EDGES, edgeWeights } from '../../extract/fragments/best/edges.js';
import { findSentencePairs } from '../../extract/fragments/candidates.js';
import type { SpanPair, Unmined } from '../../extract/fragments/fragment.js';
import type { Random } from '../../model/arrays/random.js';
import { type Example, fitLogistic } from '../../model/learners/logistic.js';
import type { NamedWeights, WeightSet } from '../../model/learners/weights.js';
import { both, type Model, SIDES } from '../../model/model.js';
import type { Span } from '../../records/document.js';
import type { TextPair } from '../../records/pairs.js';
import { type EdgeExample, fitEdge } from './fit-edges.js';
import { spliceStory } from './splice.js';

/** A proposal in a spliced document pair, and the true fragment that it touches, if any. */
export interface FragmentLesson {
  beliefs: Beliefs;
  core: SpanPair;
  truth: SpanPair | undefined;
}

export interface FragmentFitting {
  /** How hard the weights are pulled towards those that the lessons' model has. */
  penalty: number;
  rounds: number;
}

const RIGHT_SHARE = 0.8;
/** Real articles are longer than spliced stories and hold fewer fragments, so more of what matches does so by chance. */
const CHANCE_WEIGHT = 3;

/** The share of a fragment's characters that are true text whose translation it holds too. */
export function translatedShare({ words }: Unmined, spans: SpanPair, truth: SpanPair | undefined): number {
  if (!truth) return 0;
  const size = (side: number, { start, end }: Span): number => (end > start ? words[side].characters(start, end) : 0);
  const found = SIDES.map((side) => {
    const shared = {
      start: Math.max(spans[side].start, truth[side].start),
      end: Math.min(spans[side].end, truth[side].end),
    };
    return size(side, shared) / size(side, truth[side]);
  });
  return (Math.min(...found) * (size(0, truth[0]) + size(1, truth[1]))) / (size(0, spans[0]) + size(1, spans[1]));
}

/** Splices the stories, over and over, until about `wanted` fragments have been hidden or each was used `rounds` times. */
export function fragmentLessons(
  model: Model,
  stories: readonly TextPair[][],
  wanted: number,
  rounds: number,
  random: Random,
): FragmentLesson[] {
  const lessons: FragmentLesson[] = [];
  for (let made = 0, hidden = 0; made < rounds * stories.length && hidden < wanted; made++) {
    const { unmined, fragments } = spliceStory(model, stories[made % stories.length], random);
    hidden += fragments.length;
    for (const region of findSentencePairs(unmined)) {
      const beliefs = weighRegion(unmined, region);
      for (const core of proposeCores(beliefs)) {
        lessons.push({ beliefs, core, truth: fragments.find((truth) => translatedShare(unmined, core, truth) > 0) });
      }
    }
  }
  return lessons;
}

function edgeExample({ beliefs, core, truth }: FragmentLesson, edge: Edge): EdgeExample[] {
  if (!truth) return [];
  // The other edge is taken to be right, as it mostly is by the time that this one settles.
  const spans = both((side) =>
    edge < 0 ? { ...truth[side], start: core[side].start } : { ...truth[side], end: core[side].end },
  );
  const options = edgeOptions(beliefs, spans, edge);
  const [row, column] = both((side) => options.tokens[side].indexOf(outermost(truth, side, edge)));
  return row < 0 || column < 0 ? [] : [{ options, truth: row * options.tokens[1].length + column }];
}

/** Fits the two edge models and then the classifier of what they trim. Returns entries for a model's data. */
export function fitFragments(
  lessons: readonly FragmentLesson[],
  { penalty, rounds }: FragmentFitting,
): Record<string, NamedWeights> {
  const models = [...new Set(lessons.map(({ beliefs }) => beliefs.unmined.bitext.model))];
  const fitted: Record<string, NamedWeights> = {};
  const fit = (set: WeightSet, from: (prior: number[]) => number[]): void => {
    const weights = from(set.of(models[0]));
    for (const model of models) Object.assign(fitted, set.adopt(model, weights));
  };
  if (models.length === 0) return fitted;
  for (const edge of EDGES) {
    fit(edgeWeights(edge), (prior) =>
      fitEdge(
        lessons.flatMap((lesson) => edgeExample(lesson, edge)),
        prior,
        penalty,
        rounds,
      ),
    );
  }
  const examples = lessons.flatMap(({ beliefs, core, truth }): Example[] => {
    const { spans, features } = trimCore(beliefs, core);
    return features
      ? [
          {
            features,
            label: translatedShare(beliefs.unmined, spans, truth) >= RIGHT_SHARE,
            weight: truth ? 1 : CHANCE_WEIGHT,
          },
        ]
      : [];
  });
  fit(acceptanceWeights, (prior) => fitLogistic(examples, prior, penalty / 4));
  return fitted;
}
