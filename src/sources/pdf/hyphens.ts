import { RIGHT_TO_LEFT } from './pieces.js';

const WORD = /[\p{L}\p{M}]+(?:[-‐][\p{L}\p{M}]+)*/gu;
const BREAK = /(?<![\p{L}\p{M}])([\p{L}\p{M}]+)[-‐]\n([\p{L}\p{M}]+)/gu;
/** The hyphen of "Ein- und Ausfuhr" or "pre- and post-war" stands for a word. */
const CONJUNCTION = /^(?:und|oder|bzw|and|or|och|og|eller)$/;
/** These mostly keep their hyphen. */
const PREFIX = /^(?:well|self|non|full|half|anti|vice|sous|semi)$/i;
const UNSPACED = String.raw`[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\u3000-\u303f\uff00-\uffef]`;
const NO_SPACE = new RegExp(String.raw`\u00ad\n?|(?<=${UNSPACED})\n(?=${UNSPACED})|(?<=\S[-‐/–])\n`, 'gu');

/**
 * Joins the lines of paragraphs. Whether a hyphen at a line's end belongs to its word is learnt from the document: from
 * the same word elsewhere in it, or else from whether its other line-end hyphens were the typesetter's.
 */
export function joinLines(paragraphs: string[]): string[] {
  const words = new Set<string>();
  for (const paragraph of paragraphs)
    for (const [word] of paragraph.replace(BREAK, ' ').toLowerCase().matchAll(WORD)) {
      const parts = word.split(/[-‐]/);
      parts.forEach((part, at) => words.add(part).add(`${parts[at - 1]}-${part}`));
    }
  const isSoft = (head: string, tail: string): boolean | undefined => {
    const [first, second] = [head.toLowerCase(), tail.toLowerCase()];
    if (RIGHT_TO_LEFT.test(head) || words.has(`${first}-${second}`) || (/\p{Ll}$/u.test(head) && /^\p{Lu}/u.test(tail)))
      return false;
    if (words.has(first + second)) return true;
    return first.length > 2 && second.length > 2 && words.has(first) && words.has(second) ? false : undefined;
  };
  const known = paragraphs.flatMap((paragraph) =>
    [...paragraph.matchAll(BREAK)].map(([, head, tail]) => isSoft(head, tail)),
  );
  // A word processor that does not hyphenate breaks lines only at the hyphens that words have.
  const isHyphenated = known.includes(true) || known.filter((soft) => soft === false).length <= known.length / 3;
  return paragraphs.map((paragraph) =>
    paragraph
      .replace(BREAK, (found, head: string, tail: string, at: number) => {
        // A word that has a hyphen already, as in "cost-of-living", is broken between its words.
        const isChain = /[-‐]/.test(paragraph.charAt(at - 1) + paragraph.charAt(at + found.length));
        const soft =
          isSoft(head, tail) ??
          ((isChain && [head, tail].every((part) => words.has(part.toLowerCase()))) || PREFIX.test(head)
            ? false
            : undefined);
        return head + (!soft && CONJUNCTION.test(tail) ? '- ' : (soft ?? isHyphenated) ? '' : '-') + tail;
      })
      .replace(NO_SPACE, '')
      .replace(/\s+/g, ' ')
      .trim(),
  );
}
