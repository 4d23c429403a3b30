// Opens a generated file of mined pairs in `review` and in Chromium, and times what a user would wait for.
// Usage: node bench/review.js [PAIRS]
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchChromium } from '../test/support/chromium.js';
import { asLines } from '../test/support/cli.js';
import { generatedNews } from '../test/support/generated-news.js';
import { pairIn, startReview } from '../test/support/review.js';

const total = Number(process.argv[2] ?? 200_000);
const PAIRS_A_STORY = 5;
/** A wait longer than this feels like a stall. */
const LIMIT_MS = 1000;

/** Each side is two generated sentences, which is about as long as one of real news. */
function writePairs(path) {
  const alignment = Array.from({ length: 24 }, (_, n) => `${n}-${n}`).join(' ');
  const news = generatedNews({ stories: total / PAIRS_A_STORY, sentences: 2 * PAIRS_A_STORY, gapMs: 60_000 });
  let [written, lastWord] = [0, ''];
  for (const source of news) {
    const target = news.next().value;
    const [from, to] = [source, target].map(({ text }) => text.match(/\S[^.]*\.[^.]*\./g));
    const pairs = from.map((text, n) => {
      const fields = { id: (written++).toString(16).padStart(32, '0'), score: 0.5 + ((written * 7919) % 5000) / 1e4 };
      const pair = pairIn(source, target, [text, to[n]], { ...fields, alignment, origin: 'article', model: 'es-en' });
      pair.source.publishedAt = pair.target.publishedAt = source.publishedAt;
      return pair;
    });
    lastWord = from
      .at(-1)
      .match(/[A-Z][a-z]{6}\b/g)
      .at(-1);
    appendFileSync(path, asLines(pairs));
  }
  return { written, lastWord };
}

async function timed(work) {
  const startMs = performance.now();
  await work();
  return Math.round(performance.now() - startMs);
}

const folder = mkdtempSync(join(tmpdir(), 'paramine-review-'));
const path = join(folder, 'mined.jsonl');
const { written, lastWord } = writePairs(path);
const browser = await launchChromium();
let server;
try {
  const page = await browser.newPage();
  const shows = (selector, hasText) =>
    page.waitForFunction(
      ([all, text]) => [...document.querySelectorAll(all)].some((one) => one.textContent.includes(text)),
      [selector, hasText],
    );
  const startMs = performance.now();
  server = await startReview([path]);
  await page.goto(`${server.url}/#pairs`);
  await shows('.row', '');
  const firstPairsMs = Math.round(performance.now() - startMs);
  const whileReading = [];
  while (!server.stderr.includes('Read ')) {
    whileReading.push(await timed(() => server.get(`pairs?search=${lastWord}`)));
    await page.waitForTimeout(500);
  }
  const allReadMs = Math.round(performance.now() - startMs);
  await shows('h2', `${written.toLocaleString('en')} pairs`);
  const waitsMs = {
    slowestSearchWhileReading: Math.max(0, ...whileReading),
    orderByScore: await timed(() =>
      page.selectOption('[name=order]', 'worst').then(() => shows('.row:last-child', '0.50')),
    ),
    search: await timed(() =>
      page.fill('[type=search]', lastWord).then(() => shows('.row:first-child mark', lastWord)),
    ),
    openPair: await timed(() => page.dispatchEvent('.row', 'click').then(() => shows('.prose', lastWord))),
    firstToJudge: await timed(() => page.goto(`${server.url}/#judge`).then(() => shows('.judging .large', ''))),
    verdictSaved: await timed(() => page.keyboard.press('1').then(() => shows('.note', '1 judged'))),
  };
  const status = process.platform === 'linux' ? readFileSync(`/proc/${server.child.pid}/status`, 'utf8') : '';
  const peakMegabytes = Math.round(/VmHWM:\s*(\d+)/.exec(status)?.[1] / 1024);
  const fileMegabytes = Math.round(statSync(path).size / 1e6);
  console.log({ pairs: written, fileMegabytes, firstPairsMs, allReadMs, peakMegabytes, waitsMs });
  if (Math.max(...Object.values(waitsMs)) > LIMIT_MS) process.exitCode = 1;
} finally {
  await Promise.all([browser.close(), server?.stop()]);
  rmSync(folder, { recursive: true });
}
