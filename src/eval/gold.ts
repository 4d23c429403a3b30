import type { Alignment, Label, Verdict } from '../records/labels.js';
import type { ListedPair, MinedPair } from '../records/pairs.js';
import { normalize } from '../text/normalize.js';

export const rulings = ['right', 'wrong', 'unjudged'] as const;

export type Ruling = (typeof rulings)[number];

const SIDES = ['source', 'target'] as const;

/** Letters and digits alone, so that spacing, punctuation and case never decide a match. */
function lettersOf(text: string): string {
  return normalize(text).replace(/[^\p{L}\p{M}\p{N}]+/gu, '');
}

export function pairKey({ source, target }: ListedPair): string {
  return `${lettersOf(source.text)} ${lettersOf(target.text)}`;
}

function documentsKey(source?: string, target?: string): string | undefined {
  return source === undefined || target === undefined ? undefined : JSON.stringify([source, target]);
}

/**
 * What is known to be parallel (T), known not to be, and not known (U), as in Smith 2013, section 6.2.5. Links are
 * taken to be one to one inside a document pair, so a side of a parallel pair is wrong with any other partner there.
 */
export class Gold {
  /** The kinds of pair that the gold speaks of. */
  readonly kinds = new Set<MinedPair['kind']>();
  private readonly labelled = new Map<string, Ruling>();
  /** Each side of a parallel pair, with the document pairs in which it has its partner. */
  private readonly taken = {
    source: new Map<string, Set<string | undefined>>(),
    target: new Map<string, Set<string | undefined>>(),
  };
  private readonly alignments = new Map<string | undefined, Alignment>();

  /** `complete`: whatever is not listed is wrong, so U is empty. `partialAs`: how the verdict `partial` counts. */
  constructor(private readonly options: { complete: boolean; partialAs: Ruling }) {}

  /** The size of T. */
  get parallelPairs(): number {
    return [...this.labelled.values()].filter((ruling) => ruling === 'right').length;
  }

  get isEmpty(): boolean {
    return this.labelled.size === 0 && this.alignments.size === 0;
  }

  addPair(pair: ListedPair, verdict: Verdict = 'parallel'): void {
    this.kinds.add(pair.kind ?? 'sentence');
    const ruling = ({ parallel: 'right', wrong: 'wrong', partial: this.options.partialAs } as const)[verdict];
    this.labelled.set(pairKey(pair), ruling);
    if (verdict !== 'parallel') return;
    for (const side of SIDES) {
      const letters = lettersOf(pair[side].text);
      const places = this.taken[side].get(letters) ?? new Set();
      this.taken[side].set(letters, places.add(documentsKey(pair.source.doc, pair.target.doc)));
    }
  }

  addLabel(label: Label): void {
    if (label.type === 'judgement') return this.addPair(label.pair, label.verdict ?? 'wrong');
    this.kinds.add('sentence');
    this.alignments.set(documentsKey(label.source.id, label.target.id), label);
    for (const link of label.links) {
      if (!link.source || !link.target) continue;
      const source = { doc: label.source.id, text: label.source.text.slice(link.source.start, link.source.end) };
      const target = { doc: label.target.id, text: label.target.text.slice(link.target.start, link.target.end) };
      this.addPair({ source, target }, link.verdict);
    }
  }

  rule(pair: ListedPair): Ruling {
    const labelled = this.labelled.get(pairKey(pair));
    return labelled ?? (this.options.complete || this.isRuledOut(pair) ? 'wrong' : 'unjudged');
  }

  private isRuledOut(pair: ListedPair): boolean {
    const documents = documentsKey(pair.source.doc, pair.target.doc);
    const alignment = this.alignments.get(documents);
    return SIDES.some((side) => {
      const places = this.taken[side].get(lettersOf(pair[side].text));
      if (places && (documents === undefined || places.has(undefined) || places.has(documents))) return true;
      // An alignment covers the documents' text, so it says nothing of their titles.
      if (!alignment || pair[side].field === 'title') return false;
      const { start = 0, end = 0 } = pair[side];
      const settled = alignment.links.flatMap(
        (link) => ((link.verdict ?? 'parallel') === 'parallel' && link[side]) || [],
      );
      return alignment.complete || settled.some((span) => span.start < end && start < span.end);
    });
  }
}
