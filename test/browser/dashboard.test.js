import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, inject, it } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { asLines, jsonLines, paramine, start, until } from '../support/cli.js';
import { emptyModelFile } from '../support/empty-model.js';
import { generatedNews } from '../support/generated-news.js';
import { pairIn, startReview } from '../support/review.js';

const es = { id: 'a', lang: 'es', text: 'Llueve mucho. Nadie sale. El puente está cerrado. Abre el lunes. Hace frío.' };
const en = { id: 'b', lang: 'en', text: 'It rains a lot. The bridge is closed and opens on Monday. It is cold.' };
const pairs = [
  pairIn(es, en, ['Llueve mucho.', 'It rains a lot.'], { alignment: '0-1 1-2 1-3', score: 0.99 }),
  pairIn(es, en, ['El puente está cerrado', 'The bridge is closed'], { kind: 'fragment', score: 0.8 }),
  pairIn(es, en, ['Nadie sale.', 'It is cold.'], { score: 0.6 }),
];

describe.skipIf(!inject('chromium'))('in Chromium', () => {
  let browser, page, folder, faults;
  const servers = [];
  const path = (name) => join(folder, name);
  const texts = (selector) => page.locator(selector).allTextContents();
  const eventually = (read) => expect.poll(read, { timeout: 60_000 });
  const labels = () => jsonLines(readFileSync(path('mined.labels.jsonl'), 'utf8'));
  const evaluate = async (...flags) => {
    const args = ['eval', path('mined.jsonl'), '--gold', path('mined.labels.jsonl'), '--json', ...flags];
    return JSON.parse((await paramine(args)).stdout).gold;
  };

  async function review(mined, documents, options) {
    writeFileSync(path('mined.jsonl'), asLines(mined));
    if (documents) writeFileSync(path('documents.jsonl'), asLines(documents));
    const flags = documents ? ['--documents', path('documents.jsonl')] : [];
    const server = await startReview([path('mined.jsonl'), ...flags], options);
    servers.push(server);
    await server.loaded();
    return server;
  }

  beforeAll(async () => void (browser = await launchChromium(inject('chromium'))));
  afterAll(() => browser?.close());
  beforeEach(async () => {
    folder = mkdtempSync(join(tmpdir(), 'paramine-browser-'));
    page = await browser.newPage();
    faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('request', (request) => request.url().startsWith('http://127.0.0.1:') || faults.push(request.url()));
  });
  afterEach(async () => {
    await page.close();
    await Promise.all(servers.splice(0).map((server) => server.stop()));
    rmSync(folder, { recursive: true });
    expect(faults).toEqual([]);
  });

  it('says what it waits for, then shows a pair that is ingested while it is open', async () => {
    const state = ['--state', path('state')];
    const args = ['run', '--model', await emptyModelFile(folder), ...state, '--port', '0', '--workers', '1'];
    const run = start(args, { env: { PARAMINE_IDLE_FLUSH: '200ms' } });
    servers.push(run);
    await page.goto((await until('run to listen', () => run.logged('listening')[0])).url);
    await page.getByText('Waiting for documents in Spanish and English').waitFor();

    const news = [...generatedNews({ stories: 8 })];
    await paramine(['ingest', '-', ...state], { input: `${asLines(news)}{"text": <b>cut\n` });
    await eventually(() => texts('.funnel .documents b')).toEqual(['16']);
    await page
      .locator('.letters', { hasText: 'not valid JSON' })
      .getByText('{"text": <b>cut', { exact: true })
      .waitFor();
    await page.locator('.row').first().click();
    await page.locator('.prose').first().waitFor();
    const [source, target] = await texts('.prose');
    const story = news.findIndex(({ text }) => text === source);
    expect([news[story].lang, news[story + 1].text]).toEqual(['es', target]);

    await page.getByRole('link', { name: 'Judge' }).click();
    await page.locator('.judging .large').waitFor();
    await page.keyboard.press('1');
    await page.getByText('1 judged', { exact: true }).waitFor();
    expect(jsonLines(readFileSync(path('state/labels.jsonl'), 'utf8'))).toMatchObject([{ verdict: 'parallel' }]);
    expect((await run.stop()).status).toBe(0);
    await page.getByText('Offline').waitFor();
  });

  it('keeps verdicts through a kill and a restart, and eval reads them', async () => {
    const first = await review(pairs);
    await page.goto(`${first.url}/#judge`);
    const keys = { 'Llueve mucho.': '1', 'El puente está cerrado': '2', 'Nadie sale.': '3' };
    const shown = () => page.locator('.large .text').first().textContent();
    const opening = await shown();
    await page.keyboard.press(keys[opening] === '3' ? '1' : '3');
    await page.getByText('1 judged', { exact: true }).waitFor();
    await page.keyboard.press('u');
    await page.getByText('0 judged', { exact: true }).waitFor();
    expect(await shown()).toBe(opening);
    for (const judged of [1, 2, 3]) {
      await page.keyboard.press(keys[await shown()]);
      await page.getByText(`${judged} judged`, { exact: true }).waitFor();
    }
    await first.stop('SIGKILL');

    await page.goto(`${(await review(pairs)).url}/#judge`);
    await page.getByText('Every pair has been judged.').waitFor();
    expect(await texts('.figure')).toEqual(['33.3% 95% interval 6.1% to 79.2%']);
    expect(await texts('.tag')).toEqual(['1 parallel', '1 partial', '1 wrong']);
    expect(await evaluate()).toMatchObject({ right: 1, wrong: 2 });
  });

  it('says so when a verdict cannot be saved, and shows the pair again', async () => {
    const server = await review(pairs);
    await page.goto(`${server.url}/#judge`);
    const opening = await page.locator('.large').textContent();
    await server.stop();
    await page.keyboard.press('1');
    await page.getByText('Not saved.').waitFor();
    expect(await page.locator('.large').textContent()).toBe(opening);
  });

  it('aligns with match, skip, merge and undo, resumes, and gives train and eval the links', async () => {
    await page.goto(`${(await review(pairs, [es, en])).url}/#align`);
    await page.locator('li.current').first().waitFor();
    for (const key of 'mmua') await page.keyboard.press(key);
    await page.getByText('In progress: 1 link, saved.').waitFor();
    await page.reload();
    await eventually(() => texts('li.current .text')).toEqual([
      'El puente está cerrado.',
      'The bridge is closed and opens on Monday.',
    ]);
    for (const key of 'qmm') await page.keyboard.press(key);
    await page.getByText('Complete: 3 links, saved.').waitFor();

    const { links, complete } = labels().at(-1);
    const textOf = ({ text }, span) => span && text.slice(span.start, span.end);
    expect(complete).toBe(true);
    expect(links.map(({ source, target }) => [textOf(es, source), textOf(en, target)])).toEqual([
      ['Llueve mucho.', 'It rains a lot.'],
      ['Nadie sale.', null],
      ['El puente está cerrado. Abre el lunes.', 'The bridge is closed and opens on Monday.'],
      ['Hace frío.', 'It is cold.'],
    ]);
    expect(await evaluate()).toMatchObject({ right: 1, wrong: 1, recall: expect.closeTo(1 / 3) });
    const flags = ['--langs', 'es-en', '--labelled', path('mined.labels.jsonl'), '--workers', '1'];
    expect((await paramine(['train', ...flags, '--out', path('m.model')])).stderr).toContain('on 3 sentence pairs');
  });

  it('searches, marks what was mined in both documents, and lights linked words', async () => {
    const titled = [
      { ...es, title: 'Gran riada' },
      { ...en, title: 'Great flood' },
    ];
    const title = pairIn(...titled.map((one) => ({ ...one, text: one.title })), ['Gran riada', 'Great flood']);
    title.source.field = title.target.field = 'title';
    await page.goto(`${(await review([...pairs, title], titled)).url}/#pairs`);
    await page.getByRole('searchbox').pressSequentially('ESTA bridge');
    await eventually(() => texts('.row .text')).toEqual(['El puente está cerrado', 'The bridge is closed']);
    await page.locator('.row').click();
    await eventually(() => texts('.pane mark.fragment.current')).toEqual([
      'El puente está cerrado',
      'The bridge is closed',
    ]);
    expect(await texts('.title mark')).toEqual(['Gran riada', 'Great flood']);
    expect(await texts('.prose')).toEqual([es.text, en.text]);
    await page.locator('.prose .word', { hasText: 'mucho' }).hover();
    await eventually(() => texts('.lit')).toEqual(['mucho', 'a', 'lot']);
    await page.goBack();
    await eventually(() => page.getByRole('searchbox').inputValue()).toBe('ESTA bridge');
  });

  it('sets Arabic from right to left and links Chinese words, with no documents, on a narrow screen', async () => {
    const ar = { id: 'a', lang: 'ar', text: 'Arlo نهر كبير.' };
    const zh = { id: 'z', lang: 'zh', text: '今天下雨。我们喜欢音乐。' };
    await page.setViewportSize({ width: 360, height: 700 });
    const { url } = await review([pairIn(ar, zh, [ar.text, '我们喜欢音乐。'], { id: 'p', alignment: '1-2' })]);
    await page.goto(`${url}/#pair?id=p`);
    await page.getByText('start review with --documents').waitFor();
    const styles = await page.$$eval('.prose', (all) => all.map((one) => [one.lang, getComputedStyle(one).direction]));
    expect(styles).toEqual([
      ['ar', 'rtl'],
      ['zh', 'ltr'],
    ]);
    await page.locator('.large .word', { hasText: 'نهر' }).hover();
    await eventually(() => texts('.lit')).toEqual(['نهر', '音乐']);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  it('runs nothing that a document holds, even with its content policy off', async () => {
    await page.close();
    page = await browser.newPage({ bypassCSP: true });
    const markup = '<script>window.ran = 1</script><img src=x onerror="window.ran = 1">';
    const bad = { id: markup, lang: 'es', title: markup, text: `Hola ${markup}.`, url: ' JavaScript:window.ran = 1' };
    const good = { ...en, url: 'https://news.example/b' };
    const fields = { id: markup, model: markup, method: markup, origin: markup, flags: [markup] };
    const { url } = await review([pairIn(bad, good, [bad.text, 'It is cold.'], fields), markup], [bad, good]);
    for (const view of ['overview', 'pairs', 'judge', 'align', `pair?id=${encodeURIComponent(markup)}`]) {
      await page.goto('about:blank');
      await page.goto(`${url}/#${view}`);
      await page.locator('.text', { hasText: bad.text }).first().waitFor();
      expect(await page.locator('main script, main img').count()).toBe(0);
      expect(await page.evaluate(() => window.ran)).toBeUndefined();
    }
    expect(await page.$$eval('.pane a', (all) => all.map(({ href }) => href))).toEqual([good.url]);
  });

  it("lets no other site's page write a label", async () => {
    const { url } = await review([{ ...pairs[0], id: 'p' }]);
    const other = createServer((_, response) => response.setHeader('content-type', 'text/html').end('<p>Other</p>'));
    await once(other.listen(0, '127.0.0.1'), 'listening');
    servers.push({ stop: () => other.close().closeAllConnections() });
    const write = async (address) => {
      const body = JSON.stringify({ id: 'p', verdict: 'wrong' });
      for (const how of [{ mode: 'no-cors' }, { headers: { 'content-type': 'application/json' } }]) {
        await fetch(address, { method: 'POST', body, ...how }).catch(() => {});
      }
    };
    await page.goto(`http://127.0.0.1:${other.address().port}`);
    await page.evaluate(write, `${url}/api/judgement`);
    expect(existsSync(path('mined.labels.jsonl'))).toBe(false);
    await page.goto(url);
    await page.evaluate(write, `${url}/api/judgement`);
    expect(labels()).toMatchObject([{ verdict: 'wrong' }]);
  });

  it('asks for the token, and also takes it from the address', async () => {
    const { url } = await review(pairs, undefined, { env: { PARAMINE_TOKEN: 'open-sesame' } });
    await page.goto(url);
    await page.getByLabel('PARAMINE_TOKEN').fill('open-sesame');
    await page.keyboard.press('Enter');
    await page.getByText('Llueve mucho.').waitFor();
    await page.evaluate(() => sessionStorage.clear());
    await page.getByLabel('PARAMINE_TOKEN').waitFor();
    await page.goto(`${url}/#token=open-sesame`);
    await page.getByText('Llueve mucho.').waitFor();
    expect(page.url()).toBe(`${url}/`);
  });
});
