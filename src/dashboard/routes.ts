import type { FastifyInstance } from 'fastify';
import { verdicts } from '../records/labels.js';
import { documentsToAlign, nextToAlign, savedAlignment, versionOf } from './aligning.js';
import { facets, marks, orders } from './api.js';
import type { AlignmentTask, Filter, Overview, PairList, Sample, ShownPair, SiteList, SourceList } from './api.js';
import type { Feed } from './feed.js';
import { choiceIn, numberIn, pairIn, textIn } from './fields.js';
import { inspect, remedyFor, shownDocument } from './inspect.js';
import { lowest, type Entry } from './pair-store.js';
import { plotsOf } from './plots.js';
import { sampleOf } from './sample.js';
import { listSites, listSuspects, siteOrders, sitesOf } from './sites.js';
import { givenTo, type Notes } from './standing.js';

const MOST_ROWS = 500;
const REPLOT_MS = 5000;
const WORST_FIRST = ['failing', 'degraded', 'untried', 'ok'];

const facetsIn = (query: unknown): Filter => Object.fromEntries(facets.map((facet) => [facet, textIn(query, facet)]));
const limitIn = (query: unknown): number => Math.min(MOST_ROWS, Math.floor(numberIn(query, 'limit') ?? 50));

function inOrder(entries: Entry[], order: (typeof orders)[number], count: number): Entry[] {
  if (order === 'first' || order === 'latest') return order === 'first' ? entries : entries.reverse();
  return lowest(entries, count, ({ pair }) => (order === 'best' ? -1 : 1) * (pair.score ?? 0));
}

/** The page asks and we answer; nothing is pushed, so nothing can queue up behind a slow browser. */
export function addRoutes(api: FastifyInstance, feed: Feed, readNotes: () => Promise<Notes>): void {
  const { store } = feed;
  let plotted = { key: '', plots: plotsOf([]) };

  api.get('/api/overview', async (): Promise<Overview> => {
    const status = await feed.status();
    const untilMs = feed.mode === 'live' ? Date.now() - (Date.now() % REPLOT_MS) : undefined;
    const key = `${store.revision} ${untilMs}`;
    if (plotted.key !== key) plotted = { key, plots: plotsOf(store.entries, untilMs) };
    return { ...status, plots: plotted.plots, revision: store.revision, held: store.entries.length };
  });

  api.get('/api/pairs', async ({ query }): Promise<PairList> => {
    const { standingOf } = await readNotes();
    const filter = {
      ...facetsIn(query),
      search: textIn(query, 'search'),
      site: textIn(query, 'site'),
      minScore: numberIn(query, 'minScore'),
      maxScore: numberIn(query, 'maxScore'),
      verdict: choiceIn(query, 'verdict', [...verdicts, 'none']),
      mark: choiceIn(query, 'mark', marks),
    };
    const until = textIn(query, 'until');
    const last = (until && store.entries.findLast(({ pair }) => pair.id === until)) || store.entries.at(-1);
    const all = await store.select(filter, standingOf);
    const found = until ? all.filter(({ turn }) => turn <= last!.turn) : all;
    const offset = Math.floor(numberIn(query, 'offset') ?? 0);
    const end = offset + limitIn(query);
    const page = inOrder(found, choiceIn(query, 'order', orders) ?? 'first', end).slice(offset, end);
    const rows = page.map(({ pair }) => ({ pair, ...standingOf(pair) }));
    return { total: found.length, rows, until: last?.pair.id, newer: all.length - found.length };
  });

  api.get('/api/drops', ({ query }) => feed.drops(textIn(query, 'reason')));

  api.get('/api/sites', async ({ query }): Promise<SiteList> => {
    const [{ labels }, evidence = []] = await Promise.all([readNotes(), feed.suspects?.()]);
    const isWrong = (pair: ShownPair): boolean => givenTo(pair, labels.verdicts).verdict === 'wrong';
    const sites = sitesOf(store.entries, isWrong, feed.suspectedHosts);
    const [search, order] = [textIn(query, 'search') ?? '', choiceIn(query, 'order', siteOrders) ?? 'most'];
    const suspects = listSuspects(store.entries, feed.suspectedHosts, evidence);
    return { ...listSites(sites, search, order, limitIn(query)), suspects };
  });

  api.get('/api/sources', async (): Promise<SourceList> => {
    const sources = (await feed.sources?.()) ?? [];
    return { total: sources.length, rows: lowest(sources, MOST_ROWS, ({ state }) => WORST_FIRST.indexOf(state)) };
  });

  api.get('/api/pair', async ({ query }) => {
    const { labels, standingOf } = await readNotes();
    return inspect(feed, standingOf, pairIn(query, feed, labels));
  });

  api.get('/api/sample', async ({ query }): Promise<Sample> => {
    const wanted = { limit: limitIn(query), precision: numberIn(query, 'precision') ?? 0.95 };
    return sampleOf(feed, await readNotes(), facetsIn(query), wanted);
  });

  api.get('/api/unaligned', async ({ query }): Promise<{ pair?: ShownPair }> => {
    const { labels } = await readNotes();
    const current = store.find(textIn(query, 'id') ?? '', textIn(query, 'doc'));
    return { pair: nextToAlign(store.entries, labels, current) };
  });

  api.get('/api/alignment', async ({ query }): Promise<{ task?: AlignmentTask; remedy?: string }> => {
    const { labels } = await readNotes();
    const pair = pairIn(query, feed, labels);
    const found = await documentsToAlign(feed, labels, pair);
    if (!found) return { remedy: remedyFor(feed, pair) };
    const saved = savedAlignment(feed, labels, pair, found);
    const documents = { source: shownDocument(found.source), target: shownDocument(found.target) };
    return { task: { documents, version: versionOf(found), saved } };
  });
}
