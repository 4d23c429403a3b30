import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { answer, rss, serve } from '../sources/loopback.js';
import { deleted } from '../sources/post-servers.js';
import { start } from '../support/cli.js';
import { temporaryFolder } from '../support/logs.js';
import { releasedState } from '../support/released-state.js';
import { statusContract, withSources } from './status-contract.js';

describe('status and live sources on the embedded log', () => {
  statusContract(temporaryFolder);

  test('status makes no folder, and fails, where there is none', async () => {
    const state = join(temporaryFolder(), 'mistyped');
    const { status, stderr } = await start(['status', '--state', state]).ended;
    expect([status, stderr, existsSync(state)]).toEqual([1, expect.stringContaining('no state folder'), false]);
  });

  test('a run until idle names the sources that fail, during their backoff too, and fails if none works', async () => {
    const { origin, requests, routes } = await serve({ '/rss': answer(500), '/good': rss() });
    const failing = [`${origin}/rss?lang=es`, `${origin}/rss?lang=en`];
    const { background, model, config, configure, folder, status } = await withSources(temporaryFolder(), {
      feeds: ['feeds.opml'],
    });
    writeFileSync(
      join(folder, 'feeds.opml'),
      `<opml><body>${failing.map((url) => `<outline xmlUrl="${url}"/>`).join('')}</body></opml>`,
    );
    const cron = async () => {
      const { status, stderr } = await background('run', ...model, ...config, '--until-idle').ended;
      for (const url of failing) expect(stderr).toContain(`${url} has been failing since`);
      return [status, requests.splice(0).filter((path) => path.startsWith('/rss')).length];
    };
    expect([await cron(), await cron()]).toEqual([
      [1, 2],
      [1, 0],
    ]);
    expect((await status()).cause).toMatch(/^No source works/);
    routes['/rss'] = rss();
    configure({ feeds: ['feeds.opml', `${origin}/good`] });
    expect(await cron()).toEqual([0, 0]);
  });

  test('a source that has left the config is no longer shown', async () => {
    const { origin } = await serve({ '/good': rss() });
    const feeds = [`${origin}/good`];
    const { run, config, configure, status } = await withSources(temporaryFolder(), {
      feeds,
      mastodon: [{ server: origin }],
    });
    await run(...config);
    expect((await status()).sources.map(({ state }: { state: string }) => state)).toEqual(['degraded', 'failing']);
    configure({ feeds });
    await run(...config);
    expect((await status()).sources).toMatchObject([{ name: feeds[0] }]);
  });
});

// Two stories and three pairs of posts from generated news, an article in French, a broken line and a failing feed.
// It was run with --max-documents 1, so all but the last posts have left the window.
describe('a state that version 0.1 wrote', () => {
  function released() {
    const state = releasedState('posts-and-feed-0.1.mdb.gz');
    return withSources(state, { feeds: ['http://127.0.0.1:1/feed'] });
  }

  test('has a status', async () => {
    const { status, config } = await released();
    expect(await status()).toMatchObject({
      stages: Array(5).fill({ lag: 0, running: false, lastProgressAt: expect.stringMatching(/^2026-12-24/) }),
      documents: { total: 11, byLanguage: { es: 5, en: 5, fr: 1 }, uncounted: 0 },
      pairs: { documentPairs: 5, kept: 13 },
      deadLetters: { byReason: [{ stage: 'ingest', count: 1 }] },
      models: [{ id: 'es-en-cca9aafdfdd9' }],
      sources: [{ name: 'feeds', state: 'untried' }],
    });
    expect((await status(...config)).sources).toMatchObject([{ name: 'http://127.0.0.1:1/feed', state: 'untried' }]);
  });

  test('retracts a post that it had mined, when its deletion is ingested', async () => {
    const { ingest, run, tail } = await released();
    await ingest([deleted('0', 1, 'did:plc:es')]);
    await run();
    expect(await tail('retractions')).toMatchObject([{ document: 'at://did:plc:es/app.bsky.feed.post/0' }]);
  });
});
