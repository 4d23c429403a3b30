import { superscript } from '../markup/superscripts.js';
import type { Page } from './furniture.js';
import type { Box, DrawnPage, Glyph } from './glyphs.js';
import { type Item, NARROWEST_SPACE, piecesOf, RIGHT_TO_LEFT, WIDEST_SPACE } from './pieces.js';

type Sign = Item & Pick<Glyph, 'isTight' | 'seemsSpaced'>;

const MARK = /^\p{Mn}+$/u;
const BRAHMIC = /^[\u0900-\u109f\u1780-\u17ff]/;
const IDEOGRAPH = /^[\u3000-\u9fff\ufe10-\ufe4f\uff00-\uffef]/;
/** Shapes of letters that have codes of their own: radicals, ligatures, and the joined forms of Arabic. */
const SHAPE = /[\u2f00-\u2fd5\ufb00-\ufdef\ufe10-\ufe18\ufe35-\ufe48\ufe70-\ufefc]/g;
/** PDFium mirrors these in right-to-left text, though writers do not. */
const MIRRORED = new Map(['‘’', '’‘', '“”', '”“'].map(([one, other]) => [one, other]));
/** In ems: a space between letters that are set loosely, and one that an overhanging letter has narrowed. */
const [LOOSE_SPACE, NARROWED_SPACE] = [0.21, 0.04];

/** Chinese and Japanese may run down the page in upright letters. */
function isVertical(glyphs: Glyph[]): boolean {
  const isBelow = ({ text, x, y, size }: Glyph, at: number): boolean =>
    IDEOGRAPH.test(text) && Math.abs(glyphs[at - 1]?.x - x) < 0.3 * size && glyphs[at - 1].y - y > 0.5 * size;
  return glyphs.filter((glyph, at) => glyph.turn === 0 && isBelow(glyph, at)).length > glyphs.length / 2;
}

/** The page is turned so that most of its text is upright. The rest is stamps, watermarks and the labels of axes. */
function upright({ glyphs, box }: DrawnPage): { signs: Sign[]; height: number } {
  const forUpright = isVertical(glyphs) ? 270 : 0;
  const turns = glyphs.map(({ turn }) => turn || forUpright);
  const weightOf = (turn: number): number => turns.filter((each) => each === turn).length;
  const [turn] = [0, 90, 180, 270].map((each) => [each, weightOf(each)]).sort((a, b) => b[1] - a[1])[0];
  const [cos, sin] = [Math.cos, Math.sin].map((ratio) => Math.round(ratio((turn * Math.PI) / 180)));
  const extent = ([left, bottom, right, top]: Box, perX: number, perY: number): number[] => {
    const [one, other] = [left * perX + bottom * perY, right * perX + top * perY];
    return one < other ? [one, other] : [other, one];
  };
  const [top, bottom] = extent(box, sin, -cos);
  const signs = glyphs.flatMap(({ text, x, y, size, font, isTight, seemsSpaced, ...glyph }, at): Sign[] => {
    if (turns[at] !== turn || x < box[0] - size || x > box[2] || y < box[1] || y > box[3]) return [];
    const [edge, right] = extent(glyph.box, cos, sin);
    // A letter's ink may reach back into the space before it.
    const left = isTight || glyph.turn !== turn || /\p{Mn}/u.test(text) ? edge : Math.min(x * cos + y * sin, right);
    const letters = text.replace(SHAPE, (shape) => shape.normalize('NFKC').trim()).replace(/\s/g, ' ');
    return [{ text: letters, left, right, baseline: x * sin - y * cos - top, size, font, isTight, seemsSpaced }];
  });
  return { signs, height: bottom - top };
}

const middleOf = ({ left, right }: Sign): number => (left + right) / 2;

const overlap = (one: Sign, other: Sign): boolean =>
  Math.abs(middleOf(one) - middleOf(other)) < 0.4 * (one.right - one.left + other.right - other.left);

/** Runs of signs that were drawn one after another at one height. */
function rowsOf(signs: Sign[]): Sign[][] {
  const rows: Sign[][] = [];
  let last: Sign | undefined;
  for (const sign of signs) {
    const isMark = MARK.test(sign.text);
    // Some writers give the text of a letter with its marks once for each of their glyphs.
    if (last?.text === sign.text && /.\p{Mn}/u.test(sign.text) && overlap(last, sign)) {
      [last.left, last.right] = [Math.min(last.left, sign.left), Math.max(last.right, sign.right)];
      continue;
    }
    if (!last || Math.abs(sign.baseline - last.baseline) > (isMark ? 1 : 0.55) * Math.max(sign.size, last.size))
      rows.push([]);
    rows.at(-1)!.push(sign);
    if (!isMark || !last) last = sign;
  }
  return rows;
}

function isSpaceBetween(one: Sign, next: Sign): boolean {
  const isLoose = one.isTight || next.isTight || BRAHMIC.test(next.text) || BRAHMIC.test(one.text.slice(-1));
  return (
    next.left - one.right > (isLoose ? LOOSE_SPACE : next.seemsSpaced ? NARROWED_SPACE : NARROWEST_SPACE) * one.size
  );
}

/** A left-to-right row as runs of one font, size and height. */
function runsOf(drawn: Sign[]): Item[] {
  const row: Sign[] = [];
  for (const sign of drawn) {
    const base = row.at(-1);
    if (base && MARK.test(sign.text))
      [base.text, base.right] = [base.text + sign.text, Math.max(base.right, sign.right)];
    else row.push(sign);
  }
  // Signs that the line's font lacks may be filled in afterwards.
  if (row.some((sign, at) => sign.right < row[at - 1]?.left - 0.5 * sign.size))
    row.sort((a, b) => middleOf(a) - middleOf(b));
  const runs: Sign[] = [];
  let isSpaced = false;
  for (const sign of row) {
    const run = runs.at(-1);
    if (sign.text === ' ') {
      isSpaced = true;
      continue;
    }
    const gap = run ? (sign.left - run.right) / run.size : 0;
    const isAlike = run?.font === sign.font && run.size === sign.size && Math.abs(run.baseline - sign.baseline) < 0.5;
    const isNear = gap > -1 && gap < WIDEST_SPACE;
    const space = run && ((isSpaced && gap > -0.3) || isSpaceBetween(run, sign)) ? ' ' : '';
    if (run && isAlike && isNear) {
      run.text += space + sign.text;
      run.right = Math.max(run.right, sign.right);
      run.isTight = sign.isTight;
    } else runs.push({ ...sign, isSpaced: isNear ? space !== '' : undefined });
    isSpaced = false;
  }
  return runs;
}

/** A letter's class in the Unicode bidirectional algorithm: Right, Left, Number, Separator of digits, Terminator, Other. */
function directionOf(text: string, isArabic: boolean): string {
  if (/^\p{Nd}/u.test(text)) return 'N';
  if (/\p{L}/u.test(text)) return RIGHT_TO_LEFT.test(text) ? 'R' : 'L';
  if (/^[.,:/،٫٬]$/.test(text) || (!isArabic && /^[-+]$/.test(text))) return 'S';
  return !isArabic && /^[%#°\p{Sc}]$/u.test(text) ? 'T' : 'O';
}

/** Undoes that algorithm, for letters as they stand from left to right. */
function inReadingOrder(letters: string[], isRightToLeft: boolean): string[] {
  const isArabic = letters.some((letter) => /\p{sc=Arab}/u.test(letter));
  const classes = letters.map((letter) => directionOf(letter, isArabic)).join('');
  const runs = [...classes.matchAll(isRightToLeft ? /N*L(?:[^R]*[LN])?|T*N(?:S?N)*T*|./g : /R(?:[^L]*R)?|./g)].map(
    ({ 0: run, index }) => letters.slice(index, index + run.length),
  );
  return isRightToLeft
    ? runs.reverse().flat()
    : runs.flatMap((run) => (run.length > 1 ? inReadingOrder(run, true) : run));
}

/** Writers differ on whether a mirrored bracket stands for its shape or its sense, so its place decides. */
function withBracketsRighted(text: string): string {
  return text.replace(/[()[\]«»]/g, (bracket, at: number) => {
    const pair = ['()', '[]', '«»'].find((each) => each.includes(bracket))!;
    const [before, after] = [text[at - 1] ?? ' ', text[at + 1] ?? ' '];
    const [ends, begins] = [
      /[\s.,:;!?،؛؟۔]/.test(after),
      before === ' ' || /(?:^| )\p{L}$/u.test(text.slice(0, at).slice(-2)),
    ];
    return ends && before !== ' ' ? pair[1] : begins && !ends ? pair[0] : bracket;
  });
}

/** A row with right-to-left letters, which writers draw in any order, as the stretches between its wide gaps. */
function stretchesOf(row: Sign[], isPageRightToLeft: boolean): Item[] {
  const signs = row.filter(({ text }) => !MARK.test(text)).sort((a, b) => middleOf(a) - middleOf(b));
  const bases = signs.filter(({ text }) => text !== ' ');
  for (const mark of row.filter(({ text }) => MARK.test(text))) {
    const distance = (sign: Sign): number => Math.max(sign.left - middleOf(mark), middleOf(mark) - sign.right);
    if (bases.length > 0)
      bases.reduce((best, sign) => (distance(sign) < distance(best) ? sign : best)).text += mark.text;
  }
  const main = bases.toSorted((a, b) => a.size - b.size)[bases.length >> 1];
  const stretches: { letters: string[]; left: number; right: number }[] = [];
  let [last, isSpaced]: [Sign | undefined, boolean] = [undefined, false];
  for (const sign of signs) {
    isSpaced ||= sign.text === ' ';
    const isRaised = sign.size < 0.85 * main?.size && main.baseline - sign.baseline > 0.15 * main.size;
    if (sign.text === ' ') continue;
    if (!last || sign.left - last.right > WIDEST_SPACE * main.size) stretches.push({ ...sign, letters: [] });
    else if ((isSpaced && sign.left > last.right) || isSpaceBetween(last, { ...sign, seemsSpaced: false }))
      stretches.at(-1)!.letters.push(' ');
    const stretch = stretches.at(-1)!;
    const text = (!sign.isTight && MIRRORED.get(sign.text)) || sign.text;
    stretch.letters.push(isRaised ? superscript(stretch.letters.slice(-3).join(''), text) : text);
    stretch.right = sign.right;
    [last, isSpaced] = [sign, false];
  }
  const isRightToLeft = isPageRightToLeft || isMostlyRightToLeft(row);
  return (isRightToLeft ? stretches.reverse() : stretches).map(({ letters, left, right }) => {
    const text = inReadingOrder(letters.filter(Boolean), isRightToLeft).join('');
    return { ...main, left, right, text: withBracketsRighted(text).normalize().trim() };
  });
}

/** A right-to-left paragraph may end in a line of digits or Latin letters. */
const endsOnLeft = (row: Sign[]): boolean =>
  /^[.,!?:]/.test(row.reduce((first, sign) => (sign.text !== ' ' && sign.left < first.left ? sign : first)).text);

function isMostlyRightToLeft(signs: Sign[]): boolean {
  const letters = signs.filter(({ text }) => /\p{L}/u.test(text));
  return letters.filter(({ text }) => RIGHT_TO_LEFT.test(text)).length > letters.length / 2;
}

/** The text of a page, put together from its glyphs. */
export function pageOf(drawn: DrawnPage): Page {
  const { signs, height } = upright(drawn);
  const hasRightToLeft = (row: Sign[]): boolean => row.some(({ text }) => RIGHT_TO_LEFT.test(text));
  const isMixed = hasRightToLeft(signs);
  const isRightToLeft = isMixed && isMostlyRightToLeft(signs);
  const items = rowsOf(signs).flatMap((row) => {
    if (isMixed && hasRightToLeft(row)) return stretchesOf(row, isRightToLeft);
    return isMixed && endsOnLeft(row) ? stretchesOf(row, true) : runsOf(row);
  });
  return { pieces: piecesOf(items.filter(({ text }) => text.trim() !== '')), height };
}
