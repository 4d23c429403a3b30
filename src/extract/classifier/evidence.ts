import { textOf } from '../../model/compare/analyze.js';
import { both } from '../../model/model.js';
import { compareNumbers, numbersIn } from '../../text/numbers.js';
import type { SpanPair } from '../fragments/fragment.js';
import { additionOdds, lengthCost } from './addition.js';
import { type Coverage, coverageOf } from './coverage.js';
import { compareGaps } from './gaps.js';
import type { LinkedRegion } from './links.js';

export type Features = Record<string, number>;

const root = (value: number): number => Math.sqrt(Math.max(0, value));
const apart = (a: number, b: number): number => Math.abs(a - b);
const { min, max } = Math;

/** A few words after a quotation, as in "she said". */
const isAttributed = ({ afterQuote }: Coverage): number => Number(afterQuote > 0 && afterQuote <= 6);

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
  const proof = Math.log1p(min(a.linked, b.linked));
  const gaps = compareGaps(linked, spans);
  const acrossScripts = Number(!bitext.model.sharesScript);
  const selfTaught = Number(bitext.model.isSelfTaught);
  return {
    bias: 1,
    known: (a.known + b.known) / weight,
    linked: linkedShare,
    proof,
    unproven: Math.exp(-min(a.plain, b.plain)),
    labels: ((a.labels + b.labels) / weight) ** 2,
    copied: (a.copied + b.copied) / weight,
    addition: min(6, max(...additions)),
    lengthsApart: min(3, root(lengthCost(a.size, b.size))),
    wordsApart: min(3, apart(a.words * bitext.ratios.tokens, b.words) / Math.sqrt(length)),
    doubtShare: ((a.doubt + b.doubt) / (a.known + b.known + 2)) ** 2,
    doubtApart: apart(a.doubt, b.doubt) / root(a.doubt + b.doubt + 2),
    unlinkedApart: apart(a.weight - a.linked, b.weight - b.linked) / root(weight - a.linked - b.linked + 1),
    missed: root(a.missed + b.missed),
    displaced: root(max(a.displaced, b.displaced)),
    // A gap tells the more, the better the rest is linked: where the lexicon misses much, gaps are everywhere.
    oneSidedGap: proof * linkedShare * root(gaps.oneSided),
    facingGaps: root(gaps.facing),
    worstClause: linkedShare * root(max(a.worstClause, b.worstClause)),
    startsApart: root(apart(a.startGap, b.startGap)),
    endsApart: root(apart(a.endGap, b.endGap)),
    loneNames: root(min(4, a.loneNames + b.loneNames)) * (bitext.model.sharesScript ? 1 : 0.5),
    loneMentions: root(a.loneMentions + b.loneMentions),
    loneNumbers: root(min(3, loneNumbers)),
    // Few number words are known there, and fewer of the ways to inflect a figure.
    loneNumbersAcrossScripts: root(min(3, loneNumbers)) * acrossScripts,
    numbersMatched: root(min(3, a.linkedNumbers, b.linkedNumbers)),
    commasApart: root(min(4, apart(a.commas, b.commas))),
    quoted: Number(min(a.afterQuote, b.afterQuote) >= 0),
    attributionApart: apart(isAttributed(a), isAttributed(b)),
    merged: Number(joins[0] + joins[1] > 0),
    acrossScripts,
    selfTaught,
    // There nearly every link was learnt from pairs like this one, and none from spelling.
    selfTaughtAcrossScripts: selfTaught * acrossScripts,
  };
}
