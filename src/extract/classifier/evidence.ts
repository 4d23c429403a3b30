import { textOf } from '../../model/compare/analyze.js';
import { type Both, both } from '../../model/model.js';
import { compareNumbers, numbersIn } from '../../text/numbers.js';
import type { SpanPair } from '../fragments/fragment.js';
import { type Account, accountOf, type Hole, NONE } from './account.js';
import type { LinkedRegion } from './links.js';

/** The variance of a ratio of lengths that is left however long the texts; across scripts it is three times this. */
const LENGTH_SPREAD = 0.004;

export type Features = Record<string, number>;

/** Whether a free translation of a hole would stand in one of the other side: one beside its anchors' partners. */
function isOpposite({ before, after }: Hole, other: Hole): boolean {
  if (other.from === before || other.to === before || other.from === after || other.to === after) return true;
  return (before === NONE && other.before === NONE) || (after === NONE && other.after === NONE);
}

/**
 * A free translation leaves holes on both sides in the same place. An added clause leaves one with nothing opposite.
 * Gives the most by which a hole outweighs those opposite it, and the most doubt that two opposite holes share.
 */
function compareHoles(accounts: Both<Account>): { surplus: number; surplusSize: number; clash: number } {
  const most = { surplus: 0, surplusSize: 0, clash: 0 };
  for (let side = 0; side < 2; side++) {
    for (const hole of accounts[side].holes) {
      if (hole.weight < 0.5) continue;
      let weight = 0;
      let size = 0;
      for (const other of accounts[1 - side].holes) {
        if (!isOpposite(hole, other)) continue;
        weight += other.weight;
        size += other.size;
        most.clash = Math.max(most.clash, Math.min(hole.doubt, other.doubt));
      }
      most.surplus = Math.max(most.surplus, (hole.weight - weight) / Math.sqrt(1 + weight));
      most.surplusSize = Math.max(most.surplusSize, (hole.size - size) / Math.sqrt(20 + size));
    }
  }
  return most;
}

const root = (value: number): number => Math.sqrt(Math.max(0, value));
const apart = (a: number, b: number): number => Math.abs(a - b);
const differ = (a: number, b: number): number => Number(a > 0 !== b > 0);
const { min, max } = Math;

/**
 * What two stretches of text say for themselves. No feature names a word, so the weights carry across languages. `skew`
 * is how much longer than the seed led one to expect the source runs in these documents.
 */
export function evidenceOf(linked: LinkedRegion, spans: SpanPair, skew = 1): Features {
  const { bitext } = linked;
  const a = accountOf(linked, spans, 0);
  const b = accountOf(linked, spans, 1);
  const weight = a.weight + b.weight + 1;
  const words = a.words + b.words + 1;
  const size = (a.size + b.size) / 2;
  const spread = bitext.model.sharesScript ? LENGTH_SPREAD : 3 * LENGTH_SPREAD;
  const deviation = min(4, apart(a.size, skew * b.size) / Math.sqrt(2 * size + spread * size * size + 8));
  const { surplus, surplusSize, clash } = compareHoles([a, b]);
  // Reading numbers is dear, and only those without a link can disagree.
  const numbers =
    a.loneNumbers + b.loneNumbers > 0 &&
    compareNumbers(...both((side) => numbersIn(textOf(bitext.texts[side], spans[side]))));
  const loneNumbers = numbers ? min(a.loneNumbers + b.loneNumbers, numbers.onlySource + numbers.onlyTarget) : 0;
  const loneNames = root(min(4, a.loneNames + b.loneNames));
  const isOneScript = Number(bitext.model.sharesScript);
  const linkedShare = (a.linked + b.linked) / weight;
  const doubtShare = (a.doubt + b.doubt) / (a.known + b.known + 2);
  const worstDoubt = root(max(a.worstDoubt, b.worstDoubt));
  const worstClause = root(max(a.worstClause, b.worstClause));
  return {
    bias: 1,
    logLength: Math.log(words / 40),
    shortness: 6 / (words + 2),
    known: (a.known + b.known) / weight,
    linked: linkedShare,
    leastLinked: min(a.linked / (a.weight + 0.5), b.linked / (b.weight + 0.5)),
    linkedApart: apart(a.linked / (a.weight + 0.5), b.linked / (b.weight + 0.5)),
    proof: Math.log1p(min(a.linked, b.linked)),
    plainProof: Math.log1p(min(a.plain, b.plain)),
    unproven: Math.exp(-min(a.plain, b.plain)),
    labels: ((a.labels + b.labels) / weight) ** 2,
    copied: (a.copied + b.copied) / weight,
    doubtShare,
    doubt: root(a.doubt + b.doubt),
    doubtApart: apart(a.doubt, b.doubt) / root(a.doubt + b.doubt + 2),
    unlinkedApart: apart(a.weight - a.linked, b.weight - b.linked) / root(weight - a.linked - b.linked + 1),
    worstDoubt,
    bothDoubt: root(min(a.worstDoubt, b.worstDoubt)),
    worstRun: root(max(a.worstRun, b.worstRun)),
    bothRun: root(min(a.worstRun, b.worstRun)),
    worstClause,
    bothClause: root(min(a.worstClause, b.worstClause)),
    surplus: root(surplus),
    surplusSize: root(surplusSize),
    clash: root(clash),
    startDoubt: root(max(a.holes[0].doubt, b.holes[0].doubt)),
    endDoubt: root(max(a.holes.at(-1)!.doubt, b.holes.at(-1)!.doubt)),
    startApart: root(apart(a.holes[0].weight, b.holes[0].weight)),
    endApart: root(apart(a.holes.at(-1)!.weight, b.holes.at(-1)!.weight)),
    stopWords: (a.linkedStopWords + b.linkedStopWords + 1) / (a.stopWords + b.stopWords + 2),
    follows: (a.follows + b.follows) / words,
    jumps: (a.jumps + b.jumps) / (a.anchors + b.anchors + 4),
    deviation,
    squaredDeviation: deviation ** 2 / 4,
    wordsApart: min(3, apart(a.words * bitext.ratios.tokens, b.words) / Math.sqrt(words)),
    loneNames: isOneScript * loneNames,
    loneNamesAcrossScripts: (1 - isOneScript) * loneNames,
    swappedNames: Number(min(a.loneNames, b.loneNames) > 0),
    numbersMatched: root(min(3, a.linkedNumbers, b.linkedNumbers)),
    loneNumbers: root(min(3, loneNumbers)),
    commasApart: root(min(4, apart(a.commas, b.commas))),
    quotesDiffer: differ(a.quotes, b.quotes),
    bracketsDiffer: Number(a.brackets !== b.brackets),
    colonsDiffer: Number(a.colons !== b.colons),
    questionsDiffer: differ(a.questions, b.questions),
    stopsDiffer: differ(a.stops, b.stops),
    // A hole tells the more, the better the rest is linked: where the lexicon misses much, holes are everywhere.
    squaredDoubtShare: doubtShare ** 2,
    clearDoubt: linkedShare * worstDoubt,
    clearClause: linkedShare * worstClause,
    clearSurplus: linkedShare * root(surplusSize),
    clearNames: linkedShare * loneNames,
  };
}
