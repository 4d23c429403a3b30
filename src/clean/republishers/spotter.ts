import { type Journal, noJournal, type Restorable } from '../../records/journal.js';
import type { MinedPair, PairSide } from '../../records/pairs.js';
import {
  isMachineTranslated,
  MACHINE_TRANSLATED,
  strongestFirst,
  SUSPECTED_SITE,
  type SuspectedSite,
} from '../../records/suspected-site.js';
import type { Reprint } from '../../records/reprint.js';
import { type Count, noCount } from '../../records/tally.js';
import { siteOf } from '../../text/hosts.js';
import { GAP } from '../../text/passage.js';
import { fingerprint } from '../fingerprint.js';
import type { SelectionSettings } from '../settings.js';
import { type Article, suspicionOf } from './evidence.js';
import { extentOf } from './extent.js';
import { areRelated } from './owners.js';

interface Site {
  /** Its place in the order of last use. */
  turn: number;
  articles: Article[];
  suspicion?: SuspectedSite;
}

/** Two reports of one story share a doubtful candidate or two, and that is enough to show which came first. */
const LEAST_SCORE = { ofOneStory: 0.3, ofTranslation: 0.5 };
/** Of two partners that share about as much text with an article, the one that was seen first is its likelier source. */
const CLEARLY_MORE = 1.5;
const KEY = 'site/';
const REPRINTED_KEY = 'reprinted/';
const MOST_REPRINTED = 20_000;
const ARTICLES_A_SITE = 32;
const MOST_SITES = 10_000;
/** An address may be of any length. */
const LONGEST_EXAMPLE = 300;

/**
 * Spots the sites that republish other sites' articles in machine translation, and flags their pairs from then on. A site
 * is judged by its latest articles, so a suspicion can lapse. It sees all the candidates, so that its evidence does not
 * depend on the threshold or on calibration, and so that duplicates show which stories are an agency's.
 */
export class RepublisherSpotter implements Restorable {
  /** By host, in order of `turn`. */
  private readonly sites = new Map<string, Site>();
  private readonly suspected = new Map<string, SuspectedSite>();
  /** The articles that another outlet has carried word for word, by their fingerprints, oldest first. */
  private readonly reprinted = new Set<number>();
  private reprints = 0;
  private turn = 0;
  private readonly journal: Journal;
  private readonly count: Count;
  private readonly mostSites: number;

  constructor(
    private readonly settings: Pick<SelectionSettings, 'excludeMachineTranslated'> = {},
    options: { journal?: Journal; count?: Count; mostSites?: number } = {},
  ) {
    ({
      journal: this.journal = noJournal,
      count: this.count = noCount,
      mostSites: this.mostSites = MOST_SITES,
    } = options);
  }

  /** Those with the most translations first. */
  get suspects(): SuspectedSite[] {
    return [...this.suspected.values()].sort(strongestFirst);
  }

  /** Takes the candidates of one document pair, and returns them with their flags. */
  mark(pairs: readonly MinedPair[]): MinedPair[] {
    if (pairs.length === 0) return [];
    const evidence = pairs.filter(({ kind }) => kind !== 'passage');
    if (evidence.some(({ score }) => score >= LEAST_SCORE.ofOneStory)) this.observe(evidence);
    const hosts = new Set([siteOf(pairs[0].source), siteOf(pairs[0].target)]);
    const named = [...hosts].flatMap((host) => (host && this.suspected.has(host) ? SUSPECTED_SITE + host : []));
    return pairs.flatMap((found) => {
      const flags = [...new Set([...(found.flags ?? []), MACHINE_TRANSLATED, ...named])];
      const pair = named.length > 0 ? { ...found, flags } : found;
      if (!this.settings.excludeMachineTranslated || !isMachineTranslated(pair)) return pair;
      if (pair.method !== GAP) this.count('dropped.clean.machine-translated', 1, () => pair);
      return [];
    });
  }

  /** Whether either article is known to be an agency's story, or to have its own outlet's version in the other language. */
  isExplained({ source, target }: MinedPair): boolean {
    return [source, target].some(
      (side) => this.find({ host: siteOf(side) ?? '', id: fingerprint(side.doc) })?.isExplained,
    );
  }

  /** A reprint is not mined, but it too shows that a story is an agency's, whether its partner has come or not. */
  noteReprint({ doc, url, copy, copyUrl }: Reprint): void {
    const [host, copyHost] = [siteOf({ doc, url }), siteOf({ doc: copy, url: copyUrl })];
    const id = fingerprint(doc);
    if (!host || !copyHost || areRelated(host, copyHost) || this.reprinted.has(id)) return;
    this.reprinted.add(id);
    this.journal.put(REPRINTED_KEY + id, this.reprints++);
    const article = this.find({ host, id });
    if (article && article.extent !== 'stray') {
      this.remember(host, { ...article, isExplained: true });
      const partner = this.find(article.partner);
      if (partner) this.remember(article.partner.host, { ...partner, isExplained: true });
    }
    if (this.reprinted.size <= MOST_REPRINTED) return;
    const [oldest] = this.reprinted;
    this.reprinted.delete(oldest);
    this.journal.delete(REPRINTED_KEY + oldest);
  }

  /** Reads its own entries and passes over any others. */
  restore(entries: Iterable<readonly [string, unknown]>): void {
    const all = [...entries];
    const reprinted = all.filter(([key]) => key.startsWith(REPRINTED_KEY)) as [string, number][];
    for (const [key, turn] of reprinted.sort(([, a], [, b]) => a - b)) {
      this.reprinted.add(Number(key.slice(REPRINTED_KEY.length)));
      this.reprints = turn + 1;
    }
    const own = all.filter(([key]) => key.startsWith(KEY)) as [string, Site][];
    for (const [key, site] of own.sort(([, a], [, b]) => a.turn - b.turn)) this.keep(key.slice(KEY.length), site);
  }

  private observe(pairs: readonly MinedPair[]): void {
    const [{ origin, source, target }] = pairs;
    const [sourceHost, targetHost] = [siteOf(source), siteOf(target)];
    const delayMs = Date.parse(target.publishedAt ?? '') - Date.parse(source.publishedAt ?? '');
    if (origin !== 'article' || !sourceHost || !targetHost || Number.isNaN(delayMs)) return;
    const extent = extentOf(pairs.filter(({ score }) => score >= LEAST_SCORE.ofTranslation));
    const characters = Math.round(
      pairs.reduce((sum, pair) => sum + pair.score * (pair.source.text.length + pair.target.text.length), 0),
    );
    const [one, other] = [
      { host: sourceHost, id: fingerprint(source.doc), side: source, delayMinutes: Math.round(-delayMs / 60_000) },
      { host: targetHost, id: fingerprint(target.doc), side: target, delayMinutes: Math.round(delayMs / 60_000) },
    ];
    const isExplained =
      extent !== 'stray' &&
      [
        this.explainIfShared(one, other.host),
        this.explainIfShared(other, one.host),
        areRelated(one.host, other.host),
        this.reprinted.has(one.id) || this.reprinted.has(other.id),
      ].includes(true);
    for (const [own, { host, id, side }] of [
      [one, other],
      [other, one],
    ]) {
      const sighting: Article = {
        ...{ id: own.id, extent, characters, partner: { host, id }, delayMinutes: own.delayMinutes || 0, isExplained },
        ...(extent === 'whole' && { example: { url: addressOf(own.side), original: addressOf(side) } }),
      };
      const before = this.find(own);
      const best = before && CLEARLY_MORE * before.characters >= characters ? before : sighting;
      this.remember(own.host, { ...best, isExplained: isExplained || (before?.isExplained ?? false) });
    }
  }

  /**
   * Whether an article that now shares a passage with `newHost` has already shared one with another outlet. If so, that
   * outlet's article was part of an agency's story too:
   *
   *     09:00  a.example has the agency's English
   *     10:00  b.example has its Spanish             looks like b's own translation
   *     10:05  c.example has the same Spanish        explains both
   */
  private explainIfShared(place: Article['partner'], newHost: string): boolean {
    const article = this.find(place);
    if (!article || article.extent === 'stray' || areRelated(article.partner.host, newHost))
      return article?.isExplained ?? false;
    const partner = this.find(article.partner);
    if (partner && !partner.isExplained) this.remember(article.partner.host, { ...partner, isExplained: true });
    return true;
  }

  private find({ host, id }: Article['partner']): Article | undefined {
    return this.sites.get(host)?.articles.find((article) => article.id === id);
  }

  private remember(host: string, article: Article): void {
    const others = this.sites.get(host)?.articles.filter(({ id }) => id !== article.id) ?? [];
    const articles = [...others, article].slice(-ARTICLES_A_SITE);
    const suspicion = suspicionOf(host, articles, this.suspected.has(host));
    const site = { turn: this.turn, articles, ...(suspicion && { suspicion }) };
    this.journal.put(KEY + host, site);
    this.keep(host, site);
    if (this.sites.size <= this.mostSites) return;
    const [oldest] = this.sites.keys();
    this.sites.delete(oldest);
    this.suspected.delete(oldest);
    this.journal.delete(KEY + oldest);
  }

  private keep(host: string, site: Site): void {
    this.sites.delete(host);
    this.sites.set(host, site);
    this.turn = site.turn + 1;
    if (site.suspicion) this.suspected.set(host, site.suspicion);
    else this.suspected.delete(host);
  }
}

const addressOf = ({ url, doc }: PairSide): string => (url ?? doc).slice(0, LONGEST_EXAMPLE);
