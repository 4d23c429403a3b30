import type { Random } from '../model/arrays/random.js';
import type { Side } from '../model/model.js';
import type { TextPair } from '../records/pairs.js';

const PAUSE = /(?<=[,;:،，；])\s*/u;
const FINAL = /[.!?。！？؟]+["”»]?$/u;
const NAME = /(?<=[\p{Ll},] )\p{Lu}\p{Ll}{2,}(?: \p{Lu}\p{Ll}+)*/gu;

const isUnspaced = (text: string): boolean => /\p{sc=Han}/u.test(text);
const join = (first: string, second: string): string => first + (isUnspaced(first) ? '' : ' ') + second;
const bare = (clause: string): string => clause.replace(FINAL, '').replace(/[,;:،，；]$/u, '');
const finalOf = (text: string): string => FINAL.exec(text)?.[0] ?? '';
const withSide = (pair: TextPair, side: Side, text: string): TextPair =>
  side === 0 ? [text, pair[1]] : [pair[0], text];

/** A clause of another sentence, or failing that its first few words. */
function clauseOf(text: string, random: Random): string {
  const clauses = text.split(PAUSE).filter((clause) => clause.length > (isUnspaced(text) ? 5 : 15));
  if (clauses.length > 1) return bare(random.pick(clauses));
  const words = 4 + random.below(5);
  return bare(isUnspaced(text) ? text.slice(0, 2 * words) : text.split(' ').slice(0, words).join(' '));
}

function withClause(text: string, donor: string, random: Random): string {
  const [clause, comma] = [clauseOf(donor, random), isUnspaced(text) ? '，' : ','];
  return random.chance(0.6) ? join(bare(text) + comma, clause) + finalOf(text) : join(clause + comma, text);
}

type Damage = (pair: TextPair, side: Side, others: readonly TextPair[], random: Random) => TextPair | undefined;

const added: Damage = (pair, side, [other], random) =>
  withSide(pair, side, withClause(pair[side], other[side], random));

const dropped: Damage = (pair, side, _, random) => {
  const clauses = pair[side].split(PAUSE);
  const share = clauses.splice(random.below(clauses.length), 1)[0].length / pair[side].length;
  return share > 0.2 && share < 0.6
    ? withSide(pair, side, bare(clauses.reduce(join)) + finalOf(pair[side]))
    : undefined;
};

/** The same quotation or fact, with another attribution on each side. */
const attributed: Damage = ([source, target], _, others, random) => [
  withClause(source, others[0][0], random),
  withClause(target, others[1][1], random),
];

const renamed: Damage = (pair, _, [other], random) => {
  const [own, theirs] = [pair, other].map(([, target]) => target.match(NAME));
  const name = own && theirs && random.pick(theirs);
  return name && !pair[1].includes(name) ? withSide(pair, 1, pair[1].replace(random.pick(own), name)) : undefined;
};

const unrelated: Damage = (pair, side, others) => {
  const apart = (other: TextPair): number => Math.abs(other[side].length - pair[side].length);
  return withSide(pair, side, others.toSorted((a, b) => apart(a) - apart(b))[0][side]);
};

const MIX = [added, added, dropped, dropped, attributed, attributed, renamed, unrelated];

/** A true pair spoilt as pairs in real news are, with text from at least two `others`; nothing if the damage drawn does not fit it. */
export function damage(pair: TextPair, others: readonly TextPair[], random: Random): TextPair | undefined {
  return random.pick(MIX)(pair, random.chance(0.5) ? 1 : 0, random.shuffle([...others]), random);
}
