import type { MinedPair } from '../records/pairs.js';

export const extractKinds = ['sentences', 'fragments', 'passages'] as const;
export const sentenceMethodNames = [
  'auto',
  'classifier',
  'ranker',
  'crf',
  'monotonic',
  'gale-church',
  'unsupervised',
  'strand',
] as const;

export const fragmentMethodNames = ['best', 'signal', 'conditional', 'joint', 'phrase'] as const;

export type ExtractKind = (typeof extractKinds)[number];
export type SentenceMethodName = (typeof sentenceMethodNames)[number];
export type FragmentMethodName = (typeof fragmentMethodNames)[number];

/** The word-overlap filter of Munteanu, Fraser and Marcu (2004, 2.2). */
export interface FilterSettings {
  /** The most that one sentence may be longer than the other, as a ratio of words. */
  maxLengthRatio: number;
  /** The share and the number of each sentence's words that must have a translation in the other. */
  minShare: number;
  minWords: number;
  /** The least probability at which a word counts as a translation. */
  minProbability: number;
}

export interface ExtractSettings {
  extract: ExtractKind[];
  sentenceMethod: SentenceMethodName;
  fragmentMethod: FragmentMethodName;
  /** Whether what `auto` and `best` find is judged again, as a whole and in its stream. Other methods never are. */
  judge: boolean;
  /** Whether a published fragment method's findings go out as they are, with none of our own tests or trimming. */
  asPublished?: boolean;
  /** The least probability of a pair that is kept. */
  threshold: number;
  /** The same for a fragment. Without it `best` takes `threshold`, and a published method keeps all that it finds. */
  fragmentThreshold?: number;
  /** Where this is not given, the filter that `train` tuned is used. */
  filter?: FilterSettings;
}

/** The default `threshold` of sentence methods that are not judged: the papers keep what is likelier than not. */
export const UNJUDGED_THRESHOLD = 0.5;

export const defaultExtractSettings: ExtractSettings = {
  extract: ['sentences', 'fragments'],
  sentenceMethod: 'auto',
  fragmentMethod: 'best',
  judge: true,
  threshold: 0.7,
};

export function isJudged({ judge, sentenceMethod, fragmentMethod }: ExtractSettings, kind: MinedPair['kind']): boolean {
  return judge && (kind === 'sentence' ? sentenceMethod === 'auto' : kind === 'fragment' && fragmentMethod === 'best');
}
