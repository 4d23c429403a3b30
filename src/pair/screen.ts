import type { Document } from '../records/document.js';
import { entriesUnder, type Journal, journalUnder, noJournal, type Restorable } from '../records/journal.js';
import type { Reprint } from '../records/reprint.js';
import { ReprintMemory } from './reprints.js';
import type { PairSettings } from './settings.js';
import { SiteMemory } from './site-memory.js';

/** Finds the text that has been seen before, ahead of pairing: what a site repeats, and whole reprints. */
export class Screen implements Restorable {
  private readonly sites: SiteMemory;
  private readonly reprints: ReprintMemory;

  constructor(settings: PairSettings, journal: Journal = noJournal) {
    this.sites = new SiteMemory(settings.siteMemory, journalUnder('sites', journal));
    this.reprints = new ReprintMemory(settings, journalUnder('reprints', journal));
  }

  /** The document, with its site's stock text noted; and, if it need not be mined, what it repeats. */
  see(given: Document): { document: Document; reprint?: Reprint } {
    const document = this.sites.mark(given);
    return { document, reprint: this.reprints.recognise(document) };
  }

  /** The document as `see` gives it, unless it is a reprint. */
  pass(given: Document): Document[] {
    const { document, reprint } = this.see(given);
    return reprint ? [] : [document];
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    this.sites.restore(entriesUnder('sites', entries));
    this.reprints.restore(entriesUnder('reprints', entries));
  }
}
