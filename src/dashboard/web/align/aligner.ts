import type { Span } from '../../../records/document.js';
import type { LabelledLink, Verdict } from '../../../records/labels.js';
import { sides, type AlignmentState, type Side } from '../../api.js';

/** Sentence numbers; `end` is exclusive. Undefined on a side that has no sentence left. */
type Selection = Record<Side, Span | undefined>;

/**
 * The annotation tool of Smith (2013, 4.4.1.1): match, skip or merge the selected sentences, one from each document.
 * Unlike his, any open sentence may be selected, since news seldom tells its story in one order. Each action returns a
 * new state that remembers the one before it, or undefined if it is not possible now.
 */
export class Aligner implements AlignmentState {
  /** For each sentence, the place in `links` of the link that holds it, or -1. */
  readonly linkOf: Record<Side, number[]>;
  readonly selection: Selection;
  readonly complete: boolean;

  constructor(
    readonly sentences: Record<Side, Span[]>,
    readonly links: LabelledLink[] = [],
    private readonly finished = false,
    wanted: Partial<Selection> = {},
    private readonly before?: Aligner,
  ) {
    this.linkOf = { source: this.linksOn('source'), target: this.linksOn('target') };
    const select = (side: Side): Span | undefined => (finished ? undefined : (wanted[side] ?? this.nextOpen(side)));
    this.selection = { source: select('source'), target: select('target') };
    this.complete = !this.selection.source && !this.selection.target;
  }

  match(verdict?: Verdict): Aligner | undefined {
    const [source, target] = sides.map((side) => this.selectedText(side));
    return source && target && this.withLink({ source, target, ...(verdict && { verdict }) }, {});
  }

  /** Says that the selection has no translation in the other document. */
  skip(side: Side): Aligner | undefined {
    const span = this.selectedText(side);
    return (
      span && this.withLink({ source: null, target: null, [side]: span }, { ...this.selection, [side]: undefined })
    );
  }

  /** Adds the next sentence to the selection. */
  merge(side: Side): Aligner | undefined {
    const run = this.selection[side];
    return run && this.linkOf[side][run.end] === -1 ? this.withSelection(side, run.start, run.end + 1) : undefined;
  }

  select(side: Side, sentence: number): Aligner | undefined {
    if (this.finished || this.linkOf[side][sentence] !== -1) return undefined;
    return this.withSelection(side, sentence, sentence + 1);
  }

  /** Selects the next or the previous open sentence, and says nothing of the one it leaves. */
  move(side: Side, by: 1 | -1): Aligner | undefined {
    const run = this.selection[side];
    if (!run || (by < 0 && run.start === 0)) return undefined;
    return this.select(
      side,
      by > 0 ? this.linkOf[side].indexOf(-1, run.end) : this.linkOf[side].lastIndexOf(-1, run.start - 1),
    );
  }

  /** Says that nothing else in the two has a translation. */
  finish(): Aligner | undefined {
    return this.complete ? undefined : new Aligner(this.sentences, this.links, true, {}, this);
  }

  /** Reaches back into an earlier sitting too, a link at a time. */
  undo(): Aligner | undefined {
    if (this.before) return this.before;
    const hasOpen = sides.some((side) => this.linkOf[side].includes(-1));
    if (this.finished && hasOpen) return new Aligner(this.sentences, this.links);
    return this.links.length > 0 ? new Aligner(this.sentences, this.links.slice(0, -1)) : undefined;
  }

  private withLink(link: LabelledLink, wanted: Partial<Selection>): Aligner {
    return new Aligner(this.sentences, [...this.links, link], false, wanted, this);
  }

  private withSelection(side: Side, start: number, end: number): Aligner {
    return new Aligner(this.sentences, this.links, false, { ...this.selection, [side]: { start, end } }, this);
  }

  private selectedText(side: Side): Span | undefined {
    const run = this.selection[side];
    return run && { start: this.sentences[side][run.start].start, end: this.sentences[side][run.end - 1].end };
  }

  private linksOn(side: Side): number[] {
    return this.sentences[side].map(({ start, end }) =>
      this.links.findIndex(({ [side]: span }) => span && span.start < end && start < span.end),
    );
  }

  /** The first open sentence after this side's latest link, or else the first of all. */
  private nextOpen(side: Side): Span | undefined {
    const linkOf = this.linkOf[side];
    const latest = this.links.findLastIndex((link) => link[side]);
    const after = linkOf.indexOf(-1, latest < 0 ? 0 : linkOf.lastIndexOf(latest) + 1);
    const start = after < 0 ? linkOf.indexOf(-1) : after;
    return start < 0 ? undefined : { start, end: start + 1 };
  }
}
