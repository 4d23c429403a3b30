import { textOf } from '../../model/compare/analyze.js';
import { both } from '../../model/model.js';
import { compareNumbers, numbersIn } from '../../text/numbers.js';
import type { SpanPair } from '../fragments/fragment.js';
import { additionOdds, lengthCost } from './addition.js';
import { coverageOf } from './coverage.js';
import type { LinkedRegion } from './links.js';

export type Features = Record<string, number>;

const root = (value: number): number => Math.sqrt(Math.max(0, value));
const apart = (a: number, b: number): number => Math.abs(a - b);
const { min, max } = Math;

/** What two stretches of text say for themselves. No feature names a word, so the weights carry across languages. */
export function evidenceOf(linked: LinkedRegion, spans: SpanPair): Features {
  const { bitext, words } = linked;
  const a = coverageOf(linked, spans, 0);
  const b = coverageOf(linked, spans, 1);
  const weight = a.weight + b.weight + 1;
  const length = a.words + b.words + 1;
  const additions = both((side) => additionOdds(linked, spans, side, [a.size, b.size]));
  // Reading numbers is dear, and only those without a link can disagree.
  const numbers =
    a.loneNumbers + b.loneNumbers > 0 &&
    compareNumbers(...both((side) => numbersIn(textOf(bitext.texts[side], spans[side]))));
  const loneNumbers = numbers ? min(a.loneNumbers + b.loneNumbers, numbers.onlySource + numbers.onlyTarget) : 0;
  const linkedShare = (a.linked + b.linked) / weight;
  const joins = both((side) => words[side].sentenceOf[spans[side].end - 1] - words[side].sentenceOf[spans[side].start]);
  return {
    bias: 1,
    known: (a.known + b.known) / weight,
    linked: linkedShare,
    proof: Math.log1p(min(a.linked, b.linked)),
    unproven: Math.exp(-min(a.plain, b.plain)),
    labels: ((a.labels + b.labels) / weight) ** 2,
    copied: (a.copied + b.copied) / weight,
    follows: (a.follows + b.follows) / length,
    addition: min(6, max(...additions)),
    lengthsApart: min(3, root(lengthCost(a.size, b.size))),
    wordsApart: min(3, apart(a.words * bitext.ratios.tokens, b.words) / Math.sqrt(length)),
    doubt: root(a.doubt + b.doubt),
    doubtShare: ((a.doubt + b.doubt) / (a.known + b.known + 2)) ** 2,
    doubtApart: apart(a.doubt, b.doubt) / root(a.doubt + b.doubt + 2),
    unlinkedApart: apart(a.weight - a.linked, b.weight - b.linked) / root(weight - a.linked - b.linked + 1),
    missed: root(a.missed + b.missed),
    displaced: root(max(a.displaced, b.displaced)),
    // A gap tells the more, the better the rest is linked: where the lexicon misses much, gaps are everywhere.
    worstSpan: linkedShare * root(max(a.worstSpan, b.worstSpan)),
    worstClause: linkedShare * root(max(a.worstClause, b.worstClause)),
    startsApart: root(apart(a.startGap, b.startGap)),
    endsApart: root(apart(a.endGap, b.endGap)),
    loneNames: root(min(4, a.loneNames + b.loneNames)) * (bitext.model.sharesScript ? 1 : 0.5),
    loneMentions: root(a.loneMentions + b.loneMentions),
    loneNumbers: root(min(3, loneNumbers)),
    numbersMatched: root(min(3, a.linkedNumbers, b.linkedNumbers)),
    commasApart: root(min(4, apart(a.commas, b.commas))),
    merged: Number(joins[0] + joins[1] > 0),
    acrossScripts: Number(!bitext.model.sharesScript),
    selfTaught: Number(bitext.model.isSelfTaught),
    // There nearly every link was learnt from pairs like this one, and none from spelling.
    selfTaughtAcrossScripts: Number(bitext.model.isSelfTaught && !bitext.model.sharesScript),
  };
}
