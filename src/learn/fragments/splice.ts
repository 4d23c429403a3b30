import { Bitext } from '../../extract/bitext.js';
import { type SpanPair, Unmined } from '../../extract/fragments/fragment.js';
import type { Random } from '../../model/arrays/random.js';
import { lowerBound } from '../../model/arrays/search.js';
import { type Both, both, type Model, SIDES } from '../../model/model.js';
import type { Document, Span } from '../../records/document.js';
import type { TextPair } from '../../records/pairs.js';
import { tokenize } from '../../text/tokenize.js';
import { type Piece, pieceOf } from './pieces.js';

/** A made-up document pair, and the fragments that were put into it. */
export interface SplicedPair {
  unmined: Unmined;
  fragments: SpanPair[];
}

/** A sentence, and the characters of the piece in it. */
interface Line {
  text: string;
  piece?: Span;
}

const PIECE_SHARE = 0.25;
const SPOILED_SHARE = 0.15;
/** What is left of a longer piece would be a true fragment. */
const LONGEST_SPOILED = 14;
/** Sentences up to this many tokens are mostly used whole, and longer ones mostly cut. */
const SHORT_SENTENCE = 20;
const PAUSE = /^[,;:]$/;

/** Puts a piece into another sentence: among its words or in place of its start or end, at a pause or anywhere. */
function splice(host: string, piece: Piece, side: number, random: Random): Line {
  const tokens = tokenize(host);
  const words = tokens.filter(({ kind, start }) => kind !== 'symbol' && start > 0);
  const pauses = tokens.filter((_, at) => at > 0 && PAUSE.test(tokens[at - 1].form));
  const places = pauses.length > 0 && random.chance(0.25) ? pauses : words;
  const at = places.length > 0 ? random.pick(places).start : 0;
  const space = /\s/.test(host) ? ' ' : '';
  const joint = (commas: number): string => (random.chance(commas) ? `,${space}` : space);
  const head = random.chance(piece.opens ? 0.25 : 0.1) ? '' : host.slice(0, at).trimEnd();
  const tail = random.chance(piece.closes ? 0.35 : 0.1) ? '.' : joint(0.25) + host.slice(at);
  const before = head && head + joint(/\p{P}$/u.test(head) ? 0 : 0.35);
  const text = piece.texts[side];
  const startsWithName = piece.texts[0].slice(0, 3) === piece.texts[1].slice(0, 3);
  const cased = !head ? text[0].toUpperCase() : piece.opens && !startsWithName ? text[0].toLowerCase() : text[0];
  const body = cased + text.slice(1);
  return { text: before + body + tail, piece: { start: before.length, end: before.length + body.length } };
}

/** The piece with a third or more of one side's words changed for others: two reports that are alike but do not agree. */
function spoil(piece: Piece, hosts: Both<string[]>, random: Random): Piece {
  const side = random.below(2);
  const text = piece.texts[side];
  const tokens = tokenize(text);
  const host = random.pick(hosts[side]);
  const spares = tokenize(host);
  const length = Math.min(spares.length, tokens.length - 2, Math.ceil((0.35 + 0.2 * random.next()) * tokens.length));
  const [at, from] = [1 + random.below(tokens.length - length - 1), random.below(spares.length - length + 1)];
  const stranger = host.slice(spares[from].start, spares[from + length - 1].end);
  const changed = text.slice(0, tokens[at].start) + stranger + text.slice(tokens[at + length - 1].end);
  return { ...piece, texts: both((which) => (which === side ? changed : piece.texts[which])) };
}

function documentOf(lang: string, lines: Line[]): Document {
  return { id: lang, kind: 'article', lang, text: lines.map(({ text }) => text).join('\n'), presplit: true };
}

/**
 * Makes two articles from sentence pairs on one subject. Each pair goes to one side only, or gives a piece that is spliced
 * into an unrelated sentence on both, so that all else that matches is the near miss of real news: names and set phrases.
 */
export function spliceStory(model: Model, story: readonly TextPair[], random: Random): SplicedPair {
  const pairs = random.shuffle(story.map((pair) => both((side) => pair[side].replace(/\s+/g, ' '))));
  const pieces: Piece[] = [];
  const hosts: Both<string[]> = [[], []];
  for (const pair of pairs) {
    const isShort = tokenize(pair[1]).length <= SHORT_SENTENCE;
    const isWanted = pieces.length < PIECE_SHARE * pairs.length && random.chance(isShort ? 0.7 : 0.25);
    const piece = isWanted ? pieceOf(model, pair, random.chance(isShort ? 0.9 : 0.15), random) : undefined;
    const side = Number(hosts[0].length > hosts[1].length);
    if (piece) pieces.push(piece);
    else hosts[side].push(pair[side]);
  }
  pieces.length = Math.min(pieces.length, hosts[1].length);
  const isSpoiled = pieces.map(
    ({ texts }) => tokenize(texts[1]).length <= LONGEST_SPOILED && random.chance(SPOILED_SHARE),
  );
  pieces.forEach((piece, n) => isSpoiled[n] && (pieces[n] = spoil(piece, hosts, random)));
  // Sentence n of both sides holds piece n. Nothing that is fitted looks at the order of sentences.
  const lines = both((side) =>
    hosts[side].map((text, n): Line => (pieces[n] ? splice(text, pieces[n], side, random) : { text })),
  );
  const [source, target] = [documentOf(model.languages.source, lines[0]), documentOf(model.languages.target, lines[1])];
  const bitext = new Bitext(model, { source, target, score: 1, via: 'link', signals: {} });
  const offsets = [0, 0];
  const fragments = pieces.map((_, n) => {
    const spans = both((side) => {
      const { starts } = bitext.texts[side];
      const tokenAt = (character: number): number => lowerBound(starts, offsets[side] + character, 0, starts.length);
      return { start: tokenAt(lines[side][n].piece!.start), end: tokenAt(lines[side][n].piece!.end) };
    });
    for (const side of SIDES) offsets[side] += lines[side][n].text.length + 1;
    return spans;
  });
  return { unmined: new Unmined(bitext), fragments: fragments.filter((_, n) => !isSpoiled[n]) };
}
