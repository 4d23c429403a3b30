import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { InputDocument } from '../../src/records/document.js';
import type { MinedPair } from '../../src/records/pairs.js';
import { record } from '../log/log-contract.js';
import { asLines, jsonLines, paramine, start, until } from '../support/cli.js';
import { emptyModelFile } from '../support/empty-model.js';
import { generatedNews } from '../support/generated-news.js';
import { openForTest, temporaryFolder, valuesOf, type Location } from '../support/logs.js';

export const news = (stories: number, more = {}): InputDocument[] => [...generatedNews({ stories, ...more })];

/** The commands, pointed at one log. */
export async function commandsFor(location: Location, settings: Record<string, string> = {}) {
  const folder = temporaryFolder();
  const log = typeof location === 'string' ? ['--state', location] : ['--brokers', location.brokers.join(',')];
  const env = { PARAMINE_KAFKA_PREFIX: typeof location === 'string' ? '' : location.prefix, ...settings };
  const model = ['--model', await emptyModelFile(folder), '--workers', '1'];
  const call = (...args: string[]) => paramine([...args, ...log], { env });
  const background = (...args: string[]) => {
    const handle = start([...args, ...log], { env });
    onTestFinished(async () => void (await handle.stop('SIGKILL')));
    return handle;
  };
  return {
    ...{ folder, env, model, call, background },
    ingest: (documents: unknown[]) => paramine(['ingest', '-', ...log], { env, input: asLines(documents) }),
    run: (...flags: string[]) => call('run', ...model, '--until-idle', ...flags),
    tail: async <T = MinedPair>(topic = 'parallel'): Promise<T[]> =>
      jsonLines((await call('tail', topic, '--from-beginning', '--until-idle')).stdout),
    mine: async (documents: unknown[], ...flags: string[]): Promise<MinedPair[]> =>
      jsonLines((await paramine(['mine', '-', ...model, ...flags], { input: asLines(documents) })).stdout),
  };
}

/** What the commands must do on both logs. */
export function runContract(newLocation: () => Location): void {
  test('gives what mine gives, for articles, posts, undated documents and held pairs, and nothing twice', async () => {
    const { ingest, run, tail, mine } = await commandsFor(newLocation());
    const posts = news(10, { seed: 2, sentences: 1 }).map((post) => ({ ...post, kind: 'post', author: 'city' }));
    const undated = news(10, { seed: 3 }).map((document) => ({ ...document, publishedAt: undefined }));
    const documents = news(20).flatMap((article, i) => [article, posts[i] ?? [], undated[i] ?? []].flat());
    const flags = ['--settle', '2h', '--dedup-hold', '7'];
    await ingest(documents);
    await run(...flags, '--workers', '2');
    await run(...flags);
    const pairs = await tail();
    expect(new Set(pairs.map(({ source }) => source.doc[0]))).toEqual(new Set(['1', '2', '3']));
    expect(pairs).toEqual(await mine(documents, ...flags));
  });

  test('pairs an archive that comes after live news, one language after the other, as mine does', async () => {
    const { ingest, run, tail, mine } = await commandsFor(newLocation());
    const dated = (documents: InputDocument[], day: number) =>
      documents.map((one, n) => ({ ...one, publishedAt: new Date((day + (n >> 1) / 10) * 86_400_000).toISOString() }));
    const [old, live] = [
      dated(news(40, { sentences: 2 }), 20_000),
      dated(news(1020, { seed: 2, sentences: 1 }), 20_100),
    ];
    const days = [live, ...['es', 'en'].map((language) => old.filter(({ lang }) => lang === language))];
    for (const day of days) await ingest(day).then(() => run());
    const storiesIn = (pairs: MinedPair[]) => new Set(pairs.flatMap(({ source }) => source.doc.match(/^1-.*/) ?? []));
    const found = storiesIn(await tail());
    expect([found.size > 35, found]).toEqual([true, storiesIn(await mine(days.flat()))]);
  });

  test('says when a full window has lost documents', async () => {
    const { ingest, run, call, model } = await commandsFor(newLocation());
    await ingest(news(5));
    await run('--max-documents', '2');
    const mined = await paramine(['mine', '-', ...model, '--max-documents', '2'], { input: asLines(news(5)) });
    for (const said of [mined.stderr, (await call('status')).stdout]) expect(said).toContain('evicted 6 documents');
  });

  test('keeps its window between runs, and each stage runs alone', async () => {
    const { ingest, run, call, tail, mine } = await commandsFor(newLocation());
    const documents = news(12);
    await ingest(documents.slice(0, 11));
    await run();
    await ingest(documents.slice(11));
    for (const stage of ['prepare', 'pair', 'extract']) await run('--stages', stage);
    const before = await tail();
    await call('run', '--stages', 'dedup', '--until-idle');
    const after = await tail();
    expect(after.length).toBeGreaterThan(before.length);
    expect(after).toEqual(await mine(documents));
  });

  test('mines two language pairs in shards, alike for any number of partitions', async () => {
    const documents = news(16, { languages: ['es', 'en', 'fr'] });
    const outputs = [];
    for (const partitions of ['1', '3']) {
      const { folder, ingest, run, tail } = await commandsFor(newLocation(), {
        PARAMINE_SHARDS: '2',
        PARAMINE_PARTITIONS: partitions,
      });
      await ingest(documents);
      await run('--model', await emptyModelFile(folder, 'fr', 'en'));
      outputs.push((await tail()).sort((a, b) => a.source.lang.localeCompare(b.source.lang)));
    }
    expect(outputs[1]).toEqual(outputs[0]);
    const found = new Set(outputs[0].map(({ source, target }) => `${source.doc} ${target.doc}`));
    for (let story = 4; story < 16; story++) {
      for (const lang of ['es', 'fr']) expect(found).toContain(`1-${story}-${lang} 1-${story}-en`);
    }
  });

  test('learns as mine does, and rolls back', async () => {
    const { ingest, run, call, tail, mine } = await commandsFor(newLocation());
    const documents = news(70);
    const flags = ['--learn', '--learn-round', '10'];
    await ingest(documents.slice(0, 106));
    await run(...flags);
    const learnt = await tail();
    expect(learnt).toEqual(await mine(documents.slice(0, 106), ...flags));
    const [base, first, ...later] = jsonLines((await call('models')).stdout);
    expect(learnt[0].model).toBe(base.id);
    expect(first.decision).toMatchObject({
      verdict: 'published',
      reason: expect.stringMatching(/precision went from/),
    });
    expect(later.find(({ use }) => use === 'in use').id).toBe(learnt.at(-1)!.model);

    await call('models', 'rollback', first.id);
    await ingest(documents.slice(106));
    await run(...flags);
    const sinceRollback = (await tail()).slice(learnt.length);
    expect(new Set(sinceRollback.map(({ model }) => model))).toEqual(new Set([first.id]));
    await call('models', 'resume');
    await run(...flags);
    expect((await call('models')).stdout).not.toMatch(/pinned/);
  });

  test('sets bad records aside on every topic, mines the rest, and replays each once', async () => {
    const location = newLocation();
    const { call, run, tail, env, mine } = await commandsFor(location, { PARAMINE_MAX_RECORD_BYTES: '3000' });
    const { log } = await openForTest(location);
    const documents = news(8);
    const large = { ...documents[15], title: 'x '.repeat(2000) };
    const binary = { ...record(''), value: Buffer.from([0xc3, 1, 0xff]) };
    const lines = [...documents.slice(0, 15), large].map((document) => record(JSON.stringify(document)));
    await log.append([record('{"text": "cut'), binary, record('[1]'), record('{"id":"no text"}'), ...lines]);
    await log.append(['documents', 'document-pairs', 'mined'].map((topic) => record('{"pairs":[1]}', topic)));
    await run();
    expect(await tail()).toEqual(await mine(documents.slice(0, 15)));
    const letters = await tail<Record<string, string>>('dead-letters');
    expect(letters.map(({ stage }) => stage).sort()).toEqual(['dedup', 'extract', 'pair', ...Array(5).fill('prepare')]);
    expect(letters).toContainEqual(expect.objectContaining({ origin: 'news/0@1', bytes: 'wwH/' }));
    expect(letters).toContainEqual(
      expect.objectContaining({ text: JSON.stringify(large), reason: expect.stringMatching(/maxRecordBytes/) }),
    );

    env.PARAMINE_MAX_RECORD_BYTES = '100000';
    expect((await call('dead-letters', 'replay')).stderr).toBe('Sent 8 back.\n');
    expect((await call('dead-letters', 'replay')).stderr).toBe('Sent 0 back.\n');
    await run();
    expect((await tail()).at(-1)!.target.doc).toBe(large.id);
    expect(jsonLines((await call('dead-letters')).stdout)).toHaveLength(8 + 7);
  });

  test('ingest names an unreadable line and keeps its bytes', async () => {
    const { folder, call, tail } = await commandsFor(newLocation());
    const file = join(folder, 'news.jsonl');
    writeFileSync(file, `${asLines(news(1))}{"text": oops}\n${asLines(news(1, { seed: 2 }))}`);
    expect((await call('ingest', file)).stderr).toMatch(/skipped .*news.jsonl:3: .*\nIngested 4 documents/);
    expect(await tail('dead-letters')).toMatchObject([{ stage: 'ingest', text: '{"text": oops}' }]);
  });

  test('merges a backlog in one topic with the others by event time, past a wild date', async () => {
    const location = newLocation();
    const { ingest, run } = await commandsFor(location);
    const articles = news(30, { gapMs: 86_400_000 });
    articles[4].publishedAt = '2099-01-01T00:00:00Z';
    await ingest(articles);
    await ingest(news(30, { seed: 2, gapMs: 86_400_000 }).map((page) => ({ ...page, kind: 'page' })));
    await run('--stages', 'prepare');
    const merged = await valuesOf<InputDocument>(await openForTest(location), 'documents');
    const stories = merged.map(({ id }) => Number(id!.split('-')[1]));
    expect(stories).toHaveLength(120);
    expect(Math.max(...stories.map((story, i) => Math.max(...stories.slice(0, i + 1)) - story))).toBeLessThanOrEqual(1);
  });

  test('while it runs: takes ingest, feeds tail, releases what waits, reports, and drains on SIGTERM', async () => {
    const { model, background, ingest, mine } = await commandsFor(newLocation(), { PARAMINE_IDLE_FLUSH: '3s' });
    const running = background('run', ...model, '--settle', '30d');
    const { url } = await until('the server', () => running.logged('listening')[0]);
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    await until('readiness', async () => (await fetch(`${url}/readyz`)).ok);
    const tailing = background('tail', '--from-beginning');
    const expected = await mine(news(6), '--settle', '30d');
    await ingest(news(6));
    await until('the pairs', () => tailing.stdout.split('\n').length > expected.length);
    expect(jsonLines(tailing.stdout)).toEqual(expected);

    const metrics = async () => (await fetch(`${url}/metrics`)).text();
    await until('the count', async () =>
      (await metrics()).includes(`records_out_total{stage="dedup"} ${expected.length}\n`),
    );
    const text = await metrics();
    expect(text).toContain('paramine_records_in_total{stage="prepare"} 12\n');
    expect(text).toContain('paramine_window_size{stage="pair",task="pair.es-en"} 12\n');
    expect(text).toContain('paramine_lag{stage="prepare",task="prepare"} 0\n');
    expect(text).toContain('paramine_latency_seconds_count{stage="pair"} 12\n');
    expect(text).toMatch(/paramine_dropped_total\{stage="dedup",reason="near"\} [1-9]/);
    expect(text).toMatch(/paramine_watermark_seconds\{stage="pair".*\} 1772\d{6}\n/);
    expect([(await running.stop()).status, (await tailing.stop()).status]).toEqual([0, 0]);
  });
}
