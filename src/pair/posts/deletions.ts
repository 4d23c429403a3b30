import type { Document } from '../../records/document.js';
import type { Journal, Restorable } from '../../records/journal.js';
import type { DocumentPair } from '../../records/pairs.js';
import { RecentIds } from '../../records/recent-ids.js';
import { SURE_SCORE } from './post-pairing.js';

const PAIRED_POSTS = 100_000;
const DELETED_POSTS = 20_000;

/**
 * Which posts have been paired, and which deleted. A whole network deletes several posts a second, nearly all of them
 * never paired, and a retraction is kept for ever; so only the deletion of a paired post is worth one.
 */
export class Deletions implements Restorable {
  /** Unsure pairs are far commoner, and must not push the sure ones out. */
  private readonly sure: RecentIds<never>;
  private readonly unsure: RecentIds<never>;
  /** Posts and accounts. A second source may bring a post after the first has brought its deletion. */
  private readonly deleted: RecentIds<'account'>;

  constructor(journal: Journal) {
    this.sure = new RecentIds('sure', PAIRED_POSTS, journal);
    this.unsure = new RecentIds('unsure', PAIRED_POSTS, journal);
    this.deleted = new RecentIds('deleted', DELETED_POSTS, journal);
  }

  isDeleted({ id, kind }: Document): boolean {
    if (kind !== 'post' || this.deleted.size === 0) return false;
    for (let slash = 0; (slash = id.indexOf('/', slash) + 1) > 0;)
      if (this.deleted.get(id.slice(0, slash)) === 'account') return true;
    return this.deleted.has(id);
  }

  notePaired({ source, target, score }: DocumentPair): void {
    const paired = score >= SURE_SCORE ? this.sure : this.unsure;
    for (const { id, kind } of [source, target]) if (kind === 'post') paired.add(id);
  }

  /** For a post that was paired before pairs were noted. */
  noteEarlier(id: string): void {
    if (!this.sure.has(id) && !this.unsure.has(id)) this.sure.add(id);
  }

  /** Returns the deleted posts that had been paired. */
  delete(id: string, isAccount: boolean): Set<string> {
    const found = new Set<string>();
    this.deleted.add(id, isAccount ? 'account' : undefined);
    for (const paired of [this.unsure, this.sure]) {
      for (const post of isAccount ? paired.ids() : [id]) {
        if (!post.startsWith(id) || !paired.has(post)) continue;
        found.add(post);
        paired.delete(post);
      }
    }
    return found;
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    const saved = [...entries];
    for (const ids of [this.sure, this.unsure, this.deleted]) ids.restore(saved);
  }
}
