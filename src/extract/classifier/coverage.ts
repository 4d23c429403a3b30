import { otherSide, type Side } from '../../model/model.js';
import { holds, type SpanPair } from '../fragments/fragment.js';
import { CONTENT, NUMBER, SYMBOL } from '../fragments/words.js';
import { foundShare, isAnchor, type LinkedRegion } from './links.js';

/** A word whose partner the lexicon finds this often should have one. */
const RELIABLE = 0.7;
const CLAUSE_MARK = /[,;:()".!?]/;

/** How well one side of a pair is covered by its links to the other. */
export class Coverage {
  words = 0;
  size = 0;
  /** Sums of weights: of all words, of the linked ones, and of those of them that are no name, number or copy. */
  weight = 0;
  linked = 0;
  plain = 0;
  /** The same for names and numbers, linked or not, and for ordinary words copied to the other side. */
  labels = 0;
  copied = 0;
  /** What the lexicon could have linked, and the nats against a translation from what it did not. */
  known = 0;
  doubt = 0;
  /** The weight of the unlinked words that the lexicon knows well, and of those that match elsewhere in the other document. */
  missed = 0;
  displaced = 0;
  /** The worst clause, as punctuation parts them: its doubt less its links. */
  worstClause = 0;
  /** The unlinked weight before the first anchor, and after the last. */
  startGap = 0;
  endGap = 0;
  /** Names of which no word is linked; and countries, dates and spelt numbers. */
  loneNames = 0;
  loneMentions = 0;
  linkedNumbers = 0;
  loneNumbers = 0;
  commas = 0;
  /** The words after the last quotation mark, or -1 if there is none. */
  afterQuote = -1;
}

export function coverageOf(linked: LinkedRegion, spans: SpanPair, side: Side): Coverage {
  const coverage = new Coverage();
  const other = spans[otherSide(side)];
  const { start, end } = spans[side];
  const tokens = linked.tokens[side];
  const first = linked.region[side].start;
  let [clause, isAnchored] = [0, false];
  let name: 'none' | 'lone' | 'linked' = 'none';
  for (let at = start; at < end; at++) {
    const token = tokens[at - first];
    const { kind, weight, reliability, partner } = token;
    coverage.size += token.size;
    if (kind === SYMBOL) {
      const form = linked.words[side].form(at);
      if (!CLAUSE_MARK.test(form)) continue;
      if (form === ',' || form === ';') coverage.commas++;
      if (form === '"') coverage.afterQuote = 0;
      coverage.worstClause = Math.max(coverage.worstClause, clause);
      clause = 0;
      continue;
    }
    const isInside = partner !== undefined && holds(other, partner.at);
    const strength = isInside ? token.strength : 0;
    const lost = 1 - foundShare(strength);
    const doubt = token.doubt * lost;
    coverage.words++;
    if (coverage.afterQuote >= 0) coverage.afterQuote++;
    coverage.weight += weight;
    coverage.linked += weight * strength;
    coverage.known += weight * reliability;
    coverage.doubt += doubt;
    if (kind === NUMBER || token.isName || (isInside && partner.isName)) coverage.labels += weight;
    else if (isInside && token.isCopy) coverage.copied += weight;
    else coverage.plain += weight * strength;
    if (kind === NUMBER) coverage[isInside ? 'linkedNumbers' : 'loneNumbers']++;
    if (!isInside && reliability > RELIABLE) coverage.missed += weight;
    if (!isInside && weight >= 0.45) coverage.displaced += weight * token.bestMatch ** 2;
    clause += doubt + 0.3 * weight * lost - 2 * weight * strength;

    if (token.isName) name = name === 'linked' || strength > 0.2 ? 'linked' : 'lone';
    else if (kind === CONTENT || kind === NUMBER || weight > 0.2) {
      if (name === 'lone') coverage.loneNames++;
      name = 'none';
    }

    if (isInside && isAnchor(token)) [isAnchored, coverage.endGap] = [true, 0];
    else coverage.endGap += weight * lost;
    if (!isAnchored) coverage.startGap = coverage.endGap;
  }
  coverage.worstClause = Math.max(coverage.worstClause, clause);
  if (name === 'lone') coverage.loneNames++;
  for (const mention of linked.mentions[side])
    if (holds(spans[side], mention.start) && !tokens[mention.start - first].partner) coverage.loneMentions++;
  return coverage;
}
