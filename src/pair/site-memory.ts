import { IntMap } from '../model/arrays/int-map.js';
import type { Document, Span } from '../records/document.js';
import type { Journal, Restorable } from '../records/journal.js';
import { keptTokensOf, withTokens } from '../text/document-tokens.js';
import { hashText } from '../text/hash.js';
import { formatSpans, headlineOf, hostOf, piecesOf, REPEATED, titlePieces } from '../text/site-text.js';

/** What is remembered of one article. */
interface Witness {
  host: string;
  /** Hashes of its id and its headline. An article that shares either is a version of it, and proves no repetition. */
  id: number;
  story: number;
  pieces: number[];
}

/** Text is the site's own once this many of its other stories have had it. */
const WITNESSES = 2;
const PER_SITE = 8;
/** A page's stock text stands at its ends, so only this many pieces at each are remembered. */
const PIECES_AN_END = 100;
/** Shorter pieces, such as "U.S", recur by chance. */
const SHORTEST_PIECE = 10;
const BREAK = /(?:[.!?]["”»)]?\s|[\n。！？])\s*/g;
/** A word of some length, or a colon, before a capital: where a stock opening such as "Read also" may end. */
const OPENING_END = / (?=[^a-z])(?=["“«¿¡]?\p{Lu})(?<=(?:\p{L}{4}|:) )/gu;
const LONGEST_OPENING = 80;

/** The rough sentences of a text, each followed by its possible openings, longest first. */
function candidatesIn(text: string): Span[][] {
  const pieces = piecesOf(text, BREAK);
  pieces.splice(PIECES_AN_END, pieces.length - 2 * PIECES_AN_END);
  return pieces.map(({ start, end }) => {
    const head = text.slice(start, Math.min(end, start + LONGEST_OPENING));
    const group: Span[] = [];
    while (OPENING_END.test(head)) group.push({ start, end: start + OPENING_END.lastIndex - 1 });
    if (end - start >= SHORTEST_PIECE) group.push({ start, end });
    return group.reverse();
  });
}

/** Learns from the stream what each site repeats across its articles: its name, cookie notices, calls to subscribe. */
export class SiteMemory implements Restorable {
  /** By sequence number, oldest first. */
  private readonly witnesses = new Map<number, Witness>();
  private readonly byHost = new Map<string, number[]>();
  private readonly sightings = new IntMap(2000);
  private sequence = 0;

  /** It remembers `mostArticles` in all; with 0 it does nothing. */
  constructor(
    private readonly mostArticles: number,
    private readonly journal: Journal,
  ) {}

  /** Remembers an article, and returns it with the stretches that its site has had before noted in its `meta`. */
  mark(document: Document): Document {
    const host = this.mostArticles > 0 && document.kind === 'article' ? hostOf(document.url) : undefined;
    if (host === undefined) return document;
    const { title = '', text } = document;
    const own: Witness = { host, id: hashText(document.id), story: hashText(headlineOf(title) || text), pieces: [] };
    const isVersion = ({ id, story }: Witness): boolean => id === own.id || story === own.story;
    const earlier = (this.byHost.get(host) ?? []).map((sequence) => this.witnesses.get(sequence)!);
    const { sightings } = this;
    sightings.clear();
    for (const witness of earlier) {
      if (!isVersion(witness))
        for (const piece of witness.pieces) sightings.set(piece, Math.max(0, sightings.get(piece)) + 1);
    }
    const pieces = new Set<number>();
    const repeatedAmong = (whole: string, groups: Span[][]): Span[] => {
      const repeated: Span[] = [];
      for (const group of groups) {
        let isFound = false;
        for (const span of group) {
          const hash = hashText(whole, 0, span.start, span.end);
          pieces.add(hash);
          if (!isFound && (isFound = sightings.get(hash) >= WITNESSES)) repeated.push(span);
        }
      }
      return repeated;
    };
    const found = {
      [REPEATED.title]: repeatedAmong(
        title,
        titlePieces(title).map((piece) => [piece]),
      ),
      [REPEATED.text]: repeatedAmong(text, candidatesIn(text)),
    };
    if (!earlier.some(isVersion)) this.remember({ ...own, pieces: [...pieces] });
    const notes = Object.entries(found).flatMap(([key, spans]) =>
      spans.length > 0 ? [[key, formatSpans(spans)]] : [],
    );
    if (notes.length === 0) return document;
    return withTokens(
      { ...document, meta: { ...document.meta, ...Object.fromEntries(notes) } },
      keptTokensOf(document),
    );
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    for (const [key, witness] of [...entries].sort(([a], [b]) => Number(a) - Number(b))) {
      this.sequence = Number(key);
      this.keep(witness as Witness);
    }
  }

  private keep(witness: Witness): void {
    this.byHost.set(witness.host, [...(this.byHost.get(witness.host) ?? []), this.sequence]);
    this.witnesses.set(this.sequence++, witness);
  }

  private remember(witness: Witness): void {
    this.journal.put(String(this.sequence), witness);
    this.keep(witness);
    if (this.byHost.get(witness.host)!.length > PER_SITE) this.forgetOldestOf(witness.host);
    while (this.witnesses.size > this.mostArticles) this.forgetOldestOf(this.witnesses.values().next().value!.host);
  }

  private forgetOldestOf(host: string): void {
    const [oldest, ...rest] = this.byHost.get(host)!;
    if (rest.length > 0) this.byHost.set(host, rest);
    else this.byHost.delete(host);
    this.witnesses.delete(oldest);
    this.journal.delete(String(oldest));
  }
}
