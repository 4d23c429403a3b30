import { groupBy, runOfEach } from '../model/arrays/numeric.js';
import type { Random } from '../model/arrays/random.js';
import type { Corpus } from '../model/train/corpus.js';

/** A word in more sentences than this does not mark a subject. */
const RARE = 80;
const STORY_SIZES = [4, 8, 12, 18, 24, 32];
const TWIN_SHARE = 0.7;

/**
 * Sets aside about `wanted` pairs, in groups that share rare words as the sentences of one article do. A group's members
 * are each other's near misses, and its names leave the lexicon with it, so that it looks like tomorrow's news.
 */
export function gatherStories({ sides, isEntry }: Corpus, wanted: number, random: Random): number[][] {
  const { words, offsets, forms } = sides[1];
  const postings = groupBy(words, forms.length);
  const sentenceOf = runOfEach(offsets);
  const wordsOf = (side: number, n: number): Set<number> =>
    new Set(sides[side].words.subarray(sides[side].offsets[n], sides[side].offsets[n + 1]));
  const areTwins = (a: Set<number>, b: Set<number>): boolean => {
    let shared = 0;
    for (const word of a) if (b.has(word)) shared++;
    return shared >= TWIN_SHARE * Math.max(a.size, b.size);
  };
  const used = Uint8Array.from(isEntry, Number);
  const unused = random.shuffle(isEntry.flatMap((entry, n) => (entry ? [] : n)));
  const stories: number[][] = [];
  for (let gathered = 0; gathered < wanted && unused.length > 0;) {
    const story: number[] = [];
    const members: Set<number>[][] = [];
    const pull = new Map<number, number>();
    const counted = new Set<number>();
    for (const length = Math.min(random.pick(STORY_SIZES), wanted - gathered); story.length < length;) {
      let [next, most]: [number | undefined, number] = [undefined, 0];
      for (const [n, weight] of pull) if (weight > most && !used[n]) [next, most] = [n, weight];
      // Some sentences of any article share no rare word with the rest, and those are the short ones.
      if (next === undefined || random.chance(0.15)) next = unused.pop();
      if (next === undefined) break;
      if (used[next]) continue;
      used[next] = 1;
      const member = [wordsOf(0, next), wordsOf(1, next)];
      if (members.some((other) => areTwins(other[0], member[0]) || areTwins(other[1], member[1]))) continue;
      story.push(next);
      members.push(member);
      for (const word of member[1]) {
        const holders = postings.order.subarray(postings.starts[word], postings.starts[word + 1]);
        if (holders.length > RARE || counted.has(word)) continue;
        counted.add(word);
        for (const token of holders)
          pull.set(sentenceOf[token], (pull.get(sentenceOf[token]) ?? 0) + Math.log((4 * RARE) / holders.length));
      }
    }
    if (story.length > 0) stories.push(story);
    gathered += story.length;
  }
  return stories;
}
