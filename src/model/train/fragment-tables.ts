import { KeyPairs } from '../arrays/key-pairs.js';
import type { ModelParts } from '../container.js';
import { estimateLlrLexicon, llrArrays } from '../lexicon/llr-lexicon.js';
import { findStopWords } from '../lexicon/stop-words.js';
import { type Both, both, SIDES } from '../model.js';
import { estimateNgrams } from '../ngram/kneser-ney.js';
import { ngramArrays, type NgramTables } from '../ngram/ngram-model.js';
import type { NumberedText } from '../ngram/numbered-text.js';
import { extractPhrases } from '../phrases/extract-phrases.js';
import { LONGEST_PHRASE, PHRASE_PAIRS, phraseKey } from '../phrases/phrase-table.js';
import { type LinkedSide, selectLinked, selectText } from './linked-sample.js';

/** What a user gives beside the seed. */
export interface FragmentResources {
  /** More text for each side's language model. */
  monolingual?: Both<NumberedText | undefined>;
  /** Ready language models, and a ready phrase table as packed `KeyPairs`, to use in place of the seed's. */
  languageModels?: Both<NgramTables | undefined>;
  phrasePairs?: Int32Array;
}

/** Plain data, so that it can go to another thread. */
export interface FragmentTablesJob extends FragmentResources {
  sides: Both<LinkedSide>;
  /** The numbers of the seed's dictionary entries, of its sentence pairs, and of those among them that are held out. */
  entries: number[];
  sentences: number[];
  heldOut: number[];
}

export interface FragmentTables {
  parts: ModelParts;
  /** The stop words, and language models that have not seen the held-out pairs. */
  forFitting: ModelParts;
}

/** A larger seed is sampled evenly, which keeps these tables to a few seconds and about 20 MB. */
const MOST_SEED_TOKENS = 1_500_000;
const MOST_SEED_NGRAMS = 400_000;
const NGRAMS_PER_EXTRA_TOKEN = 0.2;
/** Where less than this share is held out, language models that have seen it too would hardly be better. */
const SHARE_WORTH_ADDING = 0.1;

function sampleOf({ sides, sentences }: FragmentTablesJob): number[] {
  const lengths = sides.map(({ offsets }) => sentences.reduce((sum, n) => sum + offsets[n + 1] - offsets[n], 0));
  const share = Math.min(1, MOST_SEED_TOKENS / Math.max(...lengths));
  return sentences.filter((_, at) => Math.floor((at + 1) * share) > Math.floor(at * share));
}

function languageParts({ sides, monolingual, languageModels }: FragmentTablesJob, pairs: number[]): ModelParts {
  const parts: ModelParts = { data: {}, arrays: {} };
  for (const side of SIDES) {
    const [seed, extra] = [selectText(sides[side], pairs), monolingual?.[side]];
    const texts = [seed, extra ?? []].flat().filter(({ words }) => words.length > 0);
    const most = MOST_SEED_NGRAMS + NGRAMS_PER_EXTRA_TOKEN * (extra?.words.length ?? 0);
    const tables = languageModels?.[side] ?? (texts.length > 0 ? estimateNgrams(texts, 3, most) : undefined);
    if (tables) Object.assign(parts.arrays, ngramArrays(side, tables));
    parts.data[`stopWords.${side}`] = findStopWords(extra && extra.words.length > seed.words.length ? extra : seed);
  }
  return parts;
}

/** A dictionary's entries are phrase pairs that need no test. */
function entryKeys({ sides, entries }: FragmentTablesJob): number[] {
  return entries.flatMap((n) => {
    const phrases = sides.map(({ forms, words, offsets }) =>
      Array.from(words.subarray(offsets[n], offsets[n + 1]), (word) => forms[word]),
    );
    return phrases.every(({ length }) => length <= LONGEST_PHRASE) ? phrases.map(phraseKey) : [];
  });
}

/** The language models, stop words, LLR lexicon and phrase table of an aligned seed. */
export function fragmentTables(job: FragmentTablesJob): FragmentTables {
  const sample = sampleOf(job);
  const held = new Set(job.heldOut);
  const forFitting = languageParts(
    job,
    sample.filter((n) => !held.has(n)),
  );
  const { data, arrays } =
    held.size > SHARE_WORTH_ADDING * job.sentences.length ? languageParts(job, sample) : forFitting;
  const linked = selectLinked(job.sides, [...sample, ...job.entries]);
  // The sentence pairs come first, and phrases are tested against them alone.
  const ends = both((side) =>
    sample.reduce((sum, n) => sum + job.sides[side].offsets[n + 1] - job.sides[side].offsets[n] + 1, 0),
  );
  let linkEnd = linked.links.length;
  while (linkEnd > 0 && linked.links[linkEnd - 2] >= ends[0]) linkEnd -= 2;
  const texts = both((side) => ({ ...linked.texts[side], words: linked.texts[side].words.subarray(0, ends[side]) }));
  const phrasePairs =
    job.phrasePairs ??
    KeyPairs.from(extractPhrases({ texts, links: linked.links.subarray(0, linkEnd) }).concat(entryKeys(job))).packed;
  const tables = { ...arrays, ...llrArrays(estimateLlrLexicon(linked)), [PHRASE_PAIRS]: phrasePairs };
  return { parts: { data, arrays: tables }, forFitting };
}
