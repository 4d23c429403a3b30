import { LONGEST_ALIGNED } from '../../model/align/align-words.js';
import { both } from '../../model/model.js';
import { sizeOf } from '../sentences/bead.js';
import type { FragmentMethodName } from '../settings.js';
import { acceptance, acceptanceFeatures } from './best/acceptance.js';
import { weighRegion } from './best/beliefs.js';
import { hasSubstance, type isPromising, proposeCores, trimCore } from './best/best.js';
import { phrase } from './cettolo/phrase.js';
import type { Fragment, SpanPair, Unmined } from './fragment.js';
import { signal } from './munteanu/signal.js';
import { withoutPunctuation } from './punctuation.js';
import { conditional } from './quirk/conditional.js';
import { joint } from './quirk/joint.js';

export interface ScoredFragment extends Fragment {
  score: number;
}

/** Finds fragments, which may overlap. Most methods look only inside the sentence pairs that `candidates` gives. */
type FragmentMethod = (unmined: Unmined, candidates: () => SpanPair[], asPublished?: boolean) => ScoredFragment[];

/** Our own method, in one sentence pair. Trimming is dear, so `isWorthIt` may rule a core out before that. */
export function bestIn(unmined: Unmined, region: SpanPair, isWorthIt?: typeof isPromising): ScoredFragment[] {
  const beliefs = weighRegion(unmined, region);
  return proposeCores(beliefs).flatMap((core) => {
    if (isWorthIt && !isWorthIt(beliefs, core)) return [];
    const { spans, features } = trimCore(beliefs, core);
    return features ? { spans, score: acceptance(beliefs, features) } : [];
  });
}

const best: FragmentMethod = (unmined, candidates) => candidates().flatMap((region) => bestIn(unmined, region));

/** The published methods give no probability, so the classifier of `best` scores what they find, as it stands. */
function scored(unmined: Unmined, fragment: Fragment, asPublished = false): ScoredFragment[] {
  const { words } = unmined;
  const spans = both((side) => withoutPunctuation(words[side], fragment.spans[side]));
  if (spans.some((span) => sizeOf(span) === 0 || sizeOf(span) > LONGEST_ALIGNED)) return [];
  const region = both((side) => {
    const sentences = {
      start: words[side].sentenceAround(spans[side].start).start,
      end: words[side].sentenceAround(spans[side].end - 1).end,
    };
    return sizeOf(sentences) > LONGEST_ALIGNED ? spans[side] : sentences;
  });
  const beliefs = weighRegion(unmined, region);
  if (!asPublished && !hasSubstance(beliefs, spans)) return [];
  const score = acceptance(beliefs, acceptanceFeatures(beliefs, spans));
  return [{ ...fragment, spans: asPublished ? fragment.spans : spans, score }];
}

function inSentencePairs(find: (unmined: Unmined, sentences: SpanPair) => Fragment[]): FragmentMethod {
  return (unmined, candidates, asPublished) =>
    candidates()
      .flatMap((sentences) => find(unmined, sentences))
      .flatMap((fragment) => scored(unmined, fragment, asPublished));
}

export const fragmentMethods: Record<FragmentMethodName, FragmentMethod> = {
  best,
  signal: inSentencePairs(signal),
  conditional: inSentencePairs(conditional),
  joint: inSentencePairs(joint),
  phrase: (unmined, _, asPublished) => phrase(unmined).flatMap((fragment) => scored(unmined, fragment, asPublished)),
};
