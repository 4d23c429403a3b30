import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { EndingProgress } from '../../src/cli/messages/ending-progress.js';
import { FileProgress } from '../../src/cli/messages/file-progress.js';
import { Progress } from '../../src/cli/messages/progress.js';

let written: string[];
const wait = (seconds: number): unknown => vi.setSystemTime(Date.now() + seconds * 1000);

beforeEach(() => {
  written = [];
  vi.useFakeTimers({ toFake: ['Date'] });
  vi.spyOn(process.stderr, 'write').mockImplementation((text) => written.push(String(text)) > 0);
});
afterEach(() => void (vi.useRealTimers(), vi.restoreAllMocks()));

it('does not claim to be done while the work goes on', () => {
  const progress = new Progress('mining', { total: 10 });
  wait(20);
  progress.update(10);
  expect(written.join('')).toContain('mining: 99%, 20 s');
});

it('gives the time left in a file of lines', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'paramine-progress-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'pairs.tsv'), 'a\tb\n'.repeat(4));
  for await (const { step } of new FileProgress('scoring', join(folder, 'pairs.tsv')).read()) {
    wait(10);
    expect(step()).toBe(1);
  }
  expect(written.join('')).toContain('scoring: 25%, line 1, 30 s left');
});

it('gives the time left for the documents that are paired after the input ends', async () => {
  const tally = { 'document-pairs': 5 };
  const ending = new EndingProgress(tally);
  const inputs = (async function* () {
    yield 5;
  })();
  for await (const mined of ending.watch(inputs)) ending.add(mined);
  tally['document-pairs'] += 100;
  ending.add(1);
  wait(10);
  ending.add(19);
  expect(written.join('')).toContain('mining the rest: 20%, 20 document pairs, 40 s left');
});
