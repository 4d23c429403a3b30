import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { selector } from '../../src/clean/selection.js';
import { lockFile, release } from '../../src/log/embedded/file-lock.js';
import type { MinedPair } from '../../src/records/pairs.js';
import { replacing } from '../../src/records/replacement.js';
import { type ExportOptions, exportShards } from '../../src/sinks/export/export.js';
import type { ExportFeed } from '../../src/sinks/export/feed.js';
import type { Manifest } from '../../src/sinks/export/manifest.js';
import { pairOf } from './sample-pair.js';
import { jsonLines } from '../support/cli.js';
import { temporaryFolder } from '../support/logs.js';

/** Every step of a commit ends in a rename, so failing the nth one stops the export as a kill there would. */
const crash = vi.hoisted(() => ({ renamesLeft: Infinity }));
vi.mock('node:fs/promises', async (original) => {
  const fs = await original<typeof import('node:fs/promises')>();
  return {
    ...fs,
    rename: (from: string, to: string) =>
      crash.renamesLeft-- > 0 ? fs.rename(from, to) : Promise.reject(new Error('killed')),
  };
});

afterEach(() => {
  crash.renamesLeft = Infinity;
  vi.useRealTimers();
});

const pairs = Array.from({ length: 10 }, (_, n) =>
  pairOf(`frase ${'abcdefghij'[n]}`, `sentence ${'abcdefghij'[n]}`, { score: n / 10 }, `${n}`),
);

/** Two partitions, with gaps between offsets as Kafka has. */
function feedOf(list: MinedPair[], retracted: string[] = []): ExportFeed {
  const entries = list.map((pair, n) => ({ partition: n % 2, offset: 3 * n, pair }));
  return {
    async *read(offsets) {
      yield entries.filter(({ partition, offset }) => offset >= (offsets[partition] ?? 0));
    },
    selector: async () => selector({ mask: [] }, { retracted: new Set(retracted) }),
  };
}

function run(feed: ExportFeed, folder: string, options: Partial<ExportOptions> = {}): Promise<Manifest> {
  return exportShards(feed, folder, { shardPairs: 4, shardIntervalMs: 60_000, warn() {}, ...options });
}

function exportedIds(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => name.endsWith('.jsonl'));
  const lines = names.sort().flatMap((name) => readFileSync(join(folder, name), 'utf8').trim().split('\n'));
  return lines.map((line) => JSON.parse(line).id);
}

const idsOf = (list: MinedPair[]): string[] => list.map((pair) => pair.id);

it('cuts numbered shards by size and describes them', async () => {
  const folder = temporaryFolder();
  await run(feedOf(pairs), folder);
  const manifest = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')) as Manifest;
  const bytes = readFileSync(join(folder, 'es-en-train-000002.jsonl'));
  expect(exportedIds(folder)).toEqual(idsOf(pairs));
  expect(manifest).toMatchObject({ version: 1, pairs: 10, offsets: { 0: 25, 1: 28 } });
  expect(manifest.shards.map((shard) => shard.pairs)).toEqual([4, 4, 2]);
  expect(manifest.shards[1]).toMatchObject({
    models: { m1: 4 },
    score: { min: 0.4, max: 0.7 },
    offsets: { from: { 0: 7, 1: 10 }, to: { 0: 19, 1: 22 } },
    files: [{ bytes: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') }],
  });
});

it('cuts a shard by time while the feed is idle', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const folder = temporaryFolder();
  const seen: number[] = [];
  const feed: ExportFeed = {
    ...feedOf([]),
    async *read() {
      yield [{ partition: 0, offset: 0, pair: pairs[0] }];
      for (const waitMs of [59_999, 1, 600_000]) {
        vi.advanceTimersByTime(waitMs);
        yield [];
        seen.push(exportedIds(folder).length);
      }
    },
  };
  expect((await run(feed, folder)).shards).toHaveLength(1);
  expect(seen).toEqual([0, 1, 1]);
});

it('loses and repeats no pair, and changes no shard, wherever it is stopped', async () => {
  let stops = 0;
  for (let finished = false; !finished; stops++) {
    const folder = temporaryFolder();
    crash.renamesLeft = stops;
    finished = await run(feedOf(pairs), folder, { heldOutShare: 0.5 }).then(Boolean, () => false);
    const visible = readdirSync(folder).filter((name) => name.endsWith('.jsonl'));
    const contents = (): string[] => visible.map((name) => readFileSync(join(folder, name), 'utf8'));
    const before = contents();

    crash.renamesLeft = Infinity;
    const manifest = await run(feedOf(pairs), folder, { heldOutShare: 0.5, shardPairs: 3 });
    expect(exportedIds(folder).sort()).toEqual(idsOf(pairs).sort());
    expect(manifest.pairs).toBe(10);
    expect(contents()).toEqual(before);
  }
  expect(stops).toBeGreaterThan(10);
});

it('filters by score, kind and origin, and counts each', async () => {
  const folder = temporaryFolder();
  const others = [pairOf('a', 'b', { kind: 'fragment' }), pairOf('c', 'd', { origin: 'post' })];
  const options: Partial<ExportOptions> = { minScore: 0.8, kinds: ['sentence'], origins: ['article', 'page'] };
  expect((await run(feedOf([...pairs, ...others]), folder, options)).dropped).toEqual({ score: 8, kind: 1, origin: 1 });
  expect(exportedIds(folder)).toEqual(idsOf(pairs.slice(8)));
});

it('writes a manifest and no shard when every pair is filtered out', async () => {
  const folder = temporaryFolder();
  expect(await run(feedOf(pairs), folder, { minScore: 1 })).toMatchObject({ shards: [], dropped: { score: 10 } });
  expect(readdirSync(folder).sort()).toEqual(['.paramine', 'README.md', 'manifest.json']);
});

it('leaves out documents retracted by the id or URL of either side', async () => {
  const folder = temporaryFolder();
  expect((await run(feedOf(pairs, ['es0', 'https://en.example/1']), folder)).dropped).toEqual({ retracted: 2 });
  expect(exportedIds(folder)).toEqual(idsOf(pairs.slice(2)));
});

it('drops a pair that a better one replaces, unless that one is retracted', async () => {
  const list = [pairs[0], replacing(pairs[1], pairs[0].id), pairs[2], replacing(pairs[3], pairs[2].id)];
  const folder = temporaryFolder();
  await run(feedOf(list, ['en3']), folder);
  expect(exportedIds(folder)).toEqual([pairs[1].id, pairs[2].id]);
});

describe('a pair inside another', () => {
  const whole = pairOf('El puente cerró ayer, dijo la alcaldesa.', 'The bridge closed yesterday, the mayor said.');
  const inside = pairOf('el puente cerró ayer', 'The bridge closed yesterday', {}, '2');
  const otherTarget = pairOf('El puente cerró ayer', 'The bridge was shut yesterday', {}, '3');
  const french = { ...inside, id: 'fr', target: { ...inside.target, lang: 'fr' } };

  it('is left out, whichever came first, but only if both its sides are', async () => {
    const folder = temporaryFolder();
    expect((await run(feedOf([inside, whole, otherTarget, french]), folder)).dropped).toEqual({ contained: 1 });
    expect(exportedIds(folder)).toEqual(idsOf([whole, otherTarget, french]));
  });

  it('is left out by a later call, when the shard is gone', async () => {
    const folder = temporaryFolder();
    await run(feedOf([whole]), folder);
    rmSync(join(folder, 'es-en-train-000001.jsonl'));
    await run(feedOf([whole, inside, otherTarget]), folder);
    expect(exportedIds(folder)).toEqual([otherTarget.id]);
  });

  it('stays if the other is left out, or if duplicates are wanted', async () => {
    expect((await run(feedOf([inside, whole], ['es1']), temporaryFolder())).dropped).toEqual({ retracted: 1 });
    expect((await run(feedOf([inside, whole]), temporaryFolder(), { dedup: false })).pairs).toBe(2);
  });

  it('is found in a script without spaces', async () => {
    const list = [pairOf('市长说，大桥昨天关闭了。', whole.target.text), pairOf('大桥昨天关闭了', inside.target.text)];
    expect((await run(feedOf(list), temporaryFolder())).dropped).toEqual({ contained: 1 });
  });
});

describe('the held-out split', () => {
  const word = (n: number): string => n.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[Number(digit)]);
  const stories = (count: number, text: (n: number) => string = () => ''): MinedPair[] =>
    Array.from({ length: count }, (_, n) => pairOf(`frase ${word(n)}`, `${text(n)} sentence ${word(n)}`, {}, `${n}`));

  async function splitsOf(list: MinedPair[], options: Partial<ExportOptions>, folder = temporaryFolder()) {
    const { shards, dropped } = await run(feedOf(list), folder, { shardPairs: 5000, heldOutShare: 0.5, ...options });
    const read = (split: string): MinedPair[] =>
      shards.flatMap(({ path, split: own }) =>
        own === split ? jsonLines(readFileSync(join(folder, path), 'utf8')) : [],
      );
    return { train: read('train'), heldout: read('heldout'), dropped };
  }

  it('takes its share, and the same stories at a larger one', async () => {
    const [tenth, fifth] = await Promise.all(
      [0.1, 0.2].map((heldOutShare) => splitsOf(stories(2000), { heldOutShare })),
    );
    expect(idsOf(fifth.heldout)).toEqual(expect.arrayContaining(idsOf(tenth.heldout)));
    expect(Math.abs(tenth.heldout.length - 200)).toBeLessThan(40);
  });

  it.each([5000, 7])('keeps a story together in any language, in cuts of %i', async (shardPairs) => {
    const french = stories(40).map((pair, n) => ({
      ...pairOf(`phrase ${word(n)}`, `another ${word(n)}`, {}, `${n}`),
      source: { ...pair.source, doc: `fr${n}`, lang: 'fr', text: `phrase ${word(n)}` },
    }));
    const { train, heldout } = await splitsOf([...stories(40), ...french], { shardPairs });
    const held = new Set(heldout.map(({ target }) => target.doc));
    expect([train.length + heldout.length, heldout.length, held.size > 10]).toEqual([80, 2 * held.size, true]);
  });

  it.each([
    ['eight words', 'and then the mayor said that it was', 5000],
    ['eight words, across cuts', 'and then the mayor said that it was', 3],
    ['a sentence', 'Nobody was injured. The', 3],
    ['words without spaces', '市长说大桥昨天因为洪水关闭了', 3],
  ])('lets no pairs that share %s stand in both', async (_, shared, shardPairs) => {
    const list = stories(40, (n) => (n % 2 ? shared : ''));
    const { train, heldout, dropped } = await splitsOf(list, { shardPairs });
    expect([train, heldout].filter((split) => split.some(({ target }) => target.text.includes(shared)))).toHaveLength(
      1,
    );
    expect(dropped['held-out-overlap']).toBe(40 - train.length - heldout.length);
  });

  it('allows seven words', async () => {
    const list = stories(40, (n) => `then the mayor said that it was ${word(n)}`);
    expect((await splitsOf(list, {})).dropped).toEqual({});
  });

  it('knows the splits of a folder that has only its manifest', async () => {
    const folder = temporaryFolder();
    const first = await splitsOf(stories(20), {}, folder);
    rmSync(join(folder, '.paramine'), { recursive: true });
    const again = stories(20).map((pair, n) => pairOf(`otra ${word(n)}`, pair.target.text, {}, `new${n}`));
    const { train, heldout } = await splitsOf([...stories(20), ...again], {}, folder);
    const trained = new Set(train.map(({ target }) => target.text));
    expect(heldout.filter(({ target }) => trained.has(target.text))).toEqual([]);
    expect(train.length).toBeGreaterThan(first.train.length);
  });
});

it('gives each language pair its shards, and Moses shards a folder', async () => {
  const folder = temporaryFolder();
  const odd = { ...pairs[1], source: { ...pairs[1].source, lang: '../x' } };
  const { shards } = await run(feedOf([pairs[0], odd]), folder, { format: 'moses' });
  expect(shards.map((shard) => shard.path)).toEqual(['es-en-train-000001', '___x-en-train-000001']);
  expect(readFileSync(join(folder, 'es-en-train-000001/es-en-train-000001.en'), 'utf8')).toBe('sentence a\n');
});

it("keeps a folder's settings, and refuses others", async () => {
  const folder = temporaryFolder();
  await run(feedOf(pairs.slice(0, 2)), folder, { format: 'tsv' });
  expect((await run(feedOf(pairs.slice(0, 3)), folder)).shards[1].path).toBe('es-en-train-000002.tsv');
  await expect(run(feedOf(pairs), folder, { format: 'tmx' })).rejects.toThrow(/begun with format "tsv"/);
});

it('overwrites no file that it did not write', async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'es-en-train-000001.jsonl'), 'mine');
  await expect(run(feedOf(pairs), folder)).rejects.toThrow(/not in the manifest/);
  writeFileSync(join(folder, 'manifest.json'), '{"name": "an app"}');
  await expect(run(feedOf(pairs), folder)).rejects.toThrow(/Cannot go on from/);
});

it('refuses a second export to the same folder', async () => {
  const folder = temporaryFolder();
  const feed: ExportFeed = {
    ...feedOf([]),
    async *read() {
      await expect(run(feedOf(pairs), folder)).rejects.toThrow(/already exporting/);
      yield [];
    },
  };
  expect((await run(feed, folder)).pairs).toBe(0);
});

describe('the shard command', () => {
  const script = 'const [log, ...rest] = process.argv.slice(1); fs.appendFileSync(log, rest.join(" ") + "\\n")';

  it('runs on each shard in order, with no shell', async () => {
    const folder = join(temporaryFolder(), 'a b; $(c)');
    const log = join(temporaryFolder(), 'log');
    await run(feedOf(pairs), folder, { command: [process.execPath, '-e', script, log, '$HOME', '{split}={shard}'] });
    const lines = [1, 2, 3].map((n) => `$HOME train=${join(folder, `es-en-train-00000${n}.jsonl`)}\n`);
    expect(readFileSync(log, 'utf8')).toBe(lines.join(''));
  });

  it('waits for one that has outlived its export', async () => {
    const [folder, log] = [temporaryFolder(), join(temporaryFolder(), 'log')];
    await run(feedOf([]), folder);
    const orphan = lockFile(join(folder, '.paramine', 'command.lock'));
    const warn = vi.fn(() => (expect(existsSync(log)).toBe(false), release(orphan)));
    await run(feedOf(pairs), folder, { command: [process.execPath, '-e', script, log], warn });
    expect([warn.mock.calls.length, existsSync(log)]).toEqual([1, true]);
  });

  it('stops no shard when it fails, and is caught up at the next start', async () => {
    const folder = temporaryFolder();
    const log = join(temporaryFolder(), 'log');
    const warn = vi.fn();
    await expect(run(feedOf(pairs), folder, { command: [join(folder, 'missing')], warn })).rejects.toThrow(/000001/);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('ENOENT'));
    expect([exportedIds(folder).length, existsSync(log)]).toEqual([10, false]);

    for (let start = 0; start < 2; start++) {
      await run(feedOf(pairs), folder, { command: [process.execPath, '-e', script, log] });
    }
    expect(readFileSync(log, 'utf8').match(/\d{6}(?=\.jsonl)/g)).toEqual(['000001', '000002', '000003']);
  });
});
