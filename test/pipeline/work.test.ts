import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { BatchSize } from '../../src/log/batch-size.js';
import { CommitGate } from '../../src/pipeline/run/commit-gate.js';
import { Work } from '../../src/pipeline/run/work.js';
import { record } from '../log/log-contract.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A task whose batches are the steps that the test gives it. It lists the state keys of each commit. */
function taskOf(isImpatient = false) {
  const [commits, steps, stop] = [[], [], new AbortController()];
  const writer = { commit: async ({ changes }) => void commits.push([...changes.keys()].join('')) };
  const work = new Work({ name: 'pair', stage: 'pair' }, writer, {
    ...{ stream: { log: { commitTimeoutMs: 30_000 } }, gate: new CommitGate(), size: new BatchSize() },
    ...{ signal: stop.signal, isImpatient, onReady() {}, onProgress() {}, onCommit() {} },
  });
  const ended = work.repeat(async () => steps.shift()?.());
  const step = async (key, output?) => {
    steps.push(() => (work.journal.put(key, 1), output && work.send(output)));
    work.wake();
    await vi.advanceTimersByTimeAsync(10);
  };
  return { commits, step, stop: () => (stop.abort(), ended) };
}

test('work with no output waits for the next output, for half a second at most, or for the stop', async () => {
  const { commits, step, stop } = taskOf();
  for (const key of 'abc') await step(key);
  expect(commits).toEqual(['a']);
  await step('d', record('a pair'));
  expect(commits).toEqual(['a', 'bcd']);
  await step('e', { ...record('a drop'), topic: 'dropped' });
  await vi.advanceTimersByTimeAsync(400);
  expect(commits).toEqual(['a', 'bcd']);
  await vi.advanceTimersByTimeAsync(100);
  expect(commits).toEqual(['a', 'bcd', 'e']);
  await step('f');
  await stop();
  expect(commits).toEqual(['a', 'bcd', 'e', 'f']);
});

test('it does not wait when the batch is full, or in a run that is meant to end', async () => {
  const [live, ending] = [taskOf(), taskOf(true)];
  await live.step('a');
  await live.step('b', { ...record('x'.repeat(200_000)), topic: 'dead-letters' });
  for (const key of 'ab') await ending.step(key);
  expect(live.commits).toEqual(['a', 'b']);
  expect(ending.commits).toEqual(['a', 'b']);
  await Promise.all([live.stop(), ending.stop()]);
});
