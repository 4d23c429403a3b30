import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { openSink } from '../../src/sinks/open.js';
import { readMined } from '../../src/dashboard/files/read-mined.js';
import { start } from '../support/cli.js';
import { startReview } from '../support/review.js';

const folder = mkdtempSync(join(tmpdir(), 'paramine-review-'));
afterAll(() => rmSync(folder, { recursive: true }));

const languages = { source: 'es', target: 'en' };
const pair = {
  ...{ id: 'p', kind: 'fragment', method: 'm', score: 0.75, model: 'es-en-1', alignment: '0-0', origin: 'post' },
  source: { doc: 'a', lang: 'es', text: '=1 < 2 & "más"', start: 3, end: 17, url: 'https://news.example/a?b&c' },
  target: { doc: 'b', lang: 'en', text: '-1, and more', start: 0, end: 12, field: 'title' },
};
const only = (...names) =>
  Object.fromEntries(
    ['source', 'target'].map((side) => [side, Object.fromEntries(names.map((name) => [name, pair[side][name]]))]),
  );

async function read(path) {
  const [pairs, problems] = [[], []];
  for await (const found of readMined(path, languages, (problem) => problems.push(problem))) pairs.push(found);
  return { pairs, problems };
}

it.each([
  ['mined.jsonl.gz', undefined, pair],
  ['mined.csv', undefined, pair],
  ['mined.parquet', undefined, pair],
  [
    'mined.tmx',
    undefined,
    { id: 'p', kind: 'fragment', score: 0.75, origin: 'post', ...only('text', 'lang', 'doc', 'url') },
  ],
  ['mined.tsv', undefined, only('text', 'lang')],
  ['mined', 'moses', only('text', 'lang')],
])('reads back %s %s', async (name, format, expected) => {
  const sink = await openSink({ out: join(folder, name), format, languages });
  await sink.write([pair]);
  await sink.close();
  expect(await read(sink.paths[0])).toMatchObject({ pairs: [expected], problems: [] });
});

it('names bad lines, leaves out fields of the wrong type, and serves the rest', async () => {
  const path = join(folder, 'mixed.jsonl');
  const odd = {
    id: 7,
    kind: 'x',
    alignment: {},
    flags: 'f',
    source: { text: 'sí', url: {} },
    target: { text: 'yes', lang: 5 },
  };
  writeFileSync(path, `${JSON.stringify(pair)}\n{"source":\n${JSON.stringify(odd)}\n`);
  const server = await startReview([path]);
  onTestFinished(() => server.stop('SIGKILL'));
  await server.loaded();
  expect((await server.get('overview')).rejected).toMatchObject([{ origin: `${path}:2` }]);
  expect((await server.get('pairs')).rows[1].pair).toEqual({
    id: expect.any(String),
    kind: 'sentence',
    source: { text: 'sí' },
    target: { text: 'yes' },
  });
  expect((await server.stop('SIGINT')).status).toBe(0);
});

it.each([
  [2, 'needs a token', ['prose.txt', '--host', '0.0.0.0']],
  [1, 'no such file', ['none.jsonl']],
  [1, 'no such file', ['prose.txt', '--documents', 'none.jsonl']],
  [2, 'Name both languages', ['mined.es']],
  [1, 'holds no pairs', ['prose.txt']],
])('ends with %i and says "%s"', async (status, message, args) => {
  for (const name of ['prose.txt', 'mined.es']) writeFileSync(join(folder, name), 'No pairs here.\n');
  const ended = await start(['review', ...args, '--port', '0'], { cwd: folder, env: { PARAMINE_TOKEN: '' } }).ended;
  expect([ended.status, ended.stderr]).toEqual([status, expect.stringContaining(message)]);
});
