import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { MinedPair } from '../../src/records/pairs.js';
import { record } from '../log/log-contract.js';
import { commandsFor, news } from '../pipeline/run-contract.js';
import { english, newsPage, spanish } from '../sources/helpers.js';
import { answer, rss, serve } from '../sources/loopback.js';
import { closed, deleted, jetstream, posted } from '../sources/post-servers.js';
import { jsonLines, until } from '../support/cli.js';
import { openForTest, type Location } from '../support/logs.js';

/** The commands on one log, with a config that lists these sources. */
export async function withSources(location: Location, sources?: object) {
  const commands = await commandsFor(location);
  const path = join(commands.folder, 'config.yaml');
  const configure = (listed?: object): void =>
    writeFileSync(path, JSON.stringify({ sources: { hostGapSeconds: 0, allowPrivateAddresses: true, ...listed } }));
  configure(sources);
  const exported = async (): Promise<MinedPair[]> => {
    const out = join(commands.folder, 'corpus');
    await commands.call('export', '--out', out, '--format', 'jsonl', '--until-idle');
    const shards = readdirSync(out, { recursive: true })
      .map(String)
      .filter((name) => name.endsWith('.jsonl'));
    return shards.flatMap((name) => jsonLines(readFileSync(join(out, name), 'utf8')));
  };
  const status = async (...flags: string[]) => JSON.parse((await commands.call('status', '--json', ...flags)).stdout);
  return { ...commands, configure, config: ['--config', path], status, exported };
}

const lagsOf = ({ stages }: { stages: { name: string; lag: number }[] }): string =>
  stages.map(({ name, lag }) => `${name} ${lag}`).join(', ');

/** What `status` and the live sources must do on both logs. */
export function statusContract(newLocation: () => Location): void {
  test('status follows a log from its first record to its first pairs', async () => {
    const location = newLocation();
    const { ingest, run, call, status, tail } = await withSources(location);
    await ingest(news(3, { languages: ['es', 'fr'] }));
    let report = await status();
    expect([report.running, lagsOf(report)]).toEqual([false, 'prepare 6, pair 0, extract 0, dedup 0']);
    expect(report.cause).toMatch(/6 records wait for prepare, which no process runs/);

    const stream = await openForTest(location);
    await stream.log.append(['{"a', '{"broken'].map((text) => record(text)));
    await run();
    report = await status();
    expect(report).toMatchObject({
      cause: expect.stringMatching(/no documents in English \(en\).*French \(fr\) are not mined/),
      documents: { total: 6, byLanguage: { es: 3, en: 0, fr: 3 } },
      drops: { 'pair.other-language': 3, 'prepare.unreadable': 2 },
      deadLetters: { total: 2, byReason: [{ stage: 'prepare', count: 2 }] },
      models: [{ languages: 'es-en', id: expect.stringMatching(/^es-en-/) }],
    });
    expect((await call('status')).stdout).toMatch(/^Nothing is being mined. There are no documents in English/m);

    await ingest(news(3).filter(({ lang }) => lang === 'en'));
    await run('--stages', 'prepare');
    expect(lagsOf(await status())).toBe('prepare 0, pair 3, extract 0, dedup 0');
    await run();
    report = await status();
    expect([report.cause, lagsOf(report)]).toEqual([null, 'prepare 0, pair 0, extract 0, dedup 0']);
    expect(report.pairs.kept).toBe((await tail()).length);
    expect(Date.parse(report.stages[1].lastProgressAt)).toBeGreaterThan(Date.parse(report.documents.lastAt.en));
  });

  test("status and the metrics show each source's health while run is up, and status does after a kill", async () => {
    const { origin } = await serve({ '/rss': rss({ link: '/a' }), '/a': newsPage('', english), '/down': answer(503) });
    const feeds = [`${origin}/rss?lang=en&key=s3cret`, `${origin}/down?lang=es&key=s3cret`];
    const { background, model, config, status, call } = await withSources(newLocation(), { feeds });
    const run = background('run', ...model, ...config, '--port', '0');
    const { url } = await until('the server', () => run.logged('listening')[0]);
    const [up, down] = [`source="${origin}/rss?lang=en"`, `source="${origin}/down?lang=es"`];
    const wanted = [
      `up{${up}} 1`,
      `up{${down}} 0`,
      `items_total{${up}} 1`,
      `last_error_seconds{${down},cause="http-503"} 1`,
    ];
    await until('the metrics', async () => {
      const text = await (await fetch(`${url}/metrics`)).text();
      return wanted.every((line) => text.includes(`paramine_source_${line}`));
    });
    const sources = [
      { state: 'ok', items: 1, lastError: null, lastSuccessAt: expect.any(String) },
      { state: 'failing', items: 0, lastError: { cause: 'http-503' }, nextTryAt: expect.any(String) },
    ];
    expect(await status()).toMatchObject({ running: true, sources });
    const { stdout } = await call('status', ...config);
    expect(stdout).toMatch(/run is up[^]*failing .*\/down\?lang=es\n.*the server answered 503/);
    expect(stdout + run.stderr).not.toContain('s3cret');
    expect(run.status).toBeUndefined();
    await run.stop('SIGKILL');
    expect(await status()).toMatchObject({ sources });
  });

  test('a translation that hreflang names in a later run is fetched, and paired once however old the article is', async () => {
    const translation = newsPage('', english).replace('2026-03-02', '2026-06-02');
    const sitemap = (more = ''): string => `<urlset><url><loc>/libros</loc>${more}</url></urlset>`;
    const { origin, routes } = await serve({
      '/map': sitemap(),
      '/libros': newsPage('', spanish),
      '/books': translation,
    });
    const { run, call, config } = await withSources(newLocation(), { feeds: [`${origin}/map`] });
    await run(...config);
    routes['/map'] = sitemap('<xhtml:link hreflang="es" href="/libros"/><xhtml:link hreflang="en" href="/books"/>');
    await run(...config);
    const { stdout } = await call('tail', 'document-pairs', '--from-beginning', '--until-idle');
    expect(jsonLines(stdout)).toMatchObject([{ via: 'hreflang', target: { id: `${origin}/books` } }]);
  });

  test('the health of many feeds outlasts each run, and their becoming few', async () => {
    const { origin } = await serve({ '/rss': rss(), '/first': rss({ link: '/a' }) });
    const feeds = Array.from({ length: 101 }, (_, id) => ({
      url: origin + (id > 0 ? `/rss?id=${id}` : '/first'),
      fetchArticles: false,
    }));
    const location = newLocation();
    const { run, config, configure, status } = await withSources(location);
    const { log } = await openForTest(location);
    for (const length of [1, 101, 101, 2]) {
      configure({ feeds: feeds.slice(0, length) });
      await run(...config, '--stages', 'sources');
      expect((await status()).sources).toMatchObject([
        { items: 1 },
        ...Array(length - 1).fill({ lastError: { cause: 'empty' } }),
      ]);
      expect(JSON.stringify((await log.checkpoints()).get('sources.feeds')).length).toBeLessThan(2000);
    }
  });

  test('the pairs of a deleted post or account are not exported', async () => {
    const texts = news(4, { sentences: 3, seed: 4 }).map(({ text }) => ({ text }));
    const post = (n: number, did?: string) => posted(`p${n}`, n, texts[n], did);
    const { url, publish } = await jetstream([
      post(0),
      deleted('p0', 0),
      post(1),
      post(2),
      post(3),
      post(4),
      post(5, 'did:plc:gone'),
      post(6),
      post(7),
    ]);
    const { background, model, config, tail, status, exported } = await withSources(newLocation(), {
      bluesky: { url },
    });
    const keysOf = (pairs: MinedPair[]) => [...new Set(pairs.map(({ source }) => source.doc.slice(-2)))].sort();
    const run = background('run', ...model, ...config, '--port', '0');
    await until('run', () => run.logged('assigned')[0]);
    await until('three pairs of posts', async () => keysOf(await tail()).length === 3);
    publish(deleted('p3', 10), deleted('never-seen', 11), closed('did:plc:gone', 12));
    await until('the retractions', async () => (await status()).pairs.retractedPosts === 2);
    await run.stop();
    expect([keysOf(await tail()), keysOf(await exported())]).toEqual([['p2', 'p4', 'p6'], ['p6']]);
    expect((await tail<{ reason: string }>('retractions')).filter(({ reason }) => reason !== 'withdrawn')).toHaveLength(
      2,
    );
    expect((await status()).documents.byLanguage).toEqual({ es: 4, en: 4 });
  });
}
