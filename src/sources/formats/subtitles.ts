import { decodeHTMLStrict } from 'entities';
import type { InputDocument } from '../../records/document.js';
import { InputError } from '../../records/errors.js';
import { limits } from '../limits.js';
import { type TextFile, wholeText } from '../text-file.js';
import type { ReadContext } from './format.js';
import { fileDocument } from './text.js';

interface Cue {
  start: number;
  end: number;
  lines: string[];
}

const TIME = String.raw`(?:\d{1,3}:)?\d\d?:\d\d(?:[.,:]\d{1,3})?`;
const TIMING = new RegExp(String.raw`^\s*(${TIME}) *(?:-->|(?<=[.,]\d+ *)(?:-+>|,(?=[\d:]+\.\d+\s*$))) *(${TIME})`);
const DIALOGUE = /^Dialogue:[^,]*,([^,]+),([^,]+),(?:[^,]*,){6}(.*)/;
/** MicroDVD counts frames. */
const FRAMES = /^\{(\d+)\}\{(\d+)\}(?![\d.]+$)(.*)/;
const FRAMES_A_SECOND = 25;
/** Tags, style codes, sounds in brackets, music and direction marks. */
const NOT_SPEECH =
  /<rt>[^<]*|<\/?[a-zA-Z\d][^<>]{0,200}>|\{(?:\\|[a-zA-Z]:)[^{}]{0,500}\}|\[[^[\]]{0,200}\]|\([\p{Lu}\s,'-]{3,80}\)|[♪♫\u200e\u200f\u202a-\u202e]|&(?:lrm|rlm);/gu;
/** A sound or a speaker in round brackets, which begins a cue or a turn. */
const ASIDE = /(?<=^\s{0,9}|\n[-–—] ?|^[-–—] ?|[.!?…]\n)[(（][^()（）]{1,80}[)）]/g;
/** For old players, right-to-left lines are written with their last signs first, and their dash last. */
const TURNED = /^([.,!?:،؟]{1,2})(?!\.)(.*[\u0590-\u06ff].*?)(?<![.,!?،؟])( ?-)?$/;
const SPEAKER = /^(?:[-–—]|>>+)\s*(?:\p{Lu}[\p{Lu} .]{1,20}: )?|^\p{Lu}[\p{Lu} .]{1,20}: /u;
const ENDS_IN_STOP = /[\p{Sentence_Terminal}…]["'”’»)]*$/u;
/** A sentence does not go on after this many seconds of silence. */
const LONGEST_PAUSE = 4;
const LONGEST_TURNED = 200;

const seconds = (time: string): number =>
  time
    .replace(/(?<=:\d\d:\d\d):|,/, '.')
    .split(':')
    .reduce((sum, part) => sum * 60 + Number(part), 0);

function subStationCues(lines: string[]): Cue[] {
  const events = lines.map((line) => DIALOGUE.exec(line)).filter((found) => found !== null);
  // Among speech, text with a place of its own is a sign in the picture, which would land inside a sentence.
  const speech = events.filter(([line]) => !/\\(pos|move)\(/.test(line));
  return (speech.length > events.length / 2 ? speech : events).map(([, start, end, text]) => ({
    start: seconds(start),
    end: seconds(end),
    lines: text
      .replace(/\{[^{}]*\\p[1-9][^{}]*\}[^{]*|\{[^{}]*\}/g, '')
      .replaceAll('\\h', ' ')
      .split(/\\n/i),
  }));
}

function cuesOf(source: string): Cue[] {
  // Only in WebVTT does an empty line end a cue. Other files have them anywhere.
  const isWebVtt = /^\s*WEBVTT/.test(source);
  const lines = source.split(/\r\n?|\n/).filter((line) => isWebVtt || line.trim() !== '');
  const cues = subStationCues(lines);
  let open: Cue | undefined;
  lines.forEach((line, at) => {
    const [timing, frames] = [TIMING.exec(line), FRAMES.exec(line)];
    if (timing) cues.push((open = { start: seconds(timing[1]), end: seconds(timing[2]), lines: [] }));
    else if (frames)
      cues.push({
        start: +frames[1] / FRAMES_A_SECOND,
        end: +frames[2] / FRAMES_A_SECOND,
        lines: frames[3].split('|'),
      });
    else if (line === '' || (/^\s*\d+\s*$/.test(line) && TIMING.test(lines[at + 1] ?? ''))) open = undefined;
    else open?.lines.push(line);
  });
  // SubStation's events are in any order.
  return /^Dialogue:/m.test(source) ? cues.sort((a, b) => a.start - b.start) : cues;
}

function spokenLines(lines: string[]): string[] {
  return decodeHTMLStrict(lines.join('\n').replace(NOT_SPEECH, '').replace(ASIDE, ''))
    .split('\n')
    .map((line) => line.replace(/\s+/g, ' ').trim())
    .map((line) => (line.length > LONGEST_TURNED ? line : line.replace(TURNED, '$3$2$1').trim()))
    .filter((line) => /[^-–— ]/.test(line));
}

/** How many lines a cue shows again, as rolling captions do. */
function repeatedLines({ start, lines }: Cue, last?: Cue): number {
  if (!last || start - last.end >= 0.1) return 0;
  return [3, 2, 1].find((count) => lines.slice(0, count).join('\n') === last.lines.slice(-count).join('\n')) ?? 0;
}

/** SubRip, WebVTT, SBV, SubStation and MicroDVD subtitles, as one document whose sentences run across their cues. */
export async function* read(file: TextFile, context: ReadContext): AsyncGenerator<InputDocument> {
  const cues = cuesOf(await wholeText(file, limits.documentChars));
  if (cues.length === 0)
    throw new InputError('it has no subtitle cue; SubRip, WebVTT, SBV, SubStation and MicroDVD are read');
  for (const cue of cues) cue.lines = spokenLines(cue.lines);
  // With no stops or capitals to go by, each cue is a sentence.
  const hasStops = cues.filter(({ lines }) => ENDS_IN_STOP.test(lines.at(-1) ?? '')).length > cues.length / 10;
  const hasCapitals = cues.some(({ lines }) => /^\p{Lu}\p{Ll}/u.test(lines[0] ?? ''));
  const paragraphs: string[][] = [];
  const spoken = cues.filter(({ lines }) => lines.length > 0);
  spoken.forEach((cue, at) => {
    const repeated = repeatedLines(cue, spoken[at - 1]);
    cue.lines.forEach((written, row) => {
      if (row < repeated) return;
      const open = paragraphs.at(-1);
      const isMinus = /^-\d/.test(written) && /[\p{L},]$/u.test(open?.at(-1) ?? '');
      const line = isMinus ? written : written.replace(SPEAKER, '');
      const isBroken = /(?:\.\.\.|…)$/.test(open?.at(-1) ?? '') && /^(?:\.\.\.|…|\p{Ll})/u.test(line);
      const mayGoOn = hasStops || (hasCapitals && /^\p{Ll}/u.test(line));
      const follows = row > 0 || (mayGoOn && cue.start - spoken[at - 1]?.end <= LONGEST_PAUSE);
      if (!open || line !== written || !follows) paragraphs.push([line]);
      else if (isBroken) open.push(open.pop()!.replace(/ ?(?:\.\.\.|…)$/, ''), line.replace(/^(?:\.\.\.|…) ?/, ''));
      else open.push(line);
    });
  });
  const text = paragraphs.map((lines) =>
    lines
      .join('\n')
      .replace(/(?<=[\u3000-\u9fff\uff00-\uffef])\n(?=[\u3000-\u9fff])/g, '')
      .replaceAll('\n', ' '),
  );
  yield { ...fileDocument(file, context), text: text.filter(Boolean).join('\n\n') };
}
