import type { Side } from '../../model/model.js';
import type { Span } from '../../records/document.js';
import type { Bitext } from '../bitext.js';

/** The text between two tags of a linearised page. */
export interface Chunk {
  text: string;
  sentences: Span;
  /** Nearly all of it is links, as in a menu or a table of contents. */
  isLinks: boolean;
}

const LINK_SHARE = 0.9;

/** A page's chunks, which are the paragraphs of its text, in the order of the `#` signs in its structure. */
export function chunksOf({ pair, texts, sizes }: Bitext, side: Side): Chunk[] {
  const page = side === 0 ? pair.source : pair.target;
  const { sentences, starts, bodyStart } = texts[side];
  const linked = new Uint8Array(page.text.length);
  for (const { type, start, end } of page.marks ?? []) if (type === 'link') linked.fill(1, start, end);
  let [offset, sentence] = [0, 0];
  const firstSentenceFrom = (at: number): number => {
    while (sentence < sizes[side] && starts[sentences[sentence]] < bodyStart + at) sentence++;
    return sentence;
  };
  return page.text.split('\n\n').map((text) => {
    const [start, end] = [offset, offset + text.length];
    offset = end + 2;
    const inLinks = linked.subarray(start, end).reduce((sum, bit) => sum + bit, 0);
    return {
      text,
      sentences: { start: firstSentenceFrom(start), end: firstSentenceFrom(end) },
      isLinks: inLinks >= LINK_SHARE * text.length,
    };
  });
}
