import { describe, expect, test } from 'vitest';
import { embeddedChaos, fullDisk } from '../../bench/chaos/scenarios.js';
import { start, until } from '../support/cli.js';
import { temporaryFolder } from '../support/logs.js';
import { commandsFor, news, runContract } from './run-contract.js';

describe('run on the embedded log', () => {
  runContract(temporaryFolder);

  test('a folder refuses a second writer, and a second folder needs no other port', async () => {
    const [first, second] = await Promise.all([1, 2].map(() => commandsFor(temporaryFolder())));
    const running = [first, second].map(({ background, model }) => background('run', ...model));
    await until('both', () => running.every((process) => process.logged('assigned').length > 0));
    await expect(first.run()).rejects.toThrow(`is in use by process ${running[0].child.pid}`);
    expect(running[0].status).toBeUndefined();
    await running[0].stop('SIGKILL');
    await first.run();
  });

  test('the number of shards cannot change under a window', async () => {
    const { ingest, run, env } = await commandsFor(temporaryFolder());
    await ingest(news(1));
    await run();
    Object.assign(env, { PARAMINE_SHARDS: '2' });
    await expect(run()).rejects.toThrow(/ended with 2:\n.*the window of es-en has 1/);
  });

  test.each([
    [['run', '--until-idle'], 2, /Give --model/],
    [['run', '--langs', 'es-en', '--stages', 'mine'], 2, /Choose among sources, prepare/],
    [['run', '--state', 'a', '--brokers', '127.0.0.1:1'], 2, /cannot be used with/],
    [['tail', 'paralel'], 2, /no topic "paralel"/],
    [['tail', '--state', 'missing', '--until-idle'], 1, /no state folder missing/],
    [['ingest', 'missing.jsonl'], 1, /no such file/],
  ])('%j is refused', async (args, status, message) => {
    const ended = await start(args, { cwd: temporaryFolder() }).ended;
    expect([ended.status, ended.stderr]).toEqual([status, expect.stringMatching(message)]);
  });
});

describe('faults on the embedded log', () => {
  const setUp = async (...flags: string[]) => {
    const { folder, model } = await commandsFor('');
    return { folder, documents: news(120), runFlags: [...model, ...flags], seed: 1 };
  };
  const unharmed = { pairs: expect.toSatisfy((pairs: number) => pairs > 300), lost: 0, repeated: 0, extra: 0 };

  test('kills lose and repeat nothing, with shards, settling and learning on', { timeout: 300_000 }, async () => {
    const options = await setUp('--learn', '--learn-round', '20', '--settle', '1h');
    expect(await embeddedChaos({ ...options, kills: 6, env: { PARAMINE_SHARDS: '2' } })).toMatchObject(unharmed);
  });

  test('a full disk gives a clear error and a clean restart', async () => {
    expect(await fullDisk(await setUp())).toMatchObject(unharmed);
  });
});
