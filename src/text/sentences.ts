import type { Span } from '../records/document.js';
import { classOf, SPACE } from './characters.js';
import { baseLanguage } from './language-tag.js';
import { Habits } from './sentences/habits.js';
import { LineBreaks } from './sentences/line-breaks.js';
import { spaceEnds, SPACES } from './sentences/spaces.js';
import { endAtStop, type Ending, STOPS } from './sentences/stops.js';

/** A line break, or a run of stops with the closing quotes and brackets after it. */
const BOUNDARY = new RegExp(String.raw`[\n\r\u2029]|${STOPS}`, 'gu');
const BOUNDARY_OR_SPACE = new RegExp(`${BOUNDARY.source}|${SPACES}`, 'gu');
/** The same for text in Latin or Cyrillic letters alone, at several times the speed. */
const PLAIN_BOUNDARY = /[\n\r\u2029]|[.!?…]+(?:["'”’“»«›‹)\]]|[ \u00a0\u202f]»(?=\s|$))*/g;
const NOT_PLAIN = /[\u0370-\u03ff\u0530-\u1dff\u1f00-\u1fff\u203c-\u2049\u2c00-\uffff]/;

/** Direction marks and the like would hide a stop from the space after it. Joiners that follow a letter are part of its word. */
const INVISIBLE = /[\u061c\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]|(?<![\p{L}\p{M}\p{So}\p{Sk}])[\u200c\u200d]/gu;
const MAY_HIDE = /[\u061c\u200c-\u200f\u202a-\u202e\u2060-\u2069\ufeff]/;

function boundaryOf(text: string): RegExp {
  if (!NOT_PLAIN.test(text)) return PLAIN_BOUNDARY;
  return /[\u0e00-\u0fff]/.test(text) ? BOUNDARY_OR_SPACE : BOUNDARY;
}

function pushTrimmed(spans: Span[], text: string, start: number, end: number): void {
  while (start < end && classOf(text.charCodeAt(start)) === SPACE) start++;
  while (end > start && classOf(text.charCodeAt(end - 1)) === SPACE) end--;
  if (start < end) spans.push({ start, end });
}

function splitVisible(text: string, lang: string): Span[] {
  const spans: Span[] = [];
  const habits = new Habits(text, baseLanguage(lang));
  const breaks = new LineBreaks(habits);
  let start = 0;
  const endAt = (at: number, run: string): Ending | undefined => {
    if (classOf(run.charCodeAt(0)) !== SPACE) return endAtStop(habits, start, at, run);
    const ends = run[0] === ' ' ? spaceEnds(habits, start, at, at + run.length) : breaks.endsSentence(at);
    return ends ? { end: at, resume: at } : undefined;
  };
  for (const { 0: run, index } of text.matchAll(boundaryOf(text))) {
    const ending = index < start ? undefined : endAt(index, run);
    if (!ending) continue;
    pushTrimmed(spans, text, start, ending.end);
    start = ending.resume;
  }
  pushTrimmed(spans, text, start, text.length);
  return spans;
}

/** The sentences of `text`, without the white space around them, in time linear in its length. */
export function splitSentences(text: string, lang: string): Span[] {
  if (!MAY_HIDE.test(text)) return splitVisible(text, lang);
  const hidden = [...text.matchAll(INVISIBLE)].map(({ index }) => index);
  let passed = 0;
  const placeOf = (at: number): number => {
    while (hidden[passed] <= at + passed) passed++;
    return at + passed;
  };
  return splitVisible(text.replace(INVISIBLE, ''), lang).map(({ start, end }) => ({
    start: placeOf(start),
    end: placeOf(end - 1) + 1,
  }));
}

/** The non-empty lines of text that is already split. */
export function splitLines(text: string): Span[] {
  const spans: Span[] = [];
  for (const line of text.matchAll(/[^\n]+/g)) pushTrimmed(spans, text, line.index, line.index + line[0].length);
  return spans;
}
