import { splitSentences } from '../../text/sentences.js';

/** Stands for what cannot be given as text: a formula, a picture, an unknown template. */
export const HOLE = '\ufffc';

/** A sentence with a hole would teach a translator to invent words, so it is left out; a hole in brackets costs only those. */
export function withoutHoles(line: string, lang: string): string {
  if (!line.includes(HOLE)) return line;
  const mended = line
    .replace(/ ?[(（][^()（）]{0,400}[)）]/g, (aside) => (aside.includes(HOLE) ? '' : aside))
    // Hard after a stop, with no word of its own sentence behind it, it is a note.
    .replace(/(?<=[.。!?]["”»]?)\ufffc+(?=$| +[^\p{Ll}\s])/gu, '');
  const sentences = splitSentences(mended, lang).map(({ start, end }) => mended.slice(start, end));
  return sentences.filter((sentence) => !sentence.includes(HOLE)).join(' ');
}
