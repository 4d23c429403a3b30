import { both, otherSide, type Side } from '../../model/model.js';
import type { Document } from '../../records/document.js';
import type { LanguagePair } from '../../records/pairs.js';
import { isFrontPage } from '../../text/url-language.js';
import { KeyIndex } from '../key-index.js';
import { addressOf, alternatesOf, type Found, pageKeys, partnersBy, siteOf } from './page-keys.js';

interface Entry {
  document: Document;
  sites: string[];
}

/**
 * Finds articles by hreflang and by address. Few sites have both languages, and an address is slow to take apart, so an
 * article gets its keys only once a document of the other language has to do with its site.
 */
export class ArticleIndex {
  private readonly byId = both(() => new Map<string, Entry>());
  private readonly bySite = both(() => new KeyIndex<Entry>());
  private readonly unkeyed = both(() => new KeyIndex<Entry>());
  private readonly byKey = both(() => new KeyIndex<Entry>());

  constructor(
    private readonly languages: LanguagePair,
    private readonly mostPartners: number,
  ) {}

  has(id: string, side: Side): boolean {
    return this.byId[side].has(id);
  }

  /** One with no address is left out. Of the others it keeps only their names, and that is all that it gives back. */
  add({ id, kind, lang, url, meta }: Document, side: Side): void {
    this.delete(id, side);
    const alternates = meta?.alternates;
    const document: Document = { id, kind, lang, url, text: '', meta: alternates ? { alternates } : undefined };
    const entry = { document, sites: this.sitesOf(document, side) };
    if (entry.sites.length === 0) return;
    this.byId[side].set(document.id, entry);
    for (const index of [this.bySite, this.unkeyed]) index[side].add(entry, entry.sites);
  }

  delete(id: string, side: Side): void {
    const entry = this.byId[side].get(id);
    if (!entry) return;
    this.byId[side].delete(id);
    for (const index of [this.bySite, this.unkeyed, this.byKey]) index[side].delete(entry);
  }

  /** Whether an article of the other language is of its site, or names that. */
  hasNeighbours(document: Document, side: Side): boolean {
    return this.sitesOf(document, side).some((site) => this.bySite[otherSide(side)].count(site) > 0);
  }

  partnersOf(document: Document, side: Side): Found<Document>[] {
    if (!this.hasNeighbours(document, side) || isFrontPage(addressOf(document)!, document.lang)) return [];
    const sites = this.sitesOf(document, side);
    for (const site of sites) for (const each of [side, otherSide(side)]) this.giveKeys(site, each);
    const { own, wanted } = pageKeys(document, this.otherLanguage(side));
    const holders = (key: string, of: Side): Document[] =>
      this.byKey[of]
        .newest(key, this.mostPartners + 1)
        .flatMap((entry) => (entry.sites.some((site) => sites.includes(site)) ? entry.document : []));
    // An address that many articles have or name is a section's, or a default value.
    const isCrowded = (key: string): boolean =>
      holders(turned(key), side).filter(({ id }) => id !== document.id).length >= this.mostPartners ||
      holders(key, otherSide(side)).length > this.mostPartners;
    const twins = holders(own[0], otherSide(side));
    const partners = (key: string): Document[] =>
      (isCrowded(key) ? [] : holders(key, otherSide(side)))
        .filter((partner) => !twins.includes(partner))
        .sort((a, b) => (a.id < b.id ? -1 : 1));
    return partnersBy(wanted, partners, this.mostPartners);
  }

  private giveKeys(site: string, side: Side): void {
    for (const entry of this.unkeyed[side].newest(site, Infinity)) {
      const { document } = entry;
      this.unkeyed[side].delete(entry);
      if (!isFrontPage(addressOf(document)!, document.lang))
        this.byKey[side].add(entry, pageKeys(document, this.otherLanguage(side)).own);
    }
  }

  private sitesOf(document: Document, side: Side): string[] {
    const address = addressOf(document);
    if (address === undefined) return [];
    return [...new Set([address, ...alternatesOf(document, this.otherLanguage(side))].map(siteOf))];
  }

  private otherLanguage(side: Side): string {
    return side === 0 ? this.languages.target : this.languages.source;
  }
}

/** The key that a document has itself, if it wants this one. */
const turned = (key: string): string => key.replace(/^(is|names) /, (word) => (word === 'is ' ? 'names ' : 'is '));
