import { once } from 'node:events';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, inject, it, onTestFinished } from 'vitest';
import { commandsFor, news } from '../pipeline/run-contract.js';
import { pairOf } from '../sinks/sample-pair.js';
import { launchChromium } from '../support/chromium.js';
import { asLines, jsonLines, until } from '../support/cli.js';
import { openForTest, temporaryFolder } from '../support/logs.js';
import { startReview } from '../support/review.js';
import { reviewLiveFeeds } from './live-contract.js';

describe.skipIf(!inject('chromium'))('curating in Chromium', () => {
  let browser, page, faults;
  const texts = (selector) => page.locator(selector).allTextContents();
  const eventually = (read) => expect.poll(read, { timeout: 60_000 });
  const cells = (table) =>
    page.$$eval(`${table} tbody tr`, (rows) => rows.map((row) => [...row.cells].map((cell) => cell.innerText)));

  beforeAll(async () => void (browser = await launchChromium(inject('chromium'))));
  afterAll(() => browser?.close());
  beforeEach(async () => {
    page = await browser.newPage({ bypassCSP: true });
    faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
  });
  afterEach(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });

  async function review(folder) {
    const server = await startReview([folder]);
    onTestFinished(() => server.stop());
    await server.loaded();
    return server;
  }

  async function stateWith(pairs) {
    const state = temporaryFolder();
    const stream = await openForTest(state);
    await stream.append('parallel', pairs);
    return { state, stream, ...(await commandsFor(state)) };
  }

  it("shows a running pipeline's drops by reason, and each source's health", async () => {
    const feeds = createServer(({ url }, response) => {
      response.statusCode = url === '/good.xml' ? 200 : 404;
      const item = '<item><guid>1</guid><description>Hoy llueve mucho en toda la ciudad.</description></item>';
      response.end(`<rss version="2.0"><channel><title>News</title>${item}</channel></rss>`);
    });
    await once(feeds.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => feeds.close().closeAllConnections());
    const [good, gone] = ['good', 'gone'].map((name) => `http://127.0.0.1:${feeds.address().port}/${name}.xml`);
    const { folder, model, background, ingest } = await commandsFor(temporaryFolder(), {
      PARAMINE_IDLE_FLUSH: '200ms',
    });
    writeFileSync(join(folder, 'config.yaml'), JSON.stringify({ sources: { feeds: [good, gone] } }));
    const flags = ['--config', join(folder, 'config.yaml'), '--port', '0', '--max-words', '17'];
    const running = background('run', ...model, ...flags);
    await page.goto((await until('run to listen', () => running.logged('listening')[0])).url);
    await page.getByRole('link', { name: 'See the drops' }).click();
    await page.getByText('Nothing has been dropped yet.').waitFor();
    const documents = news(14);
    documents[20].text = documents[20].text.replaceAll('.', ' el lunes.');
    documents[21].text = documents[21].text.replaceAll('.', ' on Friday.');
    await ingest(documents);
    for (const reason of ['rule: too long', 'duplicate: near', 'judgement: other weekday']) {
      await page.locator('.reasons a', { hasText: reason }).click();
      await eventually(async () => [...new Set(await texts('.tag.reason'))]).toEqual([reason]);
      const [source] = await texts('.dropped .text');
      expect(documents.some(({ text }) => text.includes(source))).toBe(true);
    }

    await page.getByRole('link', { name: 'Sources' }).click();
    await eventually(async () => (await cells('.sources')).map((row) => row.slice(0, 2))).toEqual([
      [expect.stringMatching(/gone\.xml\s.*404/), expect.stringMatching(/^failing/)],
      [good, expect.stringMatching(/^ok/)],
    ]);
  });

  it('takes labels while live feeds are mined', () => reviewLiveFeeds(temporaryFolder()));

  it('gives pairs and mean score by site, and runs no markup of a dropped pair', async () => {
    const from = (url, text, score) => {
      const pair = pairOf(`frase ${text}`, text, { score });
      return { ...pair, target: { ...pair.target, url } };
    };
    const markup = '<img src=x onerror="window.ran = 1">';
    const { state, stream } = await stateWith([
      from('https://www.Good.example/1', 'a', 1),
      from('https://good.example/2', 'b', 0.9),
      from('https://poor.example/', 'c', 0.5),
    ]);
    await stream.append('dropped', [{ reason: `clean.${markup}`, pair: from('javascript:1', markup, 0.1) }]);
    await page.setViewportSize({ width: 360, height: 700 });
    await page.goto(`${(await review(state)).url}/#sites`);
    await eventually(() => cells('.sites')).toEqual([
      ['es.example', '3', '0.80', '', ''],
      ['good.example', '2', '0.95', '', ''],
      ['poor.example', '1', '0.50', '', ''],
    ]);
    await page.getByLabel('Order').selectOption('worst');
    await eventually(async () => (await cells('.sites'))[0][0]).toBe('poor.example');
    await page.getByRole('link', { name: 'poor.example' }).click();
    await eventually(() => texts('.row .text')).toEqual(['frase c', 'c']);
    await page.getByRole('link', { name: 'Drops' }).click();
    await eventually(() => texts('.dropped .text')).toEqual([`frase ${markup}`, markup]);
    expect(await page.evaluate(() => [window.ran, document.documentElement.scrollWidth])).toEqual([undefined, 360]);
  });

  it("takes verdicts and corrections on an export folder to the state's next export", async () => {
    const pairs = [...'abc'].map((name) => pairOf(`frase ${name}`, name, {}, name));
    const { state, call } = await stateWith(pairs);
    const [first, second] = [temporaryFolder(), temporaryFolder()];
    await call('export', '--out', first, '--until-idle', '--format', 'parquet', '--shard-size', '2');
    const { url, get } = await review(first);
    await page.goto(`${url}/#pair?id=${pairs[0].id}`);
    await page.getByRole('button', { name: 'wrong' }).click();
    await page.locator('.verdict.wrong').waitFor();
    await page.goto(`${url}/#judge`);
    await page.getByText('0 judged', { exact: true }).waitFor();
    if ((await texts('.large .text'))[0] === 'frase a') await page.keyboard.press('s');
    const [shown] = await texts('.large .text');
    await page.keyboard.press('c');
    await page.getByLabel('English').fill('');
    await page.getByLabel('English').pressSequentially('3 sums');
    await page.getByRole('button', { name: 'Save the correction' }).click();
    await page.getByText('1 judged', { exact: true }).waitFor();
    expect((await get('sample')).estimate.verdicts).toEqual({ parallel: 0, partial: 1, wrong: 0 });
    expect(jsonLines(readFileSync(join(state, 'labels.jsonl'), 'utf8'))).toHaveLength(2);

    await call('export', '--out', second, '--until-idle', '--format', 'tsv');
    const lines = [...'bc'].map((name) => `frase ${name}\t${shown === `frase ${name}` ? '3 sums' : name}\n`);
    expect(readFileSync(join(second, 'es-en-train-000001.tsv'), 'utf8')).toBe(lines.join(''));
  });

  it('shows the precision of verdicts that a script adds while the page is served', async () => {
    const pairs = Array.from({ length: 30 }, (_, n) => pairOf(`frase ${n}`, `sentence ${n}`));
    const { state } = await stateWith(pairs);
    const { url } = await review(state);
    const verdictOf = (pair, n) => ({ version: 1, type: 'judgement', verdict: n < 2 ? 'wrong' : 'parallel', pair });
    appendFileSync(join(state, 'labels.jsonl'), asLines(pairs.slice(0, 20).map(verdictOf)));
    await page.goto(url);
    await eventually(() => texts('.figure')).toEqual(['90% 95% interval 69.9% to 97.2%']);
  });
});
