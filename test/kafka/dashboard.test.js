import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, inject, it, onTestFinished } from 'vitest';
import { reviewLiveFeeds } from '../browser/live-contract.js';
import { findChromium } from '../support/chromium.js';
import { asLines, paramine, start, until } from '../support/cli.js';
import { emptyModelFile } from '../support/empty-model.js';
import { generatedNews } from '../support/generated-news.js';
import { kafkaLocation } from '../support/logs.js';

it.skipIf(!inject('brokers'))("gives the page Kafka's pairs and their documents", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'paramine-dashboard-'));
  const env = {
    PARAMINE_BROKERS: inject('brokers'),
    PARAMINE_KAFKA_PREFIX: `page${Date.now()}.`,
    PARAMINE_IDLE_FLUSH: '500ms',
  };
  const run = start(['run', '--model', await emptyModelFile(folder), '--port', '0', '--workers', '1'], {
    env,
    cwd: folder,
  });
  onTestFinished(() => run.stop('SIGKILL').then(() => rmSync(folder, { recursive: true })));
  const { url } = await until('run to listen', () => run.logged('listening')[0]);
  const get = async (path) => (await fetch(`${url}/api/${path}`)).json();
  expect((await get('pairs')).total).toBe(0);

  const news = [...generatedNews({ stories: 8 })];
  await paramine(['ingest', '-'], { env, input: asLines(news) });
  const { pair } = await until('a pair on the page', async () => (await get('pairs')).rows[0]);
  const { documents } = await get(`pair?id=${pair.id}`);
  expect(documents.source.text).toBe(news.find(({ id }) => id === pair.source.doc).text);
  expect((await run.stop()).status).toBe(0);
});

it.skipIf(!inject('brokers') || !findChromium())('takes labels in Chromium while live feeds are mined on Kafka', () =>
  reviewLiveFeeds(kafkaLocation(inject('brokers'))),
);
