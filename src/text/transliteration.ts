// A weighted edit distance between a word in Latin letters and a romanised one. Each weight is about the log of how much
// likelier the step is in a transliteration than by chance.

/** Letters that one script's sound may be written with in another's, from the most alike down. */
const ALIKE: [groups: string, nats: number][] = [
  ['b d f g j k l m n p r s t v z', 2.1],
  ['h', 1.6],
  ['bpf td kg szj', 1.5],
  ['mn gj vb', 1],
  ['a e i o u', 0.8],
  ['vf vo vu ei ou', 0.4],
  ['ji kh gh ts lr aeiou', -0.2],
];
const UNLIKE = -3;
/** What a letter costs that the other word lacks. Many scripts leave short vowels out, above all "a". */
const LEFT_OUT: [letters: string, nats: number][] = [
  ['a', -0.05],
  ['eiou', -0.4],
  ['h', -0.6],
  ['v', -1.2],
  ['rngd', -2],
];
/** The share of that cost at the end of the romanised word, where its language adds case endings, and of the Latin one. */
const ENDING_SHARE = { other: 0.22, latin: 0.6 };
/** The nats from which two words may be one name, and from which they surely are. */
const POSSIBLE = 4;
const SURE = 8.5;

const ROW = 32;
const codeOf = (letter: string): number => letter.charCodeAt(0) % ROW;
const substitutions = new Float32Array(ROW * ROW).fill(UNLIKE);
const gaps = new Float32Array(ROW).fill(UNLIKE);
for (const [groups, nats] of ALIKE.toReversed())
  for (const group of groups.split(' '))
    for (const a of group) for (const b of group) substitutions[ROW * codeOf(a) + codeOf(b)] = nats;
for (const [letters, nats] of LEFT_OUT) for (const letter of letters) gaps[codeOf(letter)] = nats;
const scores = new Float32Array(2 * ROW);

/** From 0 to 1: how surely `other` writes the name or loan word `latin`. Both are in letters a to z, at most 31. */
export function transliterationLikeness(latin: string, other: string): number {
  scores[0] = 0;
  for (let j = 0; j < other.length; j++) scores[j + 1] = scores[j] + gaps[other.charCodeAt(j) % ROW];
  for (let i = 0; i < latin.length; i++) {
    const letter = latin.charCodeAt(i) % ROW;
    const share = i + 1 === latin.length ? ENDING_SHARE.other : 1;
    let diagonal = scores[0];
    scores[0] += gaps[letter];
    for (let j = 0; j < other.length; j++) {
      const against = other.charCodeAt(j) % ROW;
      const skipped = scores[j + 1] + gaps[letter] * (j + 1 === other.length ? ENDING_SHARE.latin : 1);
      const best = Math.max(
        diagonal + substitutions[ROW * letter + against],
        skipped,
        scores[j] + share * gaps[against],
      );
      diagonal = scores[j + 1];
      scores[j + 1] = best;
    }
  }
  return Math.max(0, Math.min(1, (scores[other.length] - POSSIBLE) / (SURE - POSSIBLE)));
}
