import { mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { asLines, paramine, start, until } from '../support/cli.js';
import { emptyModelFile } from '../support/empty-model.js';
import { generatedNews } from '../support/generated-news.js';

it('mines on, and stops cleanly, while a browser reads none of its answers', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'paramine-slow-'));
  const state = ['--state', join(folder, 'state')];
  const args = ['run', '--model', await emptyModelFile(folder), ...state, '--port', '0', '--workers', '1'];
  const run = start(args, { env: { PARAMINE_IDLE_FLUSH: '200ms' } });
  onTestFinished(() => run.stop('SIGKILL').then(() => rmSync(folder, { recursive: true })));
  const url = new URL((await until('run to listen', () => run.logged('listening')[0])).url);
  const stuck = connect(url.port, url.hostname)
    .on('error', () => {})
    .pause();
  onTestFinished(() => stuck.destroy());
  // Twelve megabytes of answers, which is more than the sockets' buffers hold.
  stuck.write(
    ['/api/overview', ...Array(300).fill('/main.js')]
      .map((path) => `GET ${path} HTTP/1.1\r\nHost: ${url.host}\r\n\r\n`)
      .join(''),
  );

  await paramine(['ingest', '-', ...state], { input: asLines([...generatedNews({ stories: 30 })]) });
  await until('every story to be mined', async () => {
    const { rows } = await (await fetch(`${url}api/pairs?limit=500`)).json();
    return new Set(rows.map(({ pair }) => pair.source.doc)).size === 30;
  });
  expect((await run.stop()).status).toBe(0);
});
