import type { MinedPair } from '../records/pairs.js';

const FOLDS = 64;
/** A story is cut into parts of this many pairs, or of this share of all, so that one long document can teach itself. */
const PART = { least: 24, share: 1 / 16 };
/** A pair that scores less does not show that its documents tell one story. */
const JOINING_SCORE = 0.3;

/**
 * Deals pairs into folds, by their numbers. The reports of one story repeat each other's sentences, and a mistake that they
 * share would pass for two sightings. So documents that are joined by a likely pair stay in one fold.
 */
export function foldsOf(pairs: readonly MinedPair[]): number[][] {
  const parents = new Map<string, string>();
  const rootOf = (document: string): string => {
    let root = document;
    while (parents.has(root)) root = parents.get(root)!;
    if (root !== document) parents.set(document, root);
    return root;
  };
  const documents = pairs.map(({ source, target }) => [source, target].map(({ lang, doc }) => `${lang} ${doc}`));
  pairs.forEach(({ score }, n) => {
    const [a, b] = documents[n].map(rootOf);
    if (a !== b && score >= JOINING_SCORE) parents.set(b, a);
  });
  const stories = new Map<string, number[]>();
  for (const [n, [source]] of documents.entries()) {
    const story = rootOf(source);
    if (!stories.has(story)) stories.set(story, []);
    stories.get(story)!.push(n);
  }
  const size = Math.max(PART.least, Math.ceil(PART.share * pairs.length));
  const folds = Array.from({ length: FOLDS }, (): number[] => []);
  let part = 0;
  for (const story of stories.values())
    for (let first = 0; first < story.length; first += size)
      folds[part++ % FOLDS].push(...story.slice(first, first + size));
  return folds;
}
