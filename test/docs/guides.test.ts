import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { newsPage } from '../sources/helpers.js';
import { rss, serve } from '../sources/loopback.js';
import { jetstream, mastodon, posted, status } from '../sources/post-servers.js';
import { asLines, jsonLines, until } from '../support/cli.js';
import { generatedNews } from '../support/generated-news.js';
import { follow, hasRealMarian, root, workplace } from './guide-runner.js';

const hasPython = spawnSync('python3', ['--version']).status === 0;
const options = { timeout: hasRealMarian ? 900_000 : 240_000 };

/** Each story as its two texts. */
function stories(count, more) {
  const texts = [...generatedNews({ stories: count, ...more })].map(({ text }) => text);
  return Array.from({ length: count }, (_, story) => texts.slice(2 * story, 2 * story + 2));
}

const tsv = (pairs) => pairs.map((pair) => `${pair.join('\t')}\n`).join('');

/** Waits for the dashboard to show so many pairs, judges the first wrong, and returns it. */
async function judgeOne(url, least) {
  const { rows } = await until('pairs', async () => {
    const list = await (await fetch(`${url}/api/pairs`)).json();
    return list.rows?.length >= least && list;
  });
  const [{ pair }] = rows;
  const answer = await fetch(`${url}/api/judgement`, {
    ...{ method: 'POST', headers: { 'content-type': 'application/json' } },
    body: JSON.stringify({ id: pair.id, verdict: 'wrong' }),
  });
  expect(answer.status).toBe(200);
  return pair;
}

function expectTrained(place, printed, shard, wrong) {
  const pairs = place.read(`corpus/${shard}`);
  expect(pairs).not.toContain(wrong.target.text);
  if (!hasRealMarian) for (const line of pairs.split('\n')) expect(place.read('marian-pairs')).toContain(line);
  expect(printed('export').stderr).toMatch(/trained on its \d+ pairs/);
  expect(printed('decode').stdout).toMatch(/^.*\n$/);
  if (hasRealMarian) expect(printed('export').stderr).toContain('optimizers restored from training checkpoint');
  return pairs;
}

describe.skipIf(!hasPython)('as it is written, the guide to', () => {
  test('retraining goes from files to a system that is trained twice more', options, async () => {
    const place = workplace();
    let wrong;
    const onServer = async ({ url, stop }) => {
      wrong = await judgeOne(url, 2);
      await stop();
    };
    const printed = await follow('docs/guides/retraining.md', place, { onServer });
    expectTrained(place, printed, 'es-en-train-000001.tsv', wrong);
    expect(JSON.parse(place.read('mt/rounds.json'))).toMatchObject({ epochs: 5 + 2 + 2, done: { length: 3 } });
  });

  test('daily news goes from a feed, a sitemap and a site to a system', options, async () => {
    const told = stories(3);
    const page = (text) => newsPage('', text.split(/(?<=\.) /));
    const news = await serve({ '/es/feed.xml': rss(...told.map((_, n) => ({ link: `/es/${n}`, title: '' }))) });
    for (const [n, [es, en]] of told.entries())
      Object.assign(news.routes, { [`/es/${n}`]: page(es), [`/en/${n}`]: page(en) });
    const listed = [0, 1].map((n) => `<url><loc>${news.origin}/en/${n}</loc><lastmod>2026-03-02</lastmod></url>`);
    news.routes['/en/news-sitemap.xml'] =
      `<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">${listed.join('')}</urlset>`;
    const gazette = await serve({
      '/': '<!doctype html><html><head><link rel="alternate" type="application/rss+xml" href="/rss"></head></html>',
      '/rss': rss({ link: '/story', title: '' }),
      '/story': page(told[2][1]),
    });
    const place = workplace();
    place.write('seed.tsv', tsv(stories(60, { seed: 2, sentences: 1 })));
    place.write('archive.jsonl.gz', gzipSync(asLines([...generatedNews({ stories: 1, seed: 3 })])));
    let wrong;
    const printed = await follow('docs/guides/daily-news.md', place, {
      adapt: (yaml) =>
        yaml
          .replaceAll('https://news.example', news.origin)
          .replace('https://gazette.example', gazette.origin)
          .replace('sources:', 'sources:\n  allowPrivateAddresses: true'),
      onServer: async ({ url }) => (wrong = await judgeOne(url, 10)),
    });
    const sites = jsonLines(printed('tail').stdout).map(({ target }) => new URL(target.url).origin);
    expect(new Set(sites)).toEqual(new Set([news.origin, gazette.origin]));
    expectTrained(place, printed, 'es-en-train-000001.tsv', wrong);
    expect(printed('remine').stderr).toMatch(/New in parallel/);
  });

  test('fine-tuning goes from feeds to chat records and a glossary', options, async () => {
    const told = stories(8);
    const feed = (lang) => rss(...told.map((_, n) => ({ link: `/${lang}/${n}`, title: '' })));
    const news = await serve({ '/es/feed.xml': feed('es'), '/en/feed.xml': feed('en') });
    for (const [n, texts] of told.entries())
      for (const [side, lang] of ['es', 'en'].entries())
        news.routes[`/${lang}/${n}`] = newsPage('', texts[side].split(/(?<=\.) /));
    const place = workplace();
    const examples = readFileSync(`${root}/examples/seed.es-en.tsv`, 'utf8');
    place.write('seed.tsv', examples);
    place.write('test.en', `${told[0][1].split(/(?<=\.) /)[1]}\n`);
    await follow('docs/guides/fine-tuning.md', place, {
      adapt: (yaml) =>
        yaml
          .replaceAll('https://news.example', news.origin)
          .replace('sources:', 'sources:\n  allowPrivateAddresses: true'),
    });
    const answers = jsonLines(place.read('train.jsonl')).map(({ messages }) => messages[1].content);
    expect(answers.some((text) => text.includes('\n'))).toBe(true);
    expect(place.read('train.jsonl')).not.toContain(place.read('test.en').trim());
    expect(place.read('corpus/README.md')).toContain('| 127.0.0.1 |');
    expect(place.read('week.tbx')).toContain('<term>');
  });

  test('real-time posts goes from both networks to a system', options, async () => {
    const told = stories(6, { languages: ['fr', 'en'], sentences: 1 });
    const [toots, skeets] = [told.slice(0, 3).flat(), told.slice(3).flat()];
    const home = await mastodon(
      toots.map((text, n) => ({
        ...status(n + 1, text),
        ...{ account: { acct: `town_${n % 2 ? 'en' : 'fr'}@social.example` }, created_at: `2026-03-02T09:0${n}:00Z` },
      })),
    );
    home.routes['/api/v1/timelines/home'] = home.routes['/api/v1/timelines/public'];
    const sky = await jetstream(
      skeets.map((text, n) => posted(`k${n}`, n * 60e6, { text, langs: [n % 2 ? 'en' : 'fr'] })),
    );
    const place = workplace();
    place.write('seed.tsv', tsv(stories(60, { languages: ['fr', 'en'], seed: 2, sentences: 1 })));
    let wrong;
    const printed = await follow('docs/guides/real-time-posts.md', place, {
      adapt: (yaml) => yaml.replace('https://social.example', home.origin).replace(/wss:\S+/, sky.url),
      onServer: async ({ url }) => (wrong = await judgeOne(url, 6)),
    });
    const pairs = expectTrained(place, printed, 'fr-en-train-000001.tsv', wrong);
    const standing = told.filter(([, target]) => target !== wrong.target.text);
    expect(pairs.split(/^/m).sort()).toEqual(tsv(standing).split(/^/m).sort());
  });
});

describe.skipIf(!hasPython)('the recipe for Marian', () => {
  function recipe() {
    const place = workplace({ marian: false });
    place.write('seed.tsv', '\ufeffuno\tone\r\n\r\ndos\ttwo');
    const train = (shard) =>
      place.shell(`python3 "${root}/examples/marian/train.py" --seed seed.tsv --out mt ${shard}`);
    return { ...place, train, ends: () => place.read('marian-calls').match(/(?<=--after )\w+/g) };
  }

  test('mixes a shard with earlier pairs, once, and takes a failed round up again', async () => {
    const { write, read, shell, train, ends } = recipe();
    write('a.tsv', 'tres\tthree\ncuatro\tfour\n');
    await train('');
    write('broken', '');
    await expect(train('a.tsv')).rejects.toThrow('Marian ended with 9');
    await shell('rm broken');
    await train('a.tsv');
    expect((await train('a.tsv')).stderr).toContain('already had its 2 pairs');
    expect(ends()).toEqual(['5e', '7e']);
    expect(read('marian-pairs')).toBe(
      'uno\tone\ndos\ttwo\n'.repeat(50) + 'uno\tone\n' + 'tres\tthree\ncuatro\tfour\nuno\tone\ndos\ttwo\n',
    );
  });

  test('validates on a held-out shard, and never trains on it', async () => {
    const { write, read, train } = recipe();
    write('es-en-heldout-000001.tsv', 'cinco\tfive\n');
    write('es-en-train-000001.tsv', 'tres\tthree\n'.repeat(9));
    for (const split of ['heldout', 'train']) await train(`es-en-${split}-000001.tsv`);
    expect(read('marian-pairs')).not.toContain('cinco');
    expect(read('marian-calls')).toContain('--valid-sets mt/heldout.tsv');
    expect(read('mt/heldout.tsv')).toBe('cinco\tfive\n');
  });

  test('refuses a shard that is not TSV, with the remedy', async () => {
    const { write, train } = recipe();
    write('a.jsonl', '{"id":"1"}\n');
    await expect(train('a.jsonl')).rejects.toThrow(/a.jsonl:1 is not .* --format tsv/);
  });
});
