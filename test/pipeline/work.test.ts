import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { BatchSize } from '../../src/log/batch-size.js';
import { CommitGate } from '../../src/pipeline/run/commit-gate.js';
import { Work } from '../../src/pipeline/run/work.js';
import { record } from '../log/log-contract.js';

// The real one waits on Node's promised timers, which cannot be faked.
vi.mock('../../src/log/pause.js', () => ({ pause: (ms) => new Promise((resolve) => setTimeout(resolve, ms)) }));
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A task whose batches are the steps that the test gives it. It lists the state keys of each commit. */
function taskOf(isImpatient = false, commitMs = 0) {
  const [commits, steps, stop] = [[], [], new AbortController()];
  const writer = {
    async commit({ changes }) {
      commits.push([...changes.keys()].join(''));
      if (commitMs > 0) await new Promise((resolve) => setTimeout(resolve, commitMs));
    },
  };
  const work = new Work({ name: 'pair', stage: 'pair' }, writer, {
    ...{ stream: { log: { commitTimeoutMs: 30_000 } }, gate: new CommitGate(), size: new BatchSize() },
    ...{ signal: stop.signal, isImpatient, onReady() {}, onProgress() {}, onCommit() {} },
  });
  const ended = work.repeat(async () => steps.splice(0).forEach((step) => step()));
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

test('a task that keeps up rests for as long as its commit took, and one that is behind does not', async () => {
  const [live, ending] = [taskOf(false, 25), taskOf(true, 25)];
  for (const task of [live, ending]) for (const key of 'abcdefg') await task.step(key, record(key));
  expect(live.commits.slice(0, 2)).toEqual(['a', 'bcde']);
  expect(ending.commits.slice(0, 2)).toEqual(['a', 'bc']);
  await Promise.all([live.stop(), ending.stop(), vi.advanceTimersByTimeAsync(100)]);
});
