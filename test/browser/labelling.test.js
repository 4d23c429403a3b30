import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, it, onTestFinished } from 'vitest';
import { pairId } from '../../src/text/pair-id.js';
import { commandsFor } from '../pipeline/run-contract.js';
import { pairOf } from '../sinks/sample-pair.js';
import { eventually, exportBy, openTab } from '../support/browser.js';
import { launchChromium } from '../support/chromium.js';
import { asLines, jsonLines } from '../support/cli.js';
import { openForTest, temporaryFolder } from '../support/logs.js';
import { pairIn, startReview } from '../support/review.js';

const SENTENCES = [
  ['Llueve mucho.', 'It rains a lot.'],
  ['Nadie sale.', 'Nobody goes out.'],
  ['El puente cierra.', 'The bridge closes.'],
  ['Hace frío.', 'It is cold.'],
];
const english = SENTENCES.map(([, text]) => text);
const documents = ['es', 'en'].map((lang, side) => ({
  ...{ id: lang, kind: 'article', lang },
  text: SENTENCES.map((texts) => texts[side]).join(' '),
}));
const pairs = SENTENCES.map((texts) => ({ ...pairOf(...texts), ...pairIn(...documents, texts), id: pairId(...texts) }));
const numbered = (length, more = () => ({})) =>
  Array.from({ length }, (_, n) => pairOf(`frase ${n}`, `sentence ${n}`, { score: n / length, ...more(n) }, `${n}`));

describe.skipIf(!inject('chromium'))('labelling in Chromium', () => {
  let browser;
  beforeAll(async () => void (browser = await launchChromium(inject('chromium'))));
  afterAll(() => browser?.close());

  async function review(...args) {
    const server = await startReview(args);
    onTestFinished(() => server.stop());
    await server.loaded();
    return { ...server, open: (address) => openTab(browser, `${server.url}/#${address}`) };
  }

  async function reviewState(mined = pairs) {
    const state = temporaryFolder();
    const stream = await openForTest(state);
    await stream.append('parallel', mined);
    const { call, ingest, run } = await commandsFor(state);
    const labelsPath = join(state, 'labels.jsonl');
    return {
      ...(await review(state)),
      ...{ stream, call, exported: () => exportBy(call) },
      addDocuments: async (given = documents) => (await ingest(given), run('--stages', 'prepare')),
      labels: () => jsonLines(readFileSync(labelsPath, 'utf8')),
    };
  }

  /** Makes each save fail, until what it returns is called. */
  async function breakSaves(page) {
    await page.route('**/api/*', (route) => (route.request().method() === 'POST' ? route.abort() : route.continue()));
    return () => page.unrouteAll();
  }

  describe('a correction', () => {
    it('outlasts every verdict, also from a tab that has not seen it, and goes only when it is removed', async () => {
      const { open, exported, labels } = await reviewState();
      const [page, stale] = [await open(`pair?id=${pairs[0].id}`), await open(`pair?id=${pairs[0].id}`)];
      await stale.button('parallel').waitFor();
      await page.correct('It pours.');
      for (const [n, verdict] of ['partial', 'parallel', 'wrong'].entries()) {
        await page.button(verdict).click();
        await eventually(() => labels().length).toBe(n + 2);
      }
      await stale.button('parallel').click();
      await stale.says('It pours.');
      expect((await exported()).targets).toEqual(english.with(0, 'It pours.'));
      await stale.button('Remove the correction').click();
      await eventually(() => stale.texts('.columns.corrected')).toEqual([]);
      expect((await exported()).targets).toEqual(english);
    });

    it('replaces that of another tab only once that has been shown', async () => {
      const { open, labels } = await reviewState();
      const [page, other] = [await open(`pair?id=${pairs[0].id}`), await open(`pair?id=${pairs[0].id}`)];
      await page.button('Correct').waitFor();
      await other.correct('It pours.');
      await other.says('Goes out as');
      await page.correct('It rains hard.');
      await page.says('corrected elsewhere');
      expect([await page.texts('.corrected .text'), labels().length]).toEqual([['Llueve mucho.', 'It pours.'], 1]);
      await page.button('Save the correction').click();
      await eventually(() => labels().at(-1).correction).toEqual({ target: 'It rains hard.' });
    });

    it('can be corrected again and judged in an export', async () => {
      const { open, exported } = await reviewState();
      for (const [n, text] of ['It pours.', 'Nobody leaves.'].entries()) {
        const page = await open(`pair?id=${pairs[n].id}`);
        await page.correct(text);
        await page.says('Goes out as');
      }
      const page = await (await review((await exported()).folder)).open('pairs');
      await page.getByText('It pours.').click();
      await page.correct('It rains hard.');
      await page.says('Goes out as');
      await page.keys('j');
      await eventually(() => page.texts('.large .text')).toContain('Nobody leaves.');
      await page.button('wrong').click();
      await page.says('Exports leave it out.');
      expect((await exported()).targets).toEqual(['It rains hard.', ...english.slice(2)]);
    });

    it('is kept through a failed save in Judge, another view and a reload', async () => {
      const { open, labels } = await reviewState();
      const page = await open('judge');
      const mend = await breakSaves(page);
      await page.correct('Typed with care.');
      await page.says('Not saved.');
      expect(await page.getByLabel('English').inputValue()).toBe('Typed with care.');
      await mend();
      await page.tab('Sites');
      await page.reload();
      await page.getByRole('link', { name: 'Go back to it' }).click();
      await page.button('Save the correction').click();
      await page.says('Goes out as');
      expect(labels()).toMatchObject([{ correction: { target: 'Typed with care.' } }]);
      expect(await page.texts('.alert')).toEqual([]);
    });
  });

  describe('an alignment', () => {
    const linked = (labels) =>
      labels()
        .at(-1)
        .links.map(({ target }) => target && documents[1].text.slice(target.start, target.end));

    async function aligning() {
      const server = await reviewState();
      await server.addDocuments();
      const board = async () => {
        const page = await server.open(`align?id=${pairs[0].id}`);
        await page.says('In progress');
        return page;
      };
      return { ...server, board, page: await board() };
    }

    it('says what finishing takes out of an export, and marks those pairs', async () => {
      const { page, exported, labels } = await aligning();
      await page.keys('mf');
      await page.says('Finishing takes 3 mined pairs out');
      expect(await page.texts('.question .text')).toEqual(SENTENCES.slice(1).flat());
      await page.keys(['Escape', 'm', 'f']);
      await page.says('Finishing takes 2 mined pairs out');
      expect(labels().at(-1).complete).toBe(false);
      await page.keys('y');
      await page.says('they leave out 2 and correct 0');
      expect((await exported()).targets).toEqual(english.slice(0, 2));

      await page.tab('Pairs');
      await page.getByLabel('Verdict').selectOption('wrong');
      await eventually(() => page.texts('.row .tag')).toEqual(['wrong', 'by alignment', 'wrong', 'by alignment']);
      await page.getByText('It is cold.').click();
      await page.says('Exports leave it out, since your alignment');
      await page.button('parallel').click();
      await page.says('1 left out of exports');
      expect((await exported()).targets).toEqual(english.toSpliced(2, 1));
    });

    it('takes the links of two tabs, and lets the first stand where they clash', async () => {
      const { page, board, labels } = await aligning();
      const [second, third] = [await board(), await board()];
      await page.keys('mm');
      await page.says('2 links, saved.');
      await second.keys('ssskkkm');
      await second.says('3 links, saved.');
      await third.keys('a');
      await third.says('1 step of yours did not count');
      expect(linked(labels)).toEqual(english.toSpliced(2, 1));
      await page.keys('u');
      await page.says('aligned elsewhere too');
      await eventually(() => linked(labels)).toEqual([english[0], english[3]]);
    });

    it('does not move on from links that are not saved, and keeps them', async () => {
      const { page, stream, labels } = await aligning();
      await stream.append('parallel', numbered(1));
      await page.says('4 pairs mined here');
      await eventually(
        async () => (await page.reload(), await page.says('In progress'), page.button('Next documents').isEnabled()),
      ).toBe(true);
      const [address, mend] = [page.url(), await breakSaves(page)];
      await page.keys('mm');
      await page.says('Not saved.');
      await Promise.all([page.waitForEvent('requestfailed'), page.keys('n')]);
      await page.says('2 links, not saved yet.');
      expect(page.url()).toBe(address);
      await page.tab('Overview');
      await page.says('An alignment is not saved.');
      await mend();
      await page.getByRole('link', { name: 'Go back to it' }).click();
      await page.says('2 links, saved.');
      expect(linked(labels)).toEqual(english.slice(0, 2));
    });

    it('stays with the texts that it was begun in', async () => {
      const { page, addDocuments, labels } = await aligning();
      await page.keys('m');
      await page.says('1 link, saved.');
      await addDocuments([{ ...documents[1], text: `Updated today. ${documents[1].text}` }]);
      await page.keys('m');
      await page.says('2 links, saved.');
      expect([labels().at(-1).target.text, linked(labels)]).toEqual([documents[1].text, english.slice(0, 2)]);
    });
  });

  describe('the sample', () => {
    it('counts a pair that is judged in its documents, and one click of a double click', async () => {
      const { open, labels } = await reviewState();
      const page = await open('judge');
      await page.button('parallel').dblclick();
      await page.says('1 judged');
      await page.getByText('See it in its documents').click();
      await page.button(/^wrong$/).dblclick();
      await page.says('Exports leave it out.');
      await page.goBack();
      await eventually(() => page.texts('.tags .tag')).toEqual(['1 parallel', '0 partial', '1 wrong']);
      expect(labels()).toHaveLength(2);
    });

    it('draws a pair that was picked from a list too, and Undo gives it its correction back', async () => {
      const { open, labels } = await reviewState(pairs.slice(0, 1));
      const page = await open(`pair?id=${pairs[0].id}`);
      await page.correct('It pours.');
      await page.says('Goes out as');
      await page.tab('Judge');
      await page.says('The sample has drawn it too');
      await page.keys('3');
      await page.says('1 judged');
      await page.keys('u');
      await eventually(() => labels().map(({ verdict, correction }) => `${verdict} ${correction?.target}`)).toEqual(
        ['partial', 'wrong', 'partial'].map((verdict) => `${verdict} It pours.`),
      );
    });

    it('of a log has no machine translations, which do not go out', async () => {
      const { open } = await reviewState(numbered(5, (n) => n > 0 && { flags: ['machine-translated'] }));
      const page = await open('judge');
      await page.says('frase 0');
      await page.keys('1');
      await page.says('Every pair has been judged.');
    });

    it('of an export counts the pairs that their verdicts kept out of it', async () => {
      const { open, exported } = await reviewState();
      const judging = await open('judge');
      await judging.says('0 judged');
      await judging.keys('13');
      await judging.says('2 judged');
      const page = await (await review((await exported()).folder)).open('judge');
      await eventually(() => page.texts('.figure b')).toEqual(['50%']);
    });
  });

  it("counts machine translation against the copier, and names a file's suspects", async () => {
    const flags = ['machine-translated', 'suspected-site:en.example'];
    const file = join(temporaryFolder(), 'mined.jsonl');
    writeFileSync(file, asLines(numbered(3, (n) => n > 0 && { flags })));
    const page = await (await review(file)).open('sites');
    await eventually(() => page.texts('.suspects td')).toEqual(['en.example', '3 pairs, most with es.example.']);
    expect(await page.texts('.sites td:is(:first-child, :last-child)')).toEqual(['es.example', '', 'en.example', '3']);
  });

  describe('the list of pairs', () => {
    it('shows just the filters that it applies, by score and by site', async () => {
      const mined = numbered(10);
      mined[7].target.url = 'https://www.other.example/7';
      const page = await (await reviewState(mined)).open('pairs');
      const [from, heading] = [page.getByLabel('Score from'), () => page.texts('.card h2')];
      await from.pressSequentially('0,8');
      await eventually(heading).toEqual(['2 pairs']);
      await page.tab('Pairs');
      await eventually(heading).toEqual(['10 pairs']);
      expect(await from.inputValue()).toBe('');
      await page.goBack();
      await eventually(() => from.inputValue()).toBe('0,8');
      await from.fill('-1');
      await page.says('A score must be a number');
      expect(await heading()).toEqual([]);
      await from.fill('');
      await page.getByLabel('Site').fill('oth');
      await eventually(() => page.$$eval('#sites option', (all) => all.map(({ value }) => value))).toEqual([
        'other.example',
      ]);
      await page.getByLabel('Site').fill('WWW.other.example');
      await eventually(() => page.texts('.row .text')).toEqual(['frase 7', 'sentence 7']);
    });

    it('marks replaced and retracted pairs, and finds corrected text', async () => {
      const better = pairOf('Llueve mucho.', 'It is raining hard.', { flags: [`replaces:${pairs[0].id}`] }, 'b');
      const { open, call, stream } = await reviewState([pairs[0], better, ...numbered(1), pairs[1]]);
      await call('retract', 'es0');
      const note = (reason) => stream.append('retractions', [{ document: `paramine:pair:${pairs[1].id}`, reason }]);
      await note('withdrawn');
      const page = await open('pairs');
      await eventually(() => page.texts('.left-out .tag')).toEqual(['replaced', 'retracted', 'replaced']);
      await note('restored');
      await page.getByLabel('Marked').selectOption('replaced');
      await eventually(() => page.texts('.row .text')).toEqual(SENTENCES[0]);
      await page.locator('.row').click();
      await page.getByRole('link', { name: 'a later pair' }).click();
      await page.says('It is raining hard.');
      await page.correct('A déluge falls.');
      await page.says('Goes out as');
      await page.tab('Pairs');
      await page.getByRole('searchbox').fill('deluge');
      await eventually(() => page.texts('.row .text')).toEqual(['Llueve mucho.', 'A déluge falls.It is raining hard.']);
    });

    it('follows J and K in the address, and Back returns to the same row though more has been mined', async () => {
      const { open, stream } = await reviewState([...numbered(30), ...pairs, ...numbered(100).slice(30)]);
      const page = await open('pairs');
      await page.button('Next').first().click();
      const row = page.locator('.row', { hasText: english[0] });
      await row.scrollIntoViewIfNeeded();
      const place = await row.boundingBox();
      expect(await page.evaluate(() => scrollY)).toBeGreaterThan(300);
      await row.click();
      await page.says('step through the pairs');
      await page.keys('jjk');
      await page.reload();
      await eventually(() => page.texts('.large .text')).toEqual(SENTENCES[1]);
      await stream.append('parallel', numbered(160).slice(100));
      await page.goBack();
      await page.says('Show 60 newer pairs');
      await eventually(() => row.boundingBox()).toEqual(place);
    });
  });
});
