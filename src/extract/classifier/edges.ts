import { clamp } from '../../model/arrays/numeric.js';
import type { Side } from '../../model/model.js';
import type { Span } from '../../records/document.js';
import type { Edge } from '../fragments/best/edge-options.js';
import { NUMBER, STOP_WORD, SYMBOL, type Words } from '../fragments/words.js';
import type { LinkedRegion } from './links.js';

/** Marks that join two parts of a word or a number when no space stands beside them. */
const JOINER = /^[-'./:&,]$/;
/** The nats by which a word makes a full stop after it less likely, from which on it wants more words: "the", "of". */
const DANGLING = -1.3;
/** Those by which two words are likelier at the start of a sentence, from which on they open a phrase: "in the", "he said". */
const OPENING = 0.4;
/** Below this they hang on the phrase before: "of the". */
const ATTACHED = -2;
/** Those by which a full stop is likelier after some words, from which on they are a whole phrase. */
const CLOSING = 0.3;
/** Those by which it makes the next word likelier, from which on the two are one phrase: "sin embargo". */
const SET_PHRASE = 5;
/** The least quality of an edge that is plainly between two phrases. */
export const PHRASE_BOUNDARY = 0.5;
const CLAUSE_END = /^[,.;:!?)]/;

function isInsideWord(words: Words, token: number, edge: Edge): boolean {
  const [next, beyond] = [token + edge, token + 2 * edge];
  if (words.sentenceOf[next] !== words.sentenceOf[token] || !words.isAttached(Math.max(token, next))) return false;
  if (words.classes[next] !== SYMBOL) return words.classes[next] === NUMBER || words.classes[token] === NUMBER;
  return (
    JOINER.test(words.form(next)) &&
    words.sentenceOf[beyond] === words.sentenceOf[token] &&
    words.classes[beyond] !== SYMBOL &&
    words.isAttached(Math.max(next, beyond)) &&
    // A script without spaces has none beside its commas either.
    [token, beyond].every((at) => words.classes[at] === NUMBER || words.isLowerCase(at) || words.isCapitalised(at))
  );
}

/** Whether a word asks for more after it, as "the", "of" and "next" do. With no language model, any stop word does. */
function wantsMore(words: Words, token: number): boolean {
  const closing = words.closing(token + 1);
  return closing < DANGLING || (words.classes[token] === STOP_WORD && closing <= 0);
}

/** Whether a cut before a word plainly falls inside a phrase: "the | bridge", "bridge | of". */
function splitsPhrase(words: Words, token: number, edge: Edge): boolean {
  const isGrammar = words.classes[token] === STOP_WORD;
  if (isGrammar && words.opening(token) < ATTACHED) return true;
  if (!isGrammar && words.cohesion(token) > SET_PHRASE) return true;
  return (
    wantsMore(words, token - 1) && (edge > 0 || (!isGrammar && words.isLowerCase(token) && words.opening(token) <= 0))
  );
}

/** Whether a phrase plainly begins at a word (`edge` -1), or ends before it, though no punctuation shows that. */
function partsPhrases(words: Words, token: number, edge: Edge): boolean {
  const isGrammar = words.classes[token] === STOP_WORD;
  if (!words.hasLanguageModel) return isGrammar;
  if (edge < 0) return words.opening(token) > OPENING;
  return words.closing(token) > CLOSING && (isGrammar || words.opening(token) > OPENING);
}

/**
 * How well a fragment may begin or end at a word: 1 at punctuation, less between two phrases, least where nothing shows one, and `undefined` where it
 * would split a word, a name or a phrase.
 */
export function edgeQuality(linked: LinkedRegion, side: Side, token: number, edge: Edge): number | undefined {
  const words = linked.words[side];
  const { classes } = words;
  const next = token + edge;
  if (classes[token] === SYMBOL || isInsideWord(words, token, edge)) return undefined;
  if (words.sentenceOf[next] !== words.sentenceOf[token]) return 1;
  if (classes[next] === SYMBOL) {
    // A mark that opens something, such as a quotation, does not close the phrase before it.
    const opensMore = edge > 0 && !CLAUSE_END.test(words.form(next)) && !words.isAttached(next);
    return opensMore && wantsMore(words, token) ? undefined : 1;
  }
  const [before, after] = edge > 0 ? [token, next] : [next, token];
  const isName = (at: number): boolean => linked.tokens[side][at - linked.region[side].start]?.isName ?? false;
  const splitsName = (isName(before) || isName(after)) && words.isCapitalised(before) && words.isCapitalised(after);
  const splitsCount = classes[before] === NUMBER && classes[after] !== STOP_WORD && words.form(before).length < 4;
  if (splitsName || splitsCount || splitsPhrase(words, after, edge)) return undefined;
  const ease = 0.1 * clamp(edge > 0 ? words.closing(after) : words.opening(after), -2, 2);
  return ease + (partsPhrases(words, after, edge) ? PHRASE_BOUNDARY : 0);
}

/** Whether every bracket that opens in a stretch closes in it, and the reverse. */
export function isBalanced(words: Words, { start, end }: Span): boolean {
  let depth = 0;
  for (let at = start; at < end && depth >= 0; at++) {
    const form = words.form(at);
    depth += Number(form === '(' || form === '[') - Number(form === ')' || form === ']');
  }
  return depth === 0;
}
