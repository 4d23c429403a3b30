import type { Mark } from '../../records/document.js';

/** Builds plain text from markup: white space collapsed, a blank line between paragraphs, marks at their offsets. */
export class TextBuilder {
  text = '';
  readonly marks: Mark[] = [];
  #gap: '' | ' ' | '\n\n' = '';

  /** Returns true if the text began a new paragraph. */
  write(piece: string): boolean {
    const words = piece.trim().replace(/[ \t\r\n\f]{2,}|[\t\r\n\f\u2028\u2029]/g, ' ');
    // A no-break space at an edge is kept as a space, so that a paragraph never starts or ends with one.
    if (piece !== '' && piece[0] !== words[0]) this.#gap ||= ' ';
    if (words === '') return false;
    const begins = this.text === '' || this.#gap === '\n\n';
    this.text += this.text === '' ? words : this.#gap + words;
    this.#gap = piece.at(-1) === words.at(-1) ? '' : ' ';
    while (this.#waiting.length > 0) this.#waiting.pop()!.start = this.text.length - words.length;
    return begins;
  }

  endParagraph(): void {
    this.#gap = '\n\n';
  }

  /** Open marks that no text has reached yet. */
  readonly #waiting: Mark[] = [];

  openMark(type: Mark['type'], target?: string): Mark {
    const mark: Mark = target === undefined ? { type, start: -1, end: -1 } : { type, start: -1, end: -1, target };
    this.#waiting.push(mark);
    return mark;
  }

  closeMark(mark: Mark): void {
    if (mark.start < 0) this.#waiting.splice(this.#waiting.lastIndexOf(mark), 1);
    else this.marks.push({ ...mark, end: this.text.length });
  }
}
