import { expect, onTestFinished, test, vi } from 'vitest';
import { BatchSize } from '../../src/log/batch-size.js';
import { TransientError } from '../../src/log/log.js';
import { Supervisor } from '../../src/pipeline/run/supervisor.js';
import type { Task } from '../../src/pipeline/run/work.js';
import { record } from '../log/log-contract.js';
import { openForTest, temporaryFolder } from '../support/logs.js';

test('a task whose commits keep failing is not ready, until one succeeds', async () => {
  const stream = await openForTest(temporaryFolder());
  await stream.log.append([record('a')]);
  let [tries, isRefusing] = [0, true];
  const openTask = stream.log.openTask.bind(stream.log);
  stream.log.openTask = async (name) => {
    const writer = await openTask(name);
    const refuse = () => (tries++, Promise.reject(new TransientError('timed out')));
    return {
      ...writer,
      commit: (commit) => (isRefusing && commit.records.length > 0 ? refuse() : writer.commit(commit)),
    };
  };
  const copier: Task = {
    ...{ name: 'prepare', stage: 'prepare', inputs: [{ topic: 'news' }] },
    run(work) {
      const input = work.cursor('news');
      return work.repeat(async () => {
        while (input.head) work.send({ ...work.take(input), topic: 'documents' });
      });
    },
  };
  const readyAfter = new Set<number>();
  const supervisor: Supervisor = new Supervisor([copier], {
    ...{ stream, logger: { info() {}, warn() {}, error() {} }, onCommit() {}, onFailure: expect.unreachable },
    onChange: () => void (supervisor.ready && readyAfter.add(tries)),
  });
  onTestFinished(() => supervisor.stop());
  supervisor.assign(['prepare']);
  await expect.poll(() => tries, { timeout: 60_000 }).toBeGreaterThan(2);
  expect([...readyAfter]).toEqual([0]);
  isRefusing = false;
  await expect.poll(() => supervisor.ready, { timeout: 60_000 }).toBe(true);
});

test('batches grow to 4 MB on a quick log, and settle within the timeout when a quota begins', async () => {
  let nowMs = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
  onTestFinished(() => clock.mockRestore());
  const size = new BatchSize();
  const secondsAt = async (bytesPerMs: number): Promise<number> => {
    const ms = Math.min(30_000, 50 + size.bytes / bytesPerMs);
    const commit = async () => ((nowMs += ms), ms < 30_000 ? undefined : Promise.reject(new Error('timed out')));
    await size.measure(size.bytes, 30_000, commit).catch(() => {});
    return Math.round(ms / 1000);
  };
  for (let i = 0; i < 6; i++) await secondsAt(50_000);
  expect(size.bytes).toBe(4 << 20);
  const seconds = [];
  for (let i = 0; i < 5; i++) seconds.push(await secondsAt(50));
  expect(seconds).toEqual([30, 11, 4, 2, 2]);
});
