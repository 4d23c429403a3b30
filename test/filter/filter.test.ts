import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { printOf, SeenPairs } from '../../src/clean/seen-pairs.js';
import { readRows } from '../../src/cli/inputs/read-rows.js';
import { filterPairs } from '../../src/pipeline/filter/filter-pairs.js';
import { openSink } from '../../src/sinks/open.js';
import { pairId } from '../../src/text/pair-id.js';
import { jsonLines, save } from '../sources/helpers.js';
import { jsonLines as parsed, main } from '../support/cli.js';
import { languages, ToyLanguage, toyModel } from '../support/toy-language.js';

const model = await toyModel();
const good = new ToyLanguage(2).pairs(1500);
/** The invented languages are none that a detector knows. */
const skipRules = ['language'];
const textsOf = ({ source, target }) => [source.text, target.text];
const tsv = (pairs) => pairs.map((pair) => `${pair.join('\t')}\n`).join('');

async function filter(rows, settings = {}) {
  const [kept, dropped] = [[], []];
  await filterPairs(rows, {
    model,
    settings: { skipRules, ...settings },
    onPairs: (pairs) => void kept.push(...pairs),
    onDropped: (pairs) => void dropped.push(...pairs),
  });
  return { kept, dropped, reasons: dropped.map(({ reason }) => reason) };
}

const filterFiles = (files, settings?) => filter(readRows(save(files).paths, {}, languages), settings);

function command(files, line) {
  const cwd = save({ model: Buffer.from(new Uint8Array(model.bytes)), ...files }).folder;
  const call = [main, 'filter', '--model', 'model', '--skip-rules', 'language', ...line.split(' ')];
  return {
    ...spawnSync(process.execPath, call, { cwd, encoding: 'utf8' }),
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
  };
}

describe('the judgement', () => {
  it('keeps translations, and drops misaligned and partial pairs', async () => {
    const some = good.slice(0, 100);
    expect((await filter(some)).kept.length).toBeGreaterThan(95);
    expect((await filter(some.map(([source], at) => [source, good[at + 1][1]]))).kept.length).toBeLessThan(5);
    expect(
      (await filter(some.map(([source, target], at) => [source, `${target} ${good[at + 1][1]}`]))).kept.length,
    ).toBeLessThan(10);
  });

  it('turns a single pair round that has its languages the other way', async () => {
    const { kept } = await filter([good[0], good[1].toReversed(), good[2]]);
    expect(kept.map(textsOf)).toEqual(good.slice(0, 3));
  });

  it.each([
    ['&amp;quot;', '"'],
    ['& quot ;', '"'],
    ['&shy;', ''],
    ['\u00ad', ''],
  ])('writes %j as %j', async (written, meant) => {
    const around = (mark: string): string[] => good[0].map((text) => text.replace(/ (\p{L}+) /u, ` ${mark}$1${mark} `));
    expect((await filter([around(written)])).kept.map(textsOf)).toEqual([around(meant)]);
  });

  it('writes entities as their characters, but drops tags', async () => {
    const escaped = good[0].map((text) => `&quot;${text}&quot;`);
    const { kept, reasons } = await filter([escaped, good[1].map((text) => `<b>${text}</b>`)]);
    expect([kept.map(textsOf), reasons]).toEqual([[good[0].map((text) => `"${text}"`)], ['judge.markup']]);
  });
});

it('obeys verdicts, in either order of the languages', async () => {
  const label = (verdict, [source, target], more = {}) => ({
    ...{ version: 1, type: 'judgement', verdict, ...more },
    pair: { source: { text: source }, target: { text: target } },
  });
  const [odd, faulty] = [
    [good[1][0], good[2][1]],
    [good[3][0], good[4][1]],
  ];
  const labels = [
    label('wrong', good[0].toReversed()),
    label('parallel', odd),
    label('wrong', faulty, { correction: { target: good[3][1] } }),
  ];
  const { kept, reasons } = await filter([good[0], odd, faulty], { labels });
  expect([kept.map(textsOf), reasons]).toEqual([[odd, good[3]], ['clean.judged-wrong']]);
});

describe('our own output', () => {
  const mined = good.slice(0, 3).map(([first, second], at) => {
    const [source, target] = [`- ${first}`, `- ${second}`];
    const side = (lang, text) => ({ doc: `${lang}-${at}`, lang, text, url: `https://${lang}.site${at}.example/` });
    return {
      ...{
        id: pairId(source, target),
        kind: 'fragment',
        method: 'best',
        score: 0.9,
        model: 'old',
        alignment: '0-0 1-2',
      },
      ...{ origin: 'post', flags: at === 2 ? ['machine-translated'] : ['masked'] },
      source: { ...side('es', source), start: 5, end: 9 },
      target: { ...side('en', target), start: 0, end: 4 },
    };
  });
  const turned = mined.map((pair) => ({ ...pair, source: pair.target, target: pair.source, alignment: '0-0 2-1' }));

  it.each(
    ['jsonl', 'csv', 'parquet', 'tmx'].flatMap((format) => [
      [format, 'es', mined],
      [format, 'en', turned],
    ]),
  )('keeps its fields from %s with %s first, and its hosts can be excluded', async (format, _, pairs) => {
    const out = join(save({}).folder, `pairs.${format}`);
    const sink = await openSink({ out, languages: { source: pairs[0].source.lang, target: pairs[0].target.lang } });
    await sink.write(pairs).then(sink.close);
    const settings = { excludedHosts: ['site1.example'], excludeMachineTranslated: true };
    const { kept, reasons } = await filter(readRows([out], {}, languages), settings);
    expect(reasons).toEqual(['clean.excluded-host', 'clean.machine-translated']);
    const { id, kind, method, origin, flags, alignment, source, target } = mined[0];
    expect(kept).toMatchObject([
      { id, kind, method, origin, flags, source: { doc: 'es-0', text: source.text, url: source.url } },
    ]);
    if (format !== 'tmx') expect(kept).toMatchObject([{ alignment, source, target }]);
  });

  it('is read from an export folder without its held-out shards', () => {
    const shard = (split) => ({ split, languages, files: [{ path: `${split}.tsv` }] });
    const files = {
      'corpus/manifest.json': JSON.stringify({
        version: 1,
        settings: {},
        offsets: {},
        shards: ['train', 'heldout'].map(shard),
      }),
      'corpus/train.tsv': tsv([good[0]]),
      'corpus/heldout.tsv': tsv([good[1]]),
    };
    expect(command(files, 'corpus --format tsv').stdout).toBe(tsv([good[0]]));
  });
});

it("takes a crawl's two columns of addresses for those of its texts", async () => {
  const rows = good.slice(0, 4).map((pair, at) => [`https://a.example/${at}`, `https://b${at}.example/`, ...pair]);
  const { kept, reasons } = await filterFiles({ 'crawl.tsv': tsv(rows) }, { excludedHosts: ['b1.example'] });
  expect(reasons).toEqual(['clean.excluded-host']);
  expect(kept[0]).toMatchObject({ source: { url: rows[0][0] }, target: { url: rows[0][1] } });
});

it('accounts for a line of Moses files with an empty side', async () => {
  const { kept, dropped } = await filterFiles({
    'c.es': `${good[0][0]}\n\n${good[2][0]}\n`,
    'c.en': good
      .slice(0, 3)
      .map((pair) => pair[1])
      .join('\n'),
  });
  expect(kept.map(textsOf)).toEqual([good[0], good[2]]);
  expect(dropped).toMatchObject([
    { reason: 'read.empty', pair: { target: { text: good[1][1], doc: expect.stringMatching(/c\.en:2$/) } } },
  ]);
});

describe('the command', () => {
  it('puts every line in one of its two files, each drop with its reason and its line', () => {
    const bad = [
      good[0],
      good[1].map((text) => text.toUpperCase()),
      [good[2][0], good[2][0]],
      [good[3][0], ''],
      ['no tab'],
    ];
    const { status, stderr, read } = command(
      { 'in.tsv': tsv([...good.slice(0, 10), ...bad]) },
      'in.tsv --out out.tsv --dropped d.jsonl',
    );
    expect([status, read('out.tsv')]).toEqual([0, tsv(good.slice(0, 10))]);
    expect(parsed(read('d.jsonl')).map(({ reason, source }) => [reason, source.doc, source.text])).toEqual(
      ['dedup.exact', 'dedup.near', 'clean.identical', 'read.empty', 'read.unreadable'].map((reason, at) => [
        reason,
        `in.tsv:${11 + at}`,
        bad[at][0],
      ]),
    );
    expect(stderr).toMatch(/15 {2}pairs\n(.*dropped as .*\n){5} +10 {2}kept\n$/);
  });

  it('gives the same pairs in the same order on several threads', () => {
    const [one, two] = [1, 2].map((workers) =>
      command({ 'in.tsv': tsv(good) }, `in.tsv --workers ${workers} --out out.jsonl`).read('out.jsonl'),
    );
    expect(parsed(one).length).toBeGreaterThan(1400);
    expect(two).toBe(one);
  });

  it('reads the hosts of a config file, and a file of labels', () => {
    const rows = good.slice(0, 3).map(([es, en], at) => ({ es, en, url: `https://s${at}.example/` }));
    const label = {
      version: 1,
      type: 'judgement',
      verdict: 'wrong',
      pair: { source: { text: good[1][0] }, target: { text: good[1][1] } },
    };
    const files = {
      'in.jsonl': jsonLines(...rows),
      'c.yaml': 'excludeHost: s0.example\nthreshold: 1',
      labels: jsonLines(label),
    };
    expect(command(files, 'in.jsonl --config c.yaml --labels labels --format tsv').stdout).toBe(tsv([good[2]]));
  });

  it.each([
    ['in.tsv --out in.tsv', 2, 'is an input too'],
    ['in.tsv --dropped d.tsv', 2, 'would hold JSON Lines'],
    ['in.tsv --out a.jsonl --dropped a.jsonl', 2, 'two outputs'],
    ['in.tsv --labels in.tsv', 1, 'holds no label'],
    ['model', 1, 'model: it is not text'],
  ])('refuses %s', (line, status, message) => {
    expect(command({ 'in.tsv': tsv([good[0]]) }, line)).toMatchObject({
      status,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

describe('the memory of pairs', () => {
  const print = (n) => printOf(good[n][0], good[n][1]);

  it('knows every pair within its horizon as it grows', () => {
    const seen = new SeenPairs(1500);
    expect(good.map((_, n) => seen.see(print(n))).filter(Boolean)).toEqual([]);
    expect(new Set(good.map((_, n) => seen.see(print(n))))).toEqual(new Set(['exact']));
    expect(seen.see(printOf(good[0][0], good[1][1]))).toBeUndefined();
  });

  it('forgets what is past twice its horizon, but not what keeps coming', () => {
    const seen = new SeenPairs(10);
    for (let n = 0; n < 100; n++) [n, 1000].forEach((at) => seen.see(print(at)));
    expect([1000, 95, 70].map((n) => seen.see(print(n)))).toEqual(['exact', 'exact', undefined]);
  });
});
