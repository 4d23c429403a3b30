import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { fastify } from 'fastify';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import type { AlignmentTask, Inspection, PairList, Sample, ShownPair } from '../../src/dashboard/api.js';
import { FileFeed } from '../../src/dashboard/file-feed.js';
import type { Access } from '../../src/dashboard/guard.js';
import { LabelFile } from '../../src/dashboard/label-file.js';
import { mountDashboard } from '../../src/dashboard/mount.js';

let path: string;
beforeEach(() => void (path = join(mkdtempSync(join(tmpdir(), 'paramine-routes-')), 'labels.jsonl')));
afterEach(() => rmSync(join(path, '..'), { recursive: true }));

/** Pair `n` scores n / 100, and ten pairs share two documents. */
function numbered(n: number): ShownPair {
  const doc = String(Math.floor(n / 10));
  return {
    ...{ id: `p${n}`, kind: n % 2 ? 'fragment' : 'sentence', score: n / 100 },
    source: { doc, lang: 'es', text: `Canción número ${n}.`, start: 100 * n, end: 100 * n + 18 },
    target: { doc, lang: 'en', text: `Song number ${n}.` },
  };
}

/** Requests are injected, so no socket is opened whatever `access` says. */
async function serve(access: Access = { host: '127.0.0.1' }) {
  const feed = new FileFeed('mined.jsonl', true);
  for (let n = 0; n < 100; n++) feed.addPair(numbered(n));
  feed.endPairs();
  const labels = await LabelFile.open(path, () => {});
  const app = fastify();
  app.get('/healthz', async () => 'alive');
  mountDashboard(app, { ...access, feed, labels: async () => labels });
  const post = (route: string, payload: object, headers = {}) =>
    app.inject({
      method: 'POST',
      url: `/api/${route}`,
      payload: JSON.stringify(payload),
      headers: { 'content-type': 'application/json', ...headers },
    });
  const get = async <T>(route: string): Promise<T> => (await app.inject(`/api/${route}`)).json<T>();
  const ids = async (query: string) => (await get<PairList>(`pairs?${query}`)).rows.map(({ pair }) => pair.id);
  const status = async (url: string, headers = {}) => (await app.inject({ url, headers })).statusCode;
  return { feed, get, post, ids, status };
}

describe('guards', () => {
  it.each([
    [403, { host: 'rebound.example:9465', origin: 'http://rebound.example:9465', 'sec-fetch-site': 'same-origin' }],
    [403, { host: '127.0.0.1.rebound.example' }],
    [403, { host: 'localhost:9465', origin: 'http://localhost:8000' }],
    [403, { origin: 'null' }],
    [403, { 'sec-fetch-site': 'same-site' }],
    [415, { 'content-type': 'text/plain; application/json' }],
    [200, { host: '[::1]:7000', origin: 'http://[::1]:7000' }],
  ])('answer %i to a label sent with %o', async (status, headers) => {
    const { post } = await serve();
    expect((await post('judgement', { id: 'p1', verdict: 'wrong' }, headers)).statusCode).toBe(status);
    expect(existsSync(path)).toBe(status === 200);
  });

  it('show no pairs to a page under another name', async () => {
    expect(await (await serve()).status('/api/pairs', { host: 'rebound.example' })).toBe(403);
  });

  it('switch the page off on another address with no token, and leave the probes on', async () => {
    const { status } = await serve({ host: '0.0.0.0' });
    expect([await status('/'), await status('/api/pairs'), await status('/healthz')]).toEqual([403, 403, 200]);
  });

  it('take only the right token, under any name', async () => {
    const { status } = await serve({ host: '0.0.0.0', token: 'right' });
    const given = ['', 'Bearer ', 'Bearer righ', 'right', 'Bearer right'];
    const answers = given.map((authorization) => status('/api/pairs', { host: 'miner.example', authorization }));
    expect(await Promise.all(answers)).toEqual([401, 401, 401, 401, 200]);
  });
});

it('searches whatever the case and accents, filters, orders and turns pages', async () => {
  const { ids, status } = await serve();
  expect(await ids('search=CANCION+song+42')).toEqual(['p42']);
  expect(await ids('search="number+9"&kind=sentence&maxScore=0.93')).toEqual(['p90', 'p92']);
  expect(await ids('search=.*')).toEqual([]);
  expect(await ids('order=best&offset=2&limit=2')).toEqual(['p97', 'p96']);
  expect(await ids('order=worst&minScore=0.5&limit=2')).toEqual(['p50', 'p51']);
  for (const query of ['order=up', 'limit=-1', 'minScore=high', 'search=a&search=b']) {
    expect(await status(`/api/pairs?${query}`)).toBe(400);
  }
});

it('draws a shuffled sample that a restart goes on with', async () => {
  const sampleOf = async ({ get }: Awaited<ReturnType<typeof serve>>) =>
    (await get<Sample>('sample?limit=30')).next.map(({ pair }) => pair);
  const first = await serve();
  const sample = await sampleOf(first);
  expect(new Set(sample.map(({ score }) => Math.floor(score! * 4))).size).toBe(4);
  await first.post('judgement', { id: sample[0].id, verdict: 'partial' });
  const second = await serve();
  expect((await sampleOf(second)).slice(0, 29)).toEqual(sample.slice(1));
  expect(await second.ids('verdict=partial')).toEqual([sample[0].id]);
});

it('suggests the lowest score that reaches the precision, once five verdicts back it', async () => {
  const { get, post } = await serve();
  const judge = (ns: number[], verdict: string) =>
    Promise.all(ns.map((n) => post('judgement', { id: `p${n}`, verdict })));
  await judge([99, 90, 80, 70], 'parallel');
  await judge([50, 20], 'wrong');
  expect((await get<Sample>('sample')).estimate.threshold).toBeUndefined();
  await judge([60, 40], 'parallel');
  expect((await get<Sample>('sample')).estimate).toMatchObject({
    precision: 6 / 8,
    threshold: { score: 0.6, keptShare: 0.4, judged: 5 },
  });
  expect((await get<Sample>('sample?precision=0.8')).estimate.threshold).toMatchObject({
    score: 0.4,
    precision: 6 / 7,
  });
});

it('finds a side in a corrected document, and stands excerpts in for a missing one', async () => {
  const { feed, get } = await serve();
  feed.addDocument({ id: '0', kind: 'article', lang: 'en', text: 'Corrected. Song number 3.' });
  const { documents, mined } = await get<Inspection>('pair?id=p3');
  expect(mined.map(({ places }) => places.target)).toEqual([
    { field: 'text', start: 11, end: 25 },
    ...Array(9).fill(undefined),
  ]);
  expect(documents.source.text).toMatch(/^Canción número 0\. \[…\] Canción número 1\./);
});

it('writes no label that eval could not read', async () => {
  const { feed, get, post } = await serve();
  for (const lang of ['es', 'en']) feed.addDocument({ id: '0', kind: 'article', lang, text: 'Short.' });
  const { version, saved: seen } = (await get<{ task: AlignmentTask }>('alignment?id=p1')).task;
  const answers = await Promise.all([
    post('judgement', { id: 'p1', verdict: 'fine' }),
    post('judgement', { id: 'p1' }),
    post('judgement', { id: 'none', verdict: 'wrong' }),
    post('alignment', {
      id: 'p1',
      version,
      seen,
      complete: true,
      links: [{ source: { start: 0, end: 7 }, target: null }],
    }),
    post('alignment', { id: 'p1', version: version + 1, seen, complete: true, links: [] }),
    post('alignment', { id: 'p50', complete: true, links: [] }),
  ]);
  expect(answers.map(({ statusCode }) => statusCode)).toEqual([400, 400, 404, 400, 400, 400]);
  expect(existsSync(path)).toBe(false);
});

it('goes on after a line that a crash cut short', async () => {
  writeFileSync(path, '{"version":1,"type":"judg');
  await (await serve()).post('judgement', { id: 'p1', verdict: 'wrong' });
  expect(await (await serve()).ids('verdict=wrong')).toEqual(['p1']);
});

it.each([
  ['mined pairs', Buffer.from(`${JSON.stringify(numbered(1))}\n`)],
  ['gzip', gzipSync('{"version":1}\n')],
  ['UTF-16', Buffer.from('{"version":1}\n', 'utf16le')],
])('refuses to add labels to a file of %s', async (_, bytes) => {
  writeFileSync(path, bytes);
  await expect(serve()).rejects.toThrow('is not a label file');
  expect(readFileSync(path)).toEqual(bytes);
});
