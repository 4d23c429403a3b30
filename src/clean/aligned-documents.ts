import type { Document, Span } from '../records/document.js';
import type { Alignment, LabelledLink } from '../records/labels.js';
import { splitLines, splitSentences } from '../text/sentences.js';
import type { Finding, Judgeable } from './judgeable.js';

const SIDES = ['source', 'target'] as const;

type Spans = Record<(typeof SIDES)[number], Span>;

const overlap = (a: Span | null, b: Span): boolean => a !== null && a.start < b.end && b.start < a.end;
const verdictOf = ({ verdict = 'parallel' }: LabelledLink): string => verdict;

/** The miner trims a dateline or a credit that an aligner leaves in, so stretches are compared by their sentences. */
function holdSameSentences({ text, lang, presplit }: Document, mined: Span, linked: Span[]): boolean {
  return (presplit ? splitLines(text) : splitSentences(text, lang)).every(
    (sentence) => overlap(sentence, mined) === linked.some((span) => overlap(sentence, span)),
  );
}

/** Where the pair lies in the aligned text. Nowhere if it is of a title, or of another version of a document. */
function spansOf(pair: Judgeable, alignment: Alignment): Spans | undefined {
  const [source, target] = SIDES.map((side) => {
    const { start, end, text, field } = pair[side];
    if (start === undefined || end === undefined || field === 'title') return undefined;
    return pair.flags?.includes('masked') || alignment[side].text.slice(start, end) === text
      ? { start, end }
      : undefined;
  });
  return source && target && { source, target };
}

function findingIn(alignment: Alignment, spans: Spans, isFragment: boolean): Finding | undefined {
  const { links, complete } = alignment;
  const joining = links.filter((link) => SIDES.every((side) => overlap(link[side], spans[side])));
  if (joining.some((link) => verdictOf(link) === 'wrong')) return { verdict: 'wrong' };
  // Sentences that do not match may still share a fragment.
  if (isFragment) return undefined;
  if (joining.some((link) => verdictOf(link) === 'partial')) return { verdict: 'partial' };
  const fits = SIDES.every((side) =>
    holdSameSentences(
      alignment[side],
      spans[side],
      joining.map((link) => link[side]!),
    ),
  );
  if (joining.length > 0 && fits) return { verdict: 'parallel' };
  const settled = links.filter((link) => verdictOf(link) === 'parallel');
  if (!complete && !settled.some((link) => SIDES.some((side) => overlap(link[side], spans[side])))) return undefined;
  const verdict = joining.length > 0 ? 'partial' : 'wrong';
  const right =
    joining.length > 0 ? joining : settled.filter((link) => link.target && overlap(link.source, spans.source));
  if (right.length !== 1) return { verdict };
  const [source, target] = SIDES.map((side) => {
    const { start, end } = right[0][side]!;
    return { start, end, text: alignment[side].text.slice(start, end) };
  });
  return { verdict, mended: { source, target } };
}

/** What a user's alignments of whole documents imply for the pairs that were mined from them. */
export class AlignedDocuments {
  private readonly alignments = new Map<string, Alignment>();
  private readonly sources = new Set<string | undefined>();

  get size(): number {
    return this.alignments.size;
  }

  add(alignment: Alignment): void {
    const { source, target } = alignment;
    this.alignments.set(JSON.stringify([source.lang, source.id, target.lang, target.id]), alignment);
    this.sources.add(source.id);
  }

  hasSource({ doc }: Judgeable['source']): boolean {
    return this.sources.has(doc);
  }

  find(pair: Judgeable): Finding | undefined {
    const { source, target } = pair;
    const alignment = this.alignments.get(JSON.stringify([source.lang, source.doc, target.lang, target.doc]));
    const spans = alignment && spansOf(pair, alignment);
    return spans && findingIn(alignment, spans, pair.kind === 'fragment');
  }
}
