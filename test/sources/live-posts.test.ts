import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { Commits, serve } from './loopback.js';

const WAIT_MS = 20_000;

describe('Bluesky Jetstream', () => {
  it('resumes from its cursor after a dropped connection and after a restart', async () => {
    const { server, port } = await serve();
    const event = (n: number, lang = 'es') => ({
      did: 'did:example:1',
      time_us: 1_772_442_300_000_000 + n,
      kind: 'commit',
      commit: {
        operation: 'create',
        collection: 'app.bsky.feed.post',
        rkey: `k${n}`,
        record: { text: `post ${n}`, langs: [lang] },
      },
    });
    const events = [event(1), event(2), event(3, 'ja'), event(4)];
    const queries: URLSearchParams[] = [];
    new WebSocketServer({ server }).on('connection', (socket, request) => {
      const query = new URL(request.url!, 'ws://x').searchParams;
      const replay = events.filter(({ time_us }) => time_us >= Number(query.get('cursor')));
      const isFirst = queries.push(query) === 1;
      socket.send('not JSON');
      for (const item of isFirst ? replay.slice(0, 2) : replay) socket.send(JSON.stringify(item));
      if (isFirst) socket.close();
    });
    const [log, config] = [
      new Commits(),
      { bluesky: { url: `ws://127.0.0.1:${port}/subscribe`, languages: ['es'], authors: ['did:example:1'] } },
    ];
    for (const expected of [
      [1, 2, 4],
      [1, 2, 4, 5],
    ]) {
      const run = log.start(config);
      await vi.waitFor(
        () => expect(log.documents.map(({ text }) => text)).toEqual(expected.map((n) => `post ${n}`)),
        WAIT_MS,
      );
      await run.stop();
      events.push(event(5));
    }
    expect(queries.map((query) => query.get('cursor')?.at(-1))).toEqual([undefined, '2', '4']);
    expect(String(queries[0])).toBe(
      'wantedCollections=app.bsky.feed.post&wantedCollections=app.bsky.actor.profile&wantedDids=did%3Aexample%3A1',
    );
  });
});

describe('Mastodon', () => {
  const status = (id: number) => ({
    id: String(id),
    uri: `s${id}`,
    account: { acct: 'town_hall' },
    content: `<p>${id}</p>`,
  });

  async function instance() {
    const statuses = [status(8), status(9)];
    const tokens = new Set<string | undefined>();
    const site = await serve({
      '/api/v1/timelines/tag/books': (response, { url, headers }) => {
        tokens.add(headers.authorization);
        const after = Number(new URL(url!, 'http://x').searchParams.get('min_id'));
        response.end(
          JSON.stringify(
            statuses
              .filter(({ id }) => Number(id) > after)
              .slice(0, 2)
              .reverse(),
          ),
        );
      },
    });
    vi.stubEnv('TEST_TOKEN', 'made-up');
    onTestFinished(() => void vi.unstubAllEnvs());
    const log = new Commits();
    const config = {
      mastodon: [{ server: site.origin, timeline: 'tag:books', tokenVariable: 'TEST_TOKEN', pollSeconds: 0.05 }],
    };
    const has = (...ids: number[]) =>
      vi.waitFor(() => expect(log.documents.map(({ id }) => id)).toEqual(ids.map((id) => `s${id}`)), WAIT_MS);
    return { ...site, statuses, tokens, log, config, has };
  }

  it('streams, and pages through what it missed while disconnected', async () => {
    const { server, statuses, tokens, log, config, has } = await instance();
    const sockets = new WebSocketServer({
      server,
      verifyClient: ({ req }: { req: { url?: string } }) => req.url === '/api/v1/streaming?stream=hashtag&tag=books',
    });
    const run = log.start(config);
    await has(8, 9);
    const [socket] = sockets.clients;
    for (const id of [9, 10]) socket.send(JSON.stringify({ event: 'update', payload: JSON.stringify(status(id)) }));
    await has(8, 9, 10);
    statuses.push(...[10, 11, 12, 13].map(status));
    socket.terminate();
    await has(8, 9, 10, 11, 12, 13);
    await run.stop();
    expect([...tokens]).toEqual(['Bearer made-up']);
  });

  it('polls a server that refuses the stream', async () => {
    const { statuses, log, config, has } = await instance();
    const run = log.start(config);
    await has(8, 9);
    await vi.waitFor(
      () => expect(log.warnings).toEqual([expect.stringContaining('so the timeline is polled')]),
      WAIT_MS,
    );
    statuses.push(status(10));
    await has(8, 9, 10);
    await run.stop();
  });

  it('refuses to start without its token', () => {
    expect(() =>
      new Commits().start({ mastodon: [{ server: 'http://127.0.0.1:1', tokenVariable: 'NOT_SET' }] }),
    ).toThrow(/not set/);
  });
});
