import { readFile } from 'node:fs/promises';
import { init, type WrappedPdfiumModule as Pdfium } from '@embedpdf/pdfium';
import { InputError } from '../../records/errors.js';
import { limits } from '../limits.js';

type Matrix = number[];
/** Left, bottom, right and top, with y growing upwards. */
export type Box = number[];

/** A drawn sign with the letters that it stands for, or several signs that the file gives one text. */
export interface Glyph {
  text: string;
  x: number;
  y: number;
  box: Box;
  /** The direction of its baseline, in degrees. */
  turn: number;
  size: number;
  font: string;
  /** Its box holds only its ink. */
  isTight?: boolean;
  /** PDFium takes the gap before it for a space. */
  seemsSpaced?: boolean;
}

type Char = Pick<Glyph, 'text' | 'x' | 'y' | 'box' | 'seemsSpaced'>;

export interface DrawnPage {
  glyphs: Glyph[];
  box: Box;
}

const [TEXT_OBJECT, FORM_OBJECT] = [1, 5];
const PASSWORD_ERRORS = [4, 5];
const SCRATCH_BYTES = 1 << 16;
const RIGHT_TO_LEFT_LETTERS = /^[\u0590-\u08ff]+$/;
const UTF_16 = new TextDecoder('utf-16be');

const heapOf = ({ pdfium }: Pdfium): Uint8Array => (pdfium as unknown as { HEAPU8: Uint8Array }).HEAPU8;

const applied = ([a, b, c, d, e, f]: Matrix, x: number, y: number): number[] => [a * x + c * y + e, b * x + d * y + f];

function product([a, b, c, d, e, f]: Matrix, outer: Matrix): Matrix {
  const linear = [...outer.slice(0, 4), 0, 0];
  return [...applied(linear, a, b), ...applied(linear, c, d), ...applied(outer, e, f)];
}

function around(...boxes: Box[]): Box {
  const [xs, ys] = [0, 1].map((axis) => boxes.flatMap((box) => [box[axis], box[axis + 2]]));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** Reads pages through PDFium's C interface, whose answers come in `scratch`. */
class PageReader {
  readonly #scratch: number;

  constructor(readonly pdfium: Pdfium) {
    this.#scratch = pdfium.pdfium.wasmExports.malloc(SCRATCH_BYTES);
  }

  read(page: number): DrawnPage {
    const glyphsOf = this.#glyphsByObject(page);
    const glyphs: Glyph[] = [];
    let open: { mark: number; glyph: Glyph } | undefined;
    for (const [object, outer] of this.#textObjects(page)) {
      const placed = this.#placed(object, outer);
      const { mark, text } = this.#actualText(object) ?? {};
      const own = glyphsOf.get(object);
      if (mark && mark === open?.mark) {
        if (Math.abs(placed.y - open.glyph.y) < placed.size) open.glyph.box = around(open.glyph.box, placed.box);
      } else if (mark) glyphs.push((open = { mark, glyph: { ...placed, text: text!, isTight: true } }).glyph);
      else {
        // PDFium passes over a space that is drawn alone, or that follows one of its own making.
        const isBlank = placed.box[0] === placed.box[2] || placed.box[1] === placed.box[3];
        const { x, y, size } = placed;
        if (own ? own.every((glyph) => Math.hypot(glyph.x - x, glyph.y - y) > 0.1 * size) : isBlank)
          glyphs.push({ ...placed, box: [x, y, x + 0.1 * size, y] });
        for (const glyph of own ?? []) glyphs.push({ ...placed, ...glyph });
      }
    }
    this.pdfium.FPDF_GetPageBoundingBox(page, this.#scratch);
    return { glyphs, box: around(this.#numbers(4)) };
  }

  #numbers(count: number, type: 'float' | 'double' = 'float'): number[] {
    const numbers: number[] = [];
    for (let at = 0; at < count; at++)
      numbers.push(this.pdfium.pdfium.getValue(this.#scratch + at * (type === 'float' ? 4 : 8), type));
    return numbers;
  }

  #matrixOf(object: number, outer: Matrix): Matrix {
    this.pdfium.FPDFPageObj_GetMatrix(object, this.#scratch);
    return product(this.#numbers(6), outer);
  }

  /** In the order of drawing, each with the matrix of the forms around it. */
  *#textObjects(holder: number, outer?: Matrix): Generator<[number, Matrix]> {
    const { pdfium } = this;
    const count = outer ? pdfium.FPDFFormObj_CountObjects(holder) : pdfium.FPDFPage_CountObjects(holder);
    const matrix = outer ?? [1, 0, 0, 1, 0, 0];
    for (let at = 0; at < count; at++) {
      const object = outer ? pdfium.FPDFFormObj_GetObject(holder, at) : pdfium.FPDFPage_GetObject(holder, at);
      const type = pdfium.FPDFPageObj_GetType(object);
      if (type === TEXT_OBJECT) yield [object, matrix];
      else if (type === FORM_OBJECT) yield* this.#textObjects(object, this.#matrixOf(object, matrix));
    }
  }

  /** A whole text object as a blank glyph. */
  #placed(object: number, outer: Matrix): Glyph {
    const [pdfium, at] = [this.pdfium, this.#scratch];
    const [a, b, c, d, x, y] = this.#matrixOf(object, outer);
    pdfium.FPDFTextObj_GetFontSize(object, at);
    const size = Math.abs(this.#numbers(1)[0]) * Math.hypot(c, d) || 1;
    pdfium.FPDFPageObj_GetBounds(object, at, at + 4, at + 8, at + 12);
    const [left, bottom, right, top] = this.#numbers(4);
    const box = around([...applied(outer, left, bottom), ...applied(outer, right, top)]);
    const turn = (Math.round((Math.atan2(b, a) * 18) / Math.PI) * 10 + 360) % 360;
    return { text: ' ', x, y, box, turn, size, font: String(pdfium.FPDFTextObj_GetFont(object)) };
  }

  /** Where a script reorders or fuses its letters, only this says what they were (ISO 32000-1, 14.9.4). */
  #actualText(object: number): { mark: number; text: string } | undefined {
    const [pdfium, at] = [this.pdfium, this.#scratch];
    for (let index = 0; index < pdfium.FPDFPageObj_CountMarks(object); index++) {
      const mark = pdfium.FPDFPageObj_GetMark(object, index);
      if (!pdfium.FPDFPageObjMark_GetParamBlobValue(mark, 'ActualText', at + 4, SCRATCH_BYTES - 4, at)) continue;
      const length = pdfium.pdfium.getValue(at, 'i32');
      const bytes = heapOf(pdfium).subarray(at + 4, at + 4 + length);
      // PDFium puts a text in any other encoding in its glyphs' place itself.
      if (length < SCRATCH_BYTES - 4 && bytes[0] === 0xfe) return { mark, text: UTF_16.decode(bytes) };
    }
    return undefined;
  }

  #glyphsByObject(page: number): Map<number, Char[]> {
    const [pdfium, at] = [this.pdfium, this.#scratch];
    const byObject = new Map<number, Char[]>();
    const chars = pdfium.FPDFText_LoadPage(page);
    let generated = -2;
    for (let [index, count] = [0, pdfium.FPDFText_CountChars(chars)]; index < count; index++) {
      if (pdfium.FPDFText_IsGenerated(chars, index)) {
        generated = index;
        continue;
      }
      const object = pdfium.FPDFText_GetTextObject(chars, index);
      const glyphs = byObject.get(object) ?? byObject.set(object, []).get(object)!;
      let text = String.fromCodePoint(Math.min(pdfium.FPDFText_GetUnicode(chars, index) >>> 0, 0x10ffff));
      if (pdfium.FPDFText_IsHyphen(chars, index)) text = '-';
      else if (pdfium.FPDFText_HasUnicodeMapError(chars, index)) text = '\ufffd';
      pdfium.FPDFText_GetCharOrigin(chars, index, at, at + 8);
      const [x, y] = this.#numbers(2, 'double');
      pdfium.FPDFText_GetLooseCharBox(chars, index, at);
      const [left, top, right, bottom] = this.#numbers(4);
      const last = glyphs.at(-1);
      if (last?.x !== x || last.y !== y || last.box[0] !== left || last.box[2] !== right)
        glyphs.push({ text, x, y, box: [left, bottom, right, top], seemsSpaced: generated === index - 1 });
      // PDFium turns a right-to-left ligature round with its line, but not one that it spelled out itself.
      else if (RIGHT_TO_LEFT_LETTERS.test(last.text + text) && !/^ل[اأإآ]$/.test(last.text + text))
        last.text = (text + last.text).replace(/^هللا$/, 'الله');
      else last.text += text;
    }
    pdfium.FPDFText_ClosePage(chars);
    return byObject;
  }
}

let loaded: Promise<PageReader> | undefined;

async function load(): Promise<PageReader> {
  const wasmBinary = await readFile(new URL(import.meta.resolve('@embedpdf/pdfium/pdfium.wasm')));
  const pdfium = await init({ wasmBinary: wasmBinary.buffer });
  pdfium.PDFiumExt_Init();
  return new PageReader(pdfium);
}

/** What each page of a PDF draws; nothing for a page that is damaged. Nothing in the file is run. */
export async function* drawnPages(bytes: Buffer): AsyncGenerator<DrawnPage | undefined> {
  const reader = await (loaded ??= load());
  const { pdfium } = reader;
  const copy = pdfium.pdfium.wasmExports.malloc(bytes.length);
  let document = 0;
  try {
    heapOf(pdfium).set(bytes, copy);
    document = pdfium.FPDF_LoadMemDocument(copy, bytes.length, '');
    if (!document && PASSWORD_ERRORS.includes(pdfium.FPDF_GetLastError()))
      throw new InputError('the PDF is encrypted; save a copy without its password, as with qpdf --decrypt');
    const count = pdfium.FPDF_GetPageCount(document);
    if (count === 0) throw new InputError('the PDF is truncated or damaged');
    if (count > limits.pdfPages)
      throw new InputError(`the PDF has over ${limits.pdfPages} pages; split it into smaller parts`);
    for (let number = 0; number < count; number++) {
      const page = pdfium.FPDF_LoadPage(document, number);
      const drawn = page ? reader.read(page) : undefined;
      pdfium.FPDF_ClosePage(page);
      yield drawn;
    }
  } catch (error) {
    // After a crash its memory cannot be trusted with the next file.
    if (!(error instanceof InputError)) loaded = undefined;
    throw error;
  } finally {
    pdfium.FPDF_CloseDocument(document);
    pdfium.pdfium.wasmExports.free(copy);
  }
}
