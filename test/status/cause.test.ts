import { describe, expect, it } from 'vitest';
import { causeOf } from '../../src/cli/status/cause.js';
import { problemsOf } from '../../src/cli/status/problems.js';
import { formatScreen } from '../../src/cli/status/screen.js';
import type { Report, SourceReport } from '../../src/pipeline/status/report.js';

const hoursAgo = (hours: number): string => new Date(Date.UTC(2026, 2, 9) - hours * 3_600_000).toISOString();
const now = hoursAgo(0);

const source = (name: string): SourceReport => ({
  ...{ name, state: 'ok', since: now, lastSuccessAt: now, lastError: null },
  ...{ items: 5, lastItemAt: now, waiting: 0, nextTryAt: hoursAgo(-0.05), lists: null },
});

function reportWith(change: (report: Report) => unknown): Report {
  const stages = (['prepare', 'pair', 'extract', 'dedup'] as const).map((name) => {
    return { name, running: true, lag: 0, oldestWaitingAt: null, lastProgressAt: now };
  });
  const report: Report = {
    ...{ at: now, running: true, stages, drops: {}, sources: [source('es.example'), source('en.example')] },
    documents: {
      total: 10,
      byLanguage: { es: 5, en: 5 },
      lastAt: { es: now, en: now },
      uncounted: 0,
      summariesOnly: 0,
    },
    pairs: { documentPairs: 4, sentences: 9, fragments: 0, kept: 9, retractedPosts: 0, lastAt: now },
    deadLetters: { total: 0, isPartial: false, byReason: [] },
    suspectedSites: [],
    languagePairs: [{ languages: 'es-en', documents: [1, 1], documentPairs: 1, kept: 1, model: 'es-en-1' }],
    passedOver: {},
    models: [
      {
        languages: 'es-en',
        id: 'm',
        base: 'm',
        pinned: false,
        awaitedRound: null,
        windowDocuments: 10,
        watermark: now,
      },
    ],
  };
  change(report);
  return report;
}

const noPairs = (report: Report, more = {}) => Object.assign(report.pairs, { kept: 0, lastAt: null, ...more });
const noDocuments = (report: Report) => (
  noPairs(report),
  Object.assign(report.documents, { total: 0, byLanguage: {} })
);
const stall = (report: Report) =>
  Object.assign(report.stages[1], { lag: 7, oldestWaitingAt: hoursAgo(3), lastProgressAt: hoursAgo(4) });
const quiet = (report: Report, es: number, en: number) => {
  report.pairs.lastAt = hoursAgo(Math.max(es, en, 30));
  report.documents.lastAt = { es: hoursAgo(es), en: hoursAgo(en) };
};

describe('the likeliest cause', () => {
  it.each<[RegExp, (report: Report) => unknown]>([
    [/sources have given no document/, noDocuments],
    [/"paramine ingest"/, (report) => (noDocuments(report), (report.sources = []))],
    [/dropped, most as prepare: empty/, (report) => (noDocuments(report), (report.drops = { 'prepare.empty': 3 }))],
    [/^No two documents were paired: none/, (report) => noPairs(report, { documentPairs: 0 })],
    [/oldest first/, (report) => (noPairs(report, { documentPairs: 0 }), (report.drops = { 'pair.late': 3 }))],
    [/4 document pairs held nothing parallel/, (report) => noPairs(report, { sentences: 0 })],
    [
      /dropped, most as clean: copied/,
      (report) => (noPairs(report), (report.drops = { 'pair.repeated': 20, 'clean.copied': 9 })),
    ],
    [
      /still at work: extract has 4/,
      (report) => (noPairs(report), Object.assign(report.stages[2], { lag: 4, oldestWaitingAt: hoursAgo(2) })),
    ],
    [/7 records wait for pair, which has not moved for 3 h/, stall],
    [/round 2 of learning/, (report) => (stall(report), (report.models[0].awaitedRound = 2))],
    [/"paramine run --stages dedup"/, (report) => Object.assign(report.stages[3], { lag: 1, running: false })],
    [/last document in Spanish \(es\) came 5 days ago/, (report) => quiet(report, 120, 1)],
    [/Documents still come/, (report) => quiet(report, 1, 2)],
    [/nothing new for a day/, (report) => quiet(report, 40, 41)],
  ])('is %s', (cause, change) => {
    const report = reportWith(change);
    expect(causeOf(report, problemsOf(report))).toMatch(cause);
  });

  it('is none for a pipeline that mines, or that cron has left idle', () => {
    for (const running of [true, false]) {
      const report = reportWith((idle) => [idle, ...idle.stages].forEach((part) => (part.running = running)));
      expect([problemsOf(report), causeOf(report, [])]).toEqual([[], null]);
    }
  });
});

it('the screen stays one screen, with the worst first and no control characters', () => {
  const report = reportWith(({ sources, deadLetters }) => {
    sources.push(...Array.from({ length: 300 }, (_, n) => source(`${n}.example`)));
    Object.assign(sources[200], { state: 'failing', lastError: { at: now, cause: 'dns', message: 'not found' } });
    for (let n = 0; n < 50; n++)
      deadLetters.byReason.push({ stage: 'prepare', reason: `"\x1b[2J\n${n}"`, count: 1, lastAt: now });
  });
  const screen = formatScreen('state', report, problemsOf(report), null);
  expect(screen.split('\n').length).toBeLessThan(40);
  expect(screen).toMatch(/source\nfailing .* 198.example\n +last error 0 s ago: not found\n[^]*and 291 ok/);
  expect(screen).not.toContain('\x1b');
});

it('the screen names the first few suspected sites, and counts the rest', () => {
  const suspect = (n: number) => ({
    ...{ host: `copy${n}.example`, articles: 9, translations: 7, delayMinutes: 20, firsts: 0 },
    ...{ translatedOutlets: ['a.example', 'b.example'], followedOutlets: [] },
    example: { url: `https://copy${n}.example/\x1b[2J`, original: 'https://a.example/1' },
  });
  const report = reportWith(({ suspectedSites }) =>
    suspectedSites.push(...Array.from({ length: 30 }, (_, n) => suspect(n))),
  );
  const screen = formatScreen('state', report, problemsOf(report), null);
  expect(screen.split('\n').length).toBeLessThan(40);
  expect(screen).toMatch(/copy0.example: 7 of 9 articles translated whole[^]*and 2\d other sites/);
  expect(screen).not.toContain('\x1b');
});
