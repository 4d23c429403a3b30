import type { Column } from './columns.js';
import { joinLines } from './hyphens.js';
import { BULLET, LIST_NUMBER, type Piece, RIGHT_TO_LEFT } from './pieces.js';

const ENDS_IN_STOP = /[\p{Sentence_Terminal}…:;]\s?["'”’»)\]]*$/u;
const LOWER = /^["'“«(]?\p{Ll}/u;
const OPEN_END = /[\p{L}][-‐\u00ad]$|,$/u;
/** The dots that lead to a page number in a table of contents, or that a form leaves to be written on. */
const LEADER = /(?:[.·_] ?){5,}\s*(?:\d{1,4}$)?/g;
/** In ems: the most that lines of one paragraph lie apart, and how much more than usual marks a new one. */
const WIDEST_LEADING = 2.6;
const EXTRA_LEADING = 0.25;
/** How far short of the margin a line may end inside a sentence, as it does before words that must stay together. */
const RAGGED = 0.25;
/** Lines shorter than this, in characters, are a table's cells, which do not run on into the next column. */
const SHORTEST_PROSE = 22;

interface Paragraph {
  lines: string[];
  last: Piece;
  /** The share of its last line's measure that would be left if the next line's first word had been put on it. */
  spareAfter(next: Piece): number;
}

const isSameSize = (a: Piece, b: Piece): boolean => Math.abs(a.size - b.size) < 0.08 * a.size;
const sizeKey = ({ size }: Piece): number => Math.round(size * 2);

/** For each size of type, the usual distance between its lines. */
function leadingsOf(columns: Column[]): Map<number, number> {
  const gaps = new Map<number, { all: number[]; inside: number[] }>();
  for (const column of columns)
    column.slice(1).forEach((line, at) => {
      if (!isSameSize(column[at], line)) return;
      const found = gaps.get(sizeKey(line)) ?? gaps.set(sizeKey(line), { all: [], inside: [] }).get(sizeKey(line))!;
      (LOWER.test(line.text) ? [found.all, found.inside] : [found.all]).forEach((list) =>
        list.push(line.baseline - column[at].baseline),
      );
    });
  const usual = ({ all, inside }: { all: number[]; inside: number[] }): number =>
    inside.length > 0 ? inside.sort((a, b) => a - b)[inside.length >> 1] : all.sort((a, b) => a - b)[all.length >> 2];
  return new Map([...gaps].map(([key, found]) => [key, usual(found)]));
}

/** The margin is judged from the lines nearby, since a quotation or a box is narrower than its column. */
function roomTest(column: Column, at: number): Paragraph['spareAfter'] {
  const line = column[at];
  const near = column.slice(Math.max(0, at - 3), at + 4);
  const room = RIGHT_TO_LEFT.test(line.text)
    ? line.left - Math.min(...near.map(({ left }) => left))
    : Math.max(...near.map(({ right }) => right)) - line.right;
  return ({ text, left, right, size }) => {
    const word = /^(?:[\u3000-\u9fff]|\S*(?: [\d:;?!%$»]\S*)?)/.exec(text)![0];
    return (room - ((word.length + 1) * (right - left)) / text.length - 1.5 * size) / (room + line.right - line.left);
  };
}

function runsOn({ last, spareAfter }: Paragraph, line: Piece): boolean {
  if (!isSameSize(last, line) || BULLET.test(line.text.replace(/^[–—-](?=\S)/, '')) || last.text.search(LEADER) >= 0)
    return false;
  const [spare, isClosed] = [spareAfter(line), ENDS_IN_STOP.test(last.text)];
  if (LIST_NUMBER.test(line.text) && (isClosed || spare > 0 || /^\(?[a-z]\)/.test(line.text))) return false;
  if (OPEN_END.test(last.text)) return true;
  // A list whose bullets are drawings shows only by its short lines.
  if (LOWER.test(line.text)) return spare < (isClosed || /; \S+$/.test(last.text) ? 0 : RAGGED);
  const isMidSentence = /\p{Ll}$/u.test(last.text) && last.text.length > 3 * SHORTEST_PROSE;
  return spare < (isMidSentence ? RAGGED : 0) && (last.font === line.font || Boolean(last.isMixed || line.isMixed));
}

/** A paragraph that breaks off at the foot of a column may go on in the next, past any footnotes in smaller type. */
function brokenOff(paragraphs: Paragraph[], line: Piece): Paragraph | undefined {
  const open = paragraphs.slice(-12).findLast(({ last }) => last.size > 0.92 * line.size);
  if (!open || ENDS_IN_STOP.test(open.last.text) || !runsOn(open, line)) return undefined;
  const isProse =
    open.last.text.length >= SHORTEST_PROSE || RIGHT_TO_LEFT.test(line.text) || /[\u3000-\u9fff]/.test(line.text);
  const isSure = LOWER.test(line.text) || OPEN_END.test(open.last.text) || open.lines.length > 1;
  return isProse && isSure && open.spareAfter(line) < RAGGED ? open : undefined;
}

/** The paragraphs of columns that are given in reading order. */
export function paragraphsOf(columns: Column[]): string[] {
  const leadings = leadingsOf(columns);
  const paragraphs: Paragraph[] = [];
  for (const column of columns) {
    let current: Paragraph | undefined;
    column.forEach((line, at) => {
      const usual = Math.min(leadings.get(sizeKey(line)) ?? Infinity, WIDEST_LEADING * line.size);
      const isClose =
        at > 0 &&
        line.baseline - column[at - 1].baseline <= usual + (LOWER.test(line.text) ? 2 : 1) * EXTRA_LEADING * line.size;
      const open = at === 0 ? brokenOff(paragraphs, line) : isClose && runsOn(current!, line) ? current : undefined;
      current = Object.assign(open ?? { lines: [] as string[] }, { last: line, spareAfter: roomTest(column, at) });
      current.lines.push(line.text);
      if (!open) paragraphs.push(current);
    });
  }
  const joined = joinLines(paragraphs.map(({ lines }) => lines.join('\n').replace(BULLET, '').replace(LEADER, ' ')));
  return joined.filter((paragraph) => /[\p{L}\p{N}\ufffd]/u.test(paragraph));
}
