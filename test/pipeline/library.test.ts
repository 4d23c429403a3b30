import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  exportCorpus,
  filterPairs,
  mine,
  mineDocuments,
  mineLog,
  Model,
  readDocuments,
  train,
  writePairs,
} from '../../src/index.js';
import { pairOf } from '../sinks/sample-pair.js';
import { asLines, jsonLines, paramine } from '../support/cli.js';
import { generatedNews } from '../support/generated-news.js';
import { openForTest, temporaryFolder } from '../support/logs.js';

const model = Model.empty({ source: 'es', target: 'en' });
const onPairs = (): void => {};

test('trains, reads, mines and writes what the commands do', async () => {
  const [corpus, news] = ['examples/seed.es-en.tsv', 'examples/news.jsonl'];
  const [path, out] = ['model', 'pairs.jsonl'].map((name) => join(temporaryFolder(), name));
  await paramine(['train', '--langs', 'es-en', '--corpus', corpus, '--out', path, '--workers', '1']);
  const { stdout } = await paramine(['mine', news, '--model', path, '--workers', '1']);
  const model = await train({ langs: 'es-en', corpus });
  await writePairs((write) => mineDocuments(readDocuments(news), { model, onPairs: write }), { out, langs: 'es-en' });
  expect(stdout).not.toBe('');
  expect(readFileSync(out, 'utf8')).toBe(stdout);
});

test("takes documents under the command's other field names", async () => {
  const news = [...generatedNews({ stories: 3 })];
  const renamed = news.map(({ id, lang, text, publishedAt }) => ({
    guid: id,
    language: lang,
    body: text,
    date: new Date(publishedAt),
  }));
  const [usual, other]: unknown[][] = [[], []];
  await mineDocuments(news, { model, onPairs: (pairs) => void usual.push(...pairs) });
  await mineDocuments(renamed as never, { model, onPairs: (pairs) => void other.push(...pairs) });
  expect(usual).not.toEqual([]);
  expect(other).toEqual(usual);
});

test('exports a log of passages, with no text twice', async () => {
  const [state, out, sentences] = [temporaryFolder(), temporaryFolder(), temporaryFolder()];
  await paramine(['ingest', '-', '--state', state], { input: asLines([...generatedNews({ stories: 5 })]) });
  await mineLog({
    models: [model],
    state,
    untilIdle: true,
    settings: { extract: { extract: ['sentences', 'passages'] } },
  });
  const { shards, dropped } = await exportCorpus({ state, out, untilIdle: true, shardSize: 3 });
  const pairs = shards.flatMap(({ path }) => jsonLines(readFileSync(join(out, path), 'utf8')));
  const passages = pairs.filter(({ kind }) => kind === 'passage').map(({ source }) => source.text);
  expect(dropped.contained).toBeGreaterThan(passages.length);
  for (const { kind, source } of pairs)
    expect(kind === 'sentence' && passages.join().includes(source.text)).toBe(false);
  const alone = await exportCorpus({ state, out: sentences, untilIdle: true, kind: ['sentence'] });
  expect(alone.pairs).toBe(pairs.length - passages.length + dropped.contained);
});

test("an export leaves out the feeds' secrets", async () => {
  const [state, out, pair] = [temporaryFolder(), temporaryFolder(), pairOf('El río crece.', 'The river rises.')];
  pair.source.url = 'https://es.example/4?ref=correcthorsebattery';
  await (await openForTest(state)).append('parallel', [pair]);
  const feeds = ['https://es.example/feed.xml?token=correcthorsebattery'];
  const { shards } = await exportCorpus({ state, out, feeds, untilIdle: true });
  expect(readFileSync(join(out, shards[0].path), 'utf8')).toMatch(/es\.example\/4(?!.*horse)/);
});

test.each<[string, () => unknown]>([
  [
    "model must be a Model, as loadModel gives, not 'es-en.model'",
    () => mineDocuments([], { model: 'es-en.model' as never, onPairs }),
  ],
  ['not a promise; await it', () => mine({ model: Promise.resolve(model) as never })],
  ['model must be', () => filterPairs([], { onPairs } as never)],
  ['each of models must be', () => mineLog({ models: ['a' as never], state: temporaryFolder() })],
  ['onPairs must be a function', () => mineDocuments([], { model } as never)],
  ['documents must be an array', () => mineDocuments('news.jsonl' as never, { model, onPairs })],
  ['readDocuments reads files', () => mineDocuments(['news.jsonl' as never], { model, onPairs })],
  ['options.langs', () => train({ corpus: 'a' } as never)],
  ['"heldout"', () => exportCorpus({ out: 'a', heldout: 0.1 } as never)],
  ['options.format', () => writePairs([], { out: 'a', langs: 'es-en', format: 'xml' as never })],
])('a wrong argument names itself: %s', async (message, call) => {
  await expect((async () => call())()).rejects.toThrow(message);
});

test('a bad record is an error unless it is reported, and leaves no file', async () => {
  const [path, out] = ['news.jsonl', 'pairs.tsv'].map((name) => join(temporaryFolder(), name));
  writeFileSync(path, '{"text":"One."}\n{"title":"Two"}\n');
  await expect(mineDocuments(readDocuments(path), { model, onPairs })).rejects.toThrow('news.jsonl:2');
  const problems: unknown[] = [];
  await mineDocuments(readDocuments(path, { report: (problem) => problems.push(problem) }), { model, onPairs });
  expect(problems).toHaveLength(1);
  await expect(writePairs([pairOf('uno', 'one')], { out, langs: 'fr-en' })).rejects.toThrow('a mined pair of fr-en');
  expect(existsSync(out)).toBe(false);
});
