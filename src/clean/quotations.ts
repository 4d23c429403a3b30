import type { Journal, Restorable } from '../records/journal.js';
import type { MinedPair, PairSide } from '../records/pairs.js';
import { RecentIds } from '../records/recent-ids.js';
import type { Revision } from '../records/revision.js';
import { fingerprint } from './fingerprint.js';
import { PLACEHOLDER } from './mask.js';

/** A pair, the key of its source, and enough of one side to find it in a text: its start, length and fingerprint. */
type Quotation = [id: string, source: number, lang: string, head: string, length: number, print: number];

const MOST_DOCUMENTS = 100_000;
const MOST_WITHDRAWN = 100_000;
/** A document's list is journalled whole at each change. */
const MOST_A_DOCUMENT = 2000;
const HEAD_CHARACTERS = 2;

const keyOf = (doc: string): string => fingerprint(doc).toString(36);

/** Of a masked sentence its longest stretch is enough. A passage may change anywhere else, so all of its count. */
function quotationsOf({ id, kind }: MinedPair, source: number, { lang, text }: PairSide): Quotation[] {
  const pieces = text.split(PLACEHOLDER).sort((a, b) => b.length - a.length);
  return (kind === 'passage' ? pieces.filter(Boolean) : pieces.slice(0, 1)).map((quoted) => [
    id,
    source,
    lang,
    [...quoted].slice(0, HEAD_CHARACTERS).join(''),
    quoted.length,
    fingerprint(quoted),
  ]);
}

function standsIn(text: string, [, , , head, length, print]: Quotation): boolean {
  for (let at = text.indexOf(head); at >= 0 && at < text.length; at = text.indexOf(head, at + 1))
    if (fingerprint(text.slice(at, at + length)) === print) return true;
  return false;
}

/** What the pairs that went out quote from each of the latest documents, so that a revision can withdraw them. */
export class Quotations implements Restorable {
  private readonly byDocument: RecentIds<Quotation[]>;
  private readonly withdrawn: RecentIds<never>;

  constructor(journal: Journal) {
    this.byDocument = new RecentIds('quoted', MOST_DOCUMENTS, journal);
    this.withdrawn = new RecentIds('withdrawn', MOST_WITHDRAWN, journal);
  }

  /** Notes pairs that are to go out, each with the key of its source. Gives the ids of those that had been withdrawn. */
  note(pairs: readonly (readonly [source: number, pair: MinedPair])[]): string[] {
    const lists = new Map<string, Quotation[]>();
    for (const [source, pair] of pairs) {
      for (const side of [pair.source, pair.target]) {
        if (!lists.has(side.doc)) lists.set(side.doc, [...(this.byDocument.get(keyOf(side.doc)) ?? [])]);
        lists.get(side.doc)!.push(...quotationsOf(pair, source, side));
      }
    }
    for (const [doc, list] of lists) this.byDocument.add(keyOf(doc), list.slice(-MOST_A_DOCUMENT));
    const restored = pairs.flatMap(([, { id }]) => (this.withdrawn.has(id) ? id : []));
    for (const id of restored) this.withdrawn.delete(id);
    return restored;
  }

  /** The pairs that quote what the document no longer says. */
  withdraw({ doc, lang, text }: Revision): { id: string; source: number }[] {
    const all = this.byDocument.get(keyOf(doc)) ?? [];
    const gone = new Set(all.filter((quoted) => (lang ?? quoted[2]) === quoted[2] && !standsIn(text, quoted)));
    if (gone.size === 0) return [];
    this.byDocument.add(
      keyOf(doc),
      all.filter((quoted) => !gone.has(quoted)),
    );
    return [...gone].flatMap(([id, source]) =>
      this.withdrawn.has(id) ? [] : (this.withdrawn.add(id), { id, source }),
    );
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    const all = [...entries];
    for (const ids of [this.byDocument, this.withdrawn]) ids.restore(all);
  }
}
