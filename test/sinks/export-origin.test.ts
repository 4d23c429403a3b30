import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Stream } from '../../src/log/stream.js';
import { LogFeed } from '../../src/pipeline/export/feed.js';
import { exportShards } from '../../src/sinks/export/export.js';
import { temporaryFolder } from '../support/logs.js';
import { releasedState } from '../support/released-state.js';
import { pairOf } from './sample-pair.js';

const anotherLog = /was begun on another log/;

/** Appends a pair for each letter, then exports all. */
async function exportFrom(location: string, corpus: string, letters = '') {
  const stream = await Stream.open({ location });
  const options = { untilIdle: true, shardPairs: 100, shardIntervalMs: Infinity, warn: expect.unreachable };
  try {
    await stream.append(
      'parallel',
      [...letters].map((letter) => pairOf(`frase ${letter}`, `sentence ${letter}`)),
    );
    return await exportShards(new LogFeed(stream, options), corpus, options);
  } finally {
    await stream.close();
  }
}

test.each(['x', 'xyz', 'xyzw', 'xycd'])(
  'a folder with abc refuses a new state with %s, and stays as it was',
  async (letters) => {
    const [state, corpus] = [temporaryFolder(), temporaryFolder()];
    const before = await exportFrom(state, corpus, 'abc');
    await expect(exportFrom(temporaryFolder(), corpus, letters)).rejects.toThrow(anotherLog);
    expect(await exportFrom(state, corpus)).toEqual(before);
  },
);

test('a state folder may be moved, but not put back to a backup that then goes another way', async () => {
  const [state, backup, moved, corpus] = [1, 2, 3, 4].map(temporaryFolder);
  await exportFrom(state, corpus, 'ab');
  cpSync(state, backup, { recursive: true });
  await exportFrom(state, corpus, 'c');
  cpSync(state, moved, { recursive: true });
  rmSync(state, { recursive: true });
  expect((await exportFrom(moved, corpus, 'd')).pairs).toBe(4);
  await expect(exportFrom(backup, corpus, 'xyz')).rejects.toThrow(/lacks the last pair/);
});

test('a folder that has taken nothing yet may change its log', async () => {
  const corpus = temporaryFolder();
  await exportFrom(temporaryFolder(), corpus);
  expect((await exportFrom(temporaryFolder(), corpus, 'a')).pairs).toBe(1);
});

test('a folder and a state of release 0.1 go on together, and with no other', async () => {
  const fixture = 'test/fixtures/release-0.1-export';
  const [state, corpus] = [releasedState('release-0.1-export/log.mdb.gz'), join(temporaryFolder(), 'corpus')];
  mkdirSync(corpus);
  cpSync(join(fixture, 'manifest.json'), join(corpus, 'manifest.json'));
  await expect(exportFrom(temporaryFolder(), corpus, 'abcdefghijklmnopqrstuvwxyz')).rejects.toThrow(anotherLog);
  const manifest = await exportFrom(state, corpus, 'a');
  expect(manifest.shards.map(({ pairs }) => pairs)).toEqual([18, 1]);
  expect(manifest).toMatchObject({ version: 1, log: { id: expect.any(String), last: { offset: 18 } } });
});

test("an --out that is a file, such as the log's own, is refused and left alone", async () => {
  const state = temporaryFolder();
  await expect(exportFrom(state, join(state, 'log.mdb'), 'a')).rejects.toThrow(/Cannot export to .*: it is a file/);
  expect((await exportFrom(state, temporaryFolder())).pairs).toBe(1);
});
