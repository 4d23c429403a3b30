import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { commandsFor, news } from '../pipeline/run-contract.js';
import { eventually, exportBy, openTab } from '../support/browser.js';
import { launchChromium } from '../support/chromium.js';
import { until } from '../support/cli.js';

/** A feed for each language, of whatever `documents` holds when it is asked. */
async function serveFeeds(documents) {
  const itemOf = ({ id, text, publishedAt }) =>
    `<item><guid>${id}</guid><pubDate>${new Date(publishedAt).toUTCString()}</pubDate><description>${text}</description></item>`;
  const server = createServer(({ url }, response) => {
    const items = documents.filter(({ lang }) => url === `/${lang}.xml`).map(itemOf);
    response.end(`<rss version="2.0"><channel><title>News</title>${items.join('')}</channel></rss>`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const address = `http://127.0.0.1:${server.address().port}`;
  return ['es', 'en'].map((lang) => ({ url: `${address}/${lang}.xml`, lang, fetchArticles: false }));
}

/** A user's first sitting at a pipeline that reads feeds, which must go alike on both logs. */
export async function reviewLiveFeeds(location) {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const { folder, model, background, call, ingest } = await commandsFor(location, { PARAMINE_IDLE_FLUSH: '300ms' });
  const stories = news(14);
  const published = stories.slice(0, 20);
  const sources = { feeds: await serveFeeds(published), pollSeconds: 1, hostGapSeconds: 0 };
  writeFileSync(join(folder, 'config.yaml'), JSON.stringify({ sources }));
  const serve = async (labels) => {
    const flags = ['--config', join(folder, 'config.yaml'), '--port', '0', '--labels', join(folder, labels)];
    const running = background('run', ...model, ...flags);
    const { url } = await until('run to listen', () => running.logged('listening')[0]);
    return { running, page: await openTab(browser, `${url}/#pairs`) };
  };
  const { running, page } = await serve('first.jsonl');

  await page.locator('.row').first().click();
  await page.correct('A corrected sentence.');
  await page.says('Goes out as');
  await page.button('parallel').click();
  await page.locator('.verdict.parallel').waitFor();
  published.push(...stories.slice(20));
  await page.goBack();
  await page.button(/^Show \d+ newer pairs?$/).waitFor();
  expect(await page.locator('.row').first().textContent()).toContain('A corrected sentence.');

  await page.locator('.row').first().click();
  await page.getByText('Align these documents').click();
  await page.says('In progress');
  await page.keys('f');
  await page.says('Finishing takes');
  const lost = (await page.texts('.question .text')).filter((_, n) => n % 2);
  await page.keys('y');
  await page.says('Complete: 0 links, saved.');
  const { targets } = await exportBy(call);
  expect([lost.length > 0, targets.includes('A corrected sentence.')]).toEqual([true, true]);
  expect(targets.filter((text) => lost.includes(text))).toEqual([]);

  await page.tab('Sources');
  await eventually(() => page.texts('.sources .tag')).toEqual(['ok', 'ok']);
  await ingest([{ id: 'blank', lang: 'es', text: '<p></p>' }]);
  await page.tab('Drops');
  await page.getByRole('link', { name: 'prepare: empty' }).click();
  await page.says('It has no text');
  await eventually(() => page.texts('.unit span')).toEqual(['Documents', 'Sentence and fragment pairs']);

  // A process with another label file knows these labels only from the log.
  expect((await running.stop()).status).toBe(0);
  const other = (await serve('second.jsonl')).page;
  await other.getByLabel('Marked').selectOption('aligned');
  await eventually(async () => (await other.texts('.row .text + .text')).sort()).toEqual(lost.sort());
  await other.getByLabel('Marked').selectOption('corrected');
  await other.getByText('A corrected sentence.').click();
  await other.button('wrong').click();
  await other.locator('.verdict.wrong').waitFor();
  expect((await exportBy(call)).targets).toContain('A corrected sentence.');
}
