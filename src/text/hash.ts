import { codeAt } from './code-at.js';

/** A well-mixed, non-zero 30-bit hash of `text[start, end)`. Model files store these, so it must never change. */
export function hashText(text: string, salt = 0, start = 0, end = text.length): number {
  let hash = 0x811c9dc5 ^ Math.imul(salt, 0x9e3779b1);
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ codeAt(text, i), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 2 || 1;
}

/** Writes two 32-bit hashes of `text[start, end)` to `out[at]` and after it. Together they stand for the text itself. */
export function hashTwice(text: string, start: number, end: number, out: Int32Array, at: number): void {
  let first = 0x811c9dc5 | 0;
  let second = 0;
  for (let i = start; i < end; i++) {
    const code = codeAt(text, i);
    first = Math.imul(first ^ code, 0x01000193);
    second = Math.imul(((second << 5) | (second >>> 27)) + code, 0x9e3779b1);
  }
  out[at] = first;
  out[at + 1] = second;
}
