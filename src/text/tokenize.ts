import type { Span } from '../records/document.js';
import { ATTACHED, classOf, DIGIT, LETTER, SPACE, SYMBOL, UNSPACED } from './characters.js';
import { foldHan } from './han.js';
import { normalize } from './normalize.js';
import { isAsciiLetter } from './western.js';

export type TokenKind = 'word' | 'number' | 'symbol';

export interface Token extends Span {
  /** The normalised text. */
  form: string;
  kind: TokenKind;
}

type Emit = (start: number, end: number) => void;

/** `Intl.Segmenter` is quadratic on Node 20, so it is fed pieces no longer than this. */
const SEGMENTER_PIECE = 200;
const NUMBER_SEPARATORS = '.,٫٬';
const BLANK = 32;
let segmenter: Intl.Segmenter | undefined;

function segmentUnspaced(text: string, start: number, end: number, emit: Emit): void {
  segmenter ??= new Intl.Segmenter('zh', { granularity: 'word' });
  while (start < end) {
    const stop = Math.min(end, start + SEGMENTER_PIECE);
    const lengths = Array.from(segmenter.segment(foldHan(text.slice(start, stop))), ({ segment }) => segment.length);
    // The piece may have cut its last word, which then starts the next piece.
    if (stop < end && lengths.length > 1) lengths.pop();
    for (const length of lengths) emit(start, (start += length));
  }
}

function endOfRun(text: string, at: number, end: number, kind: number): number {
  while (at < end) {
    const code = text.codePointAt(at)!;
    const next = classOf(code);
    const continues =
      next === ATTACHED ||
      (next === kind && kind !== SYMBOL) ||
      (kind === DIGIT &&
        at + 1 < end &&
        NUMBER_SEPARATORS.includes(text[at]) &&
        classOf(text.charCodeAt(at + 1)) === DIGIT);
    if (!continues) break;
    at += code > 0xffff ? 2 : 1;
  }
  return at;
}

/** Reports the place of each word, number and symbol of `text[start, end)`, in one pass. */
export function scanTokens(text: string, start: number, end: number, emit: Emit): void {
  let at = start;
  while (at < end) {
    const code = text.codePointAt(at)!;
    const kind = classOf(code);
    const from = at;
    at += code > 0xffff ? 2 : 1;
    if (kind === SPACE || kind === ATTACHED) continue;
    if (kind === LETTER) while (at < end && isAsciiLetter(text.charCodeAt(at))) at++;
    if (at < end && text.charCodeAt(at) !== BLANK) at = endOfRun(text, at, end, kind);
    if (kind === UNSPACED) segmentUnspaced(text, from, at, emit);
    else emit(from, at);
  }
}

export function kindOf(token: string): TokenKind {
  const first = classOf(token.codePointAt(0) ?? 0);
  if (first === DIGIT) return 'number';
  return first === LETTER || first === UNSPACED ? 'word' : 'symbol';
}

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  scanTokens(text, 0, text.length, (start, end) => {
    const raw = text.slice(start, end);
    tokens.push({ start, end, form: normalize(raw), kind: kindOf(raw) });
  });
  return tokens;
}
