import { IntMap } from '../model/arrays/int-map.js';
import { withRoom } from '../model/arrays/numeric.js';
import type { AnalyzedText } from '../model/compare/analyze.js';
import { informationIn, SURE_PROBABILITY } from '../model/compare/comparison.js';
import type { Both, Model } from '../model/model.js';
import type { DocumentPair } from '../records/pairs.js';
import { ChainEnds, lowestBit } from './chain-ends.js';
import { areStrangers } from './partnership.js';

/** Commoner words, and less likely translations, match everywhere. */
const LEAST_INFORMATION = 1.8;
const LEAST_PROBABILITY = 0.05;
/** A chain may step this many tokens, on either side, and pays in nats for each that it skips. */
const REACH = 8;
const SKIP_COST = 0.25;
/** No one word, such as a name, is enough. */
const MOST_GAIN = 3;
const SAME_SOUND = 0.6;
const LONGEST_POSTINGS = 50;
/** The chain that strangers need. Two names and a noun, which any two reports of one event share, come to less. */
const LEAST_CHAIN = 8;
/** Where the lexicon would find fewer of the telling words' partners than this, it is asked for less in step. */
const WELL_KNOWN = 0.5;
/** A text of a sentence or two is cheap to search, and too short for a chain. */
const SHORT_TOKENS = 60;

/** Keeps its working arrays from one pair of texts to the next. */
class Looker {
  /** The target's telling tokens, chained by stem and by sound: token `n` has the entries 2n and 2n + 1. */
  private readonly last = new IntMap(2000);
  private before = new Int32Array(0);
  /** For each target token: what it can gain, and the best chain that ends there. */
  private gains = new Float64Array(0);
  private scores = new Float64Array(0);
  private readonly ends = new ChainEnds();

  hasChain([source, target]: Both<AnalyzedText>): boolean {
    const enough = LEAST_CHAIN * Math.min(1, this.index(target) / WELL_KNOWN);
    const { table, rows, tokens, sentences } = source;
    const { ints, floats } = table;
    const information = informationIn(source);
    let best = 0;
    for (let token = 0, sentence = 0; token < tokens.length && best < enough; token++) {
      if (token === sentences[sentence + 1]) sentence++;
      const row = rows[tokens[token]];
      const gain = Math.min(MOST_GAIN, information[tokens[token]]);
      if (gain < LEAST_INFORMATION || table.kind(row) === 'symbol') continue;
      const earliest = Math.max(sentences[sentence], token - REACH);
      this.ends.forgetBefore(earliest);
      for (let at = table.translationsStart(row); at < table.translationsEnd(row); at += 2) {
        if (floats[at + 1] < LEAST_PROBABILITY) break;
        const strength = Math.sqrt(Math.min(1, floats[at + 1] / SURE_PROBABILITY));
        best = Math.max(best, this.extend(ints[at], token, earliest, gain, strength));
      }
      best = Math.max(best, this.extend(table.stem(row), token, earliest, gain, 1));
      if (table.sound(row) !== 0)
        best = Math.max(best, this.extend(table.sound(row), token, earliest, gain, SAME_SOUND));
    }
    return best >= enough;
  }

  /** Returns the share of the telling tokens whose partners the lexicon would find. */
  private index(text: AnalyzedText): number {
    const { table, rows, tokens } = text;
    const { last } = this;
    const before = (this.before = withRoom(this.before, 2 * tokens.length));
    this.gains = withRoom(this.gains, tokens.length);
    this.scores = withRoom(this.scores, tokens.length);
    this.ends.open(tokens.length);
    const information = informationIn(text);
    last.clear();
    let [known, all] = [0, 1];
    for (let token = 0; token < tokens.length; token++) {
      const row = rows[tokens[token]];
      if ((this.gains[token] = information[tokens[token]]) < LEAST_INFORMATION) continue;
      before[2 * token] = last.swap(table.stem(row), 2 * token);
      if (table.sound(row) !== 0) before[2 * token + 1] = last.swap(table.sound(row), 2 * token + 1);
      known += table.reliability(row);
      all++;
    }
    return known / all;
  }

  /** Lengthens the chains near each target token that has the key, and returns the best. */
  private extend(key: number, token: number, earliest: number, gain: number, strength: number): number {
    const { scores, ends, before, gains } = this;
    const lastSources = ends.sources;
    let best = 0;
    for (let entry = this.last.get(key), left = LONGEST_POSTINGS; entry >= 0 && left-- > 0; entry = before[entry]) {
      const partner = entry >> 1;
      let score = 0;
      for (let bits = ends.around(partner, REACH); bits !== 0; bits &= bits - 1) {
        const near = partner - REACH + lowestBit(bits);
        const from = lastSources[near];
        if (from === token) continue;
        score = Math.max(score, scores[near] - SKIP_COST * (Math.max(token - from, Math.abs(partner - near)) - 1));
      }
      score += strength * Math.min(gain, gains[partner]);
      if (lastSources[partner] >= earliest && scores[partner] > score) continue;
      scores[partner] = score;
      ends.add(token, partner);
      if (score > best) best = score;
    }
    return best;
  }
}

/**
 * Whether two documents are worth searching. Strangers need a run of
 * telling words that match and stand close together in both. It reads only each word's likeliest translations, at a tenth
 * of the cost of the search, and on real news it turns away over half of the pairs.
 */
export function passesFirstLook(model: Model, pair: DocumentPair, texts: Both<AnalyzedText>): boolean {
  const isShort = texts.some(({ tokens }) => tokens.length < SHORT_TOKENS);
  return isShort || !areStrangers(pair) || model.workspace.of(Looker).hasChain(texts);
}
