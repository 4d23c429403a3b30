import { otherSide, type Side } from '../../model/model.js';
import { holds, type SpanPair } from '../fragments/fragment.js';
import { CONTENT, NUMBER, STOP_WORD, SYMBOL } from '../fragments/words.js';
import type { LinkedRegion, LinkedToken } from './links.js';

/** A link this strong, between words that say this much, shows where one side stands in the other. */
const ANCHOR = { strength: 0.35, weight: 0.45 };
export const NONE = -9;

/** A stretch between two anchors, or between an anchor and an edge. */
export interface Hole {
  /** The partners of the anchors on either side of it; an edge has `NONE`. */
  before: number;
  after: number;
  /** The places of those anchors themselves. */
  from: number;
  to: number;
  /** What its unlinked words say, and how strongly they speak against a translation. */
  weight: number;
  doubt: number;
  size: number;
}

/** How well one side of a pair is accounted for by the other. */
export class Account {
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
  /** The worst stretch: its doubt less its links; and the same without regard to what the lexicon knows. */
  worstDoubt = 0;
  worstRun = 0;
  /** The same for whole clauses, as punctuation parts them. */
  worstClause = 0;
  stopWords = 0;
  linkedStopWords = 0;
  /** Names of which no word is linked. */
  loneNames = 0;
  linkedNumbers = 0;
  loneNumbers = 0;
  anchors = 0;
  /** Anchors whose partner lies far from the last one's, and links that directly follow the last. */
  jumps = 0;
  follows = 0;
  readonly holes: Hole[] = [];
  /** Its punctuation. Commas include semicolons, and stops are all the marks that end a sentence. */
  commas = 0;
  quotes = 0;
  brackets = 0;
  colons = 0;
  questions = 0;
  stops = 0;
}

export function isAnchor({ strength, weight, partner }: LinkedToken): boolean {
  return partner !== undefined && strength >= ANCHOR.strength && Math.min(weight, partner.weight) >= ANCHOR.weight;
}

function holeAfter(before: number, from: number, to: number): Hole {
  return { before, after: NONE, from, to, weight: 0, doubt: 0, size: 0 };
}

/** Says whether the mark ends a clause. */
function countMark(account: Account, form: string): boolean {
  if (form === ',' || form === ';') account.commas++;
  else if (form === '.' || form === '!' || form === '?') account.stops++;
  else if (form === '"') account.quotes++;
  else if (form === '(') account.brackets++;
  else if (form === ':') account.colons++;
  else return /[,;:()".!?]/.test(form);
  if (form === '?') account.questions++;
  return true;
}

export function accountOf(linked: LinkedRegion, spans: SpanPair, side: Side): Account {
  const account = new Account();
  const other = spans[otherSide(side)];
  const { start, end } = spans[side];
  let hole = holeAfter(NONE, start - 1, end);
  let doubtRun = 0;
  let run = 0;
  let clause = 0;
  let lastPartner = -2;
  let name: 'none' | 'lone' | 'linked' = 'none';
  for (let at = start; at < end; at++) {
    const token = linked.tokens[side][at - linked.region[side].start];
    const { kind, weight, reliability, partner } = token;
    account.size += token.size;
    if (kind === SYMBOL) {
      if (!countMark(account, linked.words[side].form(at))) continue;
      account.worstClause = Math.max(account.worstClause, clause);
      clause = 0;
      continue;
    }
    const isInside = partner !== undefined && holds(other, partner.at);
    const strength = isInside ? token.strength : 0;
    const found = Math.min(1, 1.5 * strength);
    const doubt = token.doubt * (1 - found);
    const isLabel = kind === NUMBER || token.isName || (isInside && partner.isName);
    account.words++;
    account.weight += weight;
    account.linked += weight * strength;
    account.known += weight * reliability;
    account.doubt += doubt;
    if (isLabel) account.labels += weight;
    else if (isInside && token.isCopy) account.copied += weight;
    else account.plain += weight * strength;
    if (kind === NUMBER) account[isInside ? 'linkedNumbers' : 'loneNumbers']++;
    if (kind === STOP_WORD) {
      account.stopWords += reliability;
      account.linkedStopWords += reliability * found;
    }
    doubtRun = Math.max(0, doubtRun + doubt - 1.5 * weight * strength);
    run = Math.max(0, run + (0.2 + 0.8 * weight) * (1 - found) - 2 * weight * strength);
    clause += doubt + 0.3 * weight * (1 - found) - 2 * weight * strength;
    account.worstDoubt = Math.max(account.worstDoubt, doubtRun);
    account.worstRun = Math.max(account.worstRun, run);

    if (token.isName) name = name === 'linked' || strength > 0.2 ? 'linked' : 'lone';
    else if (kind === CONTENT || kind === NUMBER || weight > 0.2) {
      if (name === 'lone') account.loneNames++;
      name = 'none';
    }
    if (isInside && partner.at === lastPartner + 1) account.follows++;
    lastPartner = isInside ? partner.at : -2;

    if (isInside && isAnchor(token)) {
      account.anchors++;
      const expected = (hole.before === NONE ? other.start - 1 : hole.before) + token.at - hole.from;
      if (Math.abs(partner.at - expected) > 4) account.jumps++;
      hole.after = partner.at;
      hole.to = at;
      account.holes.push(hole);
      hole = holeAfter(partner.at, at, end);
    } else {
      hole.weight += weight * (1 - found);
      hole.doubt += doubt;
      hole.size += token.size * (1 - found);
    }
  }
  account.worstClause = Math.max(account.worstClause, clause);
  if (name === 'lone') account.loneNames++;
  account.holes.push(hole);
  return account;
}
