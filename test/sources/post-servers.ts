// Stand-ins for a Jetstream and a Mastodon server on loopback, written from their documentation.
import { onTestFinished, vi } from 'vitest';
import { WebSocketServer, type WebSocket } from 'ws';
import { serve } from './loopback.js';

export const eventually = (check: () => void): Promise<void> => vi.waitFor(check, 30_000);

export const START_US = Date.parse('2026-03-02T09:00:00Z') * 1000;
const collection = 'app.bsky.feed.post';

export const posted = (rkey: string, afterUs: number, record: object = {}, did = 'did:plc:town') => ({
  ...{ did, time_us: START_US + afterUs, kind: 'commit' },
  commit: { operation: 'create', collection, rkey, record: { text: rkey, ...record } },
});
export const deleted = (rkey: string, afterUs: number, did = 'did:plc:town') => ({
  ...{ did, time_us: START_US + afterUs, kind: 'commit' },
  commit: { operation: 'delete', collection, rkey },
});
export const closed = (did: string, afterUs: number, status = 'deleted') => ({
  ...{ did, time_us: START_US + afterUs, kind: 'account' },
  account: { active: false, did, status },
});

type Event = { did: string; time_us: number };

/** It replays `events` from the cursor's time on, or from its oldest, without a word, if the cursor is older. */
export async function jetstream(events: Event[] = []) {
  const { server, port } = await serve();
  const subscribers = new Map<WebSocket, string[]>();
  const send = (socket: WebSocket, event: Event): void => {
    const dids = subscribers.get(socket)!;
    if (dids.length === 0 || dids.includes(event.did)) socket.send(JSON.stringify(event));
  };
  new WebSocketServer({ server }).on('connection', (socket, request) => {
    const query = new URL(request.url!, 'ws://x').searchParams;
    const begin = (dids: string[]): void => {
      subscribers.set(socket, dids);
      for (const event of events) if (event.time_us >= Number(query.get('cursor'))) send(socket, event);
    };
    socket.on('close', () => subscribers.delete(socket));
    if (query.get('requireHello') !== 'true') return begin(query.getAll('wantedDids'));
    socket.once('message', (data) => {
      const { type, payload } = JSON.parse(String(data));
      if (type === 'options_update' && payload.wantedCollections.includes(collection)) begin(payload.wantedDids);
    });
  });
  const publish = (...news: Event[]): void => {
    events.push(...news);
    for (const socket of subscribers.keys()) for (const event of news) send(socket, event);
  };
  return { url: `ws://127.0.0.1:${port}/subscribe`, events, subscribers, publish };
}

export const status = (id: number | string, text = String(id)) => ({
  ...{ id: String(id), uri: `https://social.example/statuses/s${id}`, content: `<p>${text}</p>` },
  account: { acct: 'town_hall' },
});

/** `refusal` is the status that the stream's handshake is answered with. */
export async function mastodon(statuses: { id: string }[] = [], refusal?: number) {
  const site = await serve({
    '/api/v1/timelines/public': (response, { url }) => {
      const after = BigInt(new URL(url!, 'http://x').searchParams.get('min_id') ?? 0);
      response.end(JSON.stringify(statuses.filter(({ id }) => BigInt(id) > after).reverse()));
    },
  });
  const sockets = new WebSocketServer({ server: site.server, verifyClient: (_, done) => done(!refusal, refusal) });
  vi.stubEnv('TEST_TOKEN', 'made-up');
  onTestFinished(() => void vi.unstubAllEnvs());
  const send = (frame: object): void => sockets.clients.forEach((socket) => socket.send(JSON.stringify(frame)));
  const config = (more = {}) => ({
    mastodon: [{ server: site.origin, tokenVariable: 'TEST_TOKEN', pollSeconds: 0.05, ...more }],
  });
  return { ...site, statuses, sockets, send, config };
}
