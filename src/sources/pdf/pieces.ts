import { superscript } from '../markup/superscripts.js';

/** A run of text, placed on the upright page: y grows downwards. */
export interface Item {
  text: string;
  left: number;
  right: number;
  baseline: number;
  size: number;
  font: string;
  /** Whether a space stands before it, where more than the gap tells. */
  isSpaced?: boolean;
}

/** Items that stand together on one baseline: a line of one column, or of one cell. */
export interface Piece extends Item {
  /** It has more than one font, so `font` says nothing about it. */
  isMixed?: boolean;
}

/** In ems. A wider gap may be a gutter. */
export const WIDEST_SPACE = 0.9;
export const NARROWEST_SPACE = 0.15;
const WIDEST_INDENT = 5;
export const BULLET = /^(?:[•◦▪■□●○‣⁃∙·*–—\ue000-\uf8ff-]|o(?= ))\s*/;
export const LIST_NUMBER = /^(?:\(?(?:\d{1,3}|[a-z]|[ivx]{1,5})[.)]|\d{1,2}(?:\.\d{1,2})+\.?)(?:\s+|$)/;
export const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

function gapBetween(piece: Piece, item: Item): number {
  return RIGHT_TO_LEFT.test(piece.text + item.text) && item.left < piece.left
    ? piece.left - item.right
    : item.left - piece.right;
}

function continues(piece: Piece, item: Item): boolean {
  const size = Math.max(piece.size, item.size);
  if (Math.abs(item.baseline - piece.baseline) > 0.55 * size) return false;
  const isMarker = piece.text.length < 9 && `${piece.text} `.replace(BULLET, '').replace(LIST_NUMBER, '').trim() === '';
  const gap = gapBetween(piece, item);
  return gap > -size && gap < (isMarker ? WIDEST_INDENT : WIDEST_SPACE) * size;
}

export function append(piece: Piece, item: Item): void {
  const isRaised = item.size < 0.85 * piece.size && piece.baseline - item.baseline > 0.15 * piece.size;
  // A footnote begins with its own raised number.
  if (piece.size < 0.85 * item.size && /^[\d*†‡ ]{1,4}$/.test(piece.text))
    return void Object.assign(piece, item, { left: piece.left, text: `• ${item.text}` });
  const text = isRaised ? superscript(piece.text, item.text) : item.text;
  const space = (item.isSpaced ?? gapBetween(piece, item) > NARROWEST_SPACE * piece.size) && text !== '' ? ' ' : '';
  if (piece.text.length < 3 && item.text.length > 3)
    Object.assign(piece, { size: item.size, font: item.font, baseline: item.baseline });
  piece.text += space + text;
  piece.isMixed ||= piece.font !== item.font;
  piece.left = Math.min(piece.left, item.left);
  piece.right = Math.max(piece.right, item.right);
}

/** Joins items in the order they were drawn. Text drawn twice over, to look bold, is kept once. */
export function piecesOf(items: Item[]): Piece[] {
  const pieces: Piece[] = [];
  let last: Item | undefined;
  for (const item of items) {
    if (
      last?.text === item.text &&
      Math.abs(last.left - item.left) + Math.abs(last.baseline - item.baseline) < 0.1 * item.size
    )
      continue;
    const piece = pieces.at(-1);
    if (piece && continues(piece, item)) append(piece, item);
    else pieces.push({ ...item, isSpaced: undefined });
    last = item;
  }
  return pieces;
}
