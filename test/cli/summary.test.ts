import { afterEach, expect, it, vi } from 'vitest';
import { formatFunnel } from '../../src/cli/messages/funnel.js';
import { Progress } from '../../src/cli/messages/progress.js';

afterEach(() => vi.useRealTimers());

it('says which step dropped what when nothing is kept', () => {
  const tally = { documents: 1200, 'document-pairs': 4, candidates: 9, sentences: 3 };
  expect(formatFunnel({ ...tally, 'dropped.clean.menu': 1, 'dropped.clean.numbers': 2 }).split('\n')).toEqual([
    '  1,200  documents',
    '      4  document pairs',
    '      9  candidates',
    '      3  sentences',
    '      0  fragments',
    '      2    dropped by clean: numbers',
    '      1    dropped by clean: menu',
    '      0  kept',
    expect.stringMatching(/^Every mined pair was dropped/),
    '',
  ]);
});

it('names the flag that mends garbled text', () => {
  expect(formatFunnel({ kept: 1, 'dropped.clean.garbled': 2 })).toContain('--encoding');
});

function shown(isTTY: boolean, stepsMs: number[]): string[] {
  vi.useFakeTimers();
  const written: string[] = [];
  const stream = { isTTY, write: (text: string) => written.push(text) };
  const progress = new Progress('Mining', { total: 10_000, unit: 'documents', stream });
  for (const [step, waitMs] of stepsMs.entries()) {
    vi.advanceTimersByTime(waitMs);
    progress.update(1000 * (step + 1));
  }
  progress.finish();
  return written;
}

it('shows progress as occasional plain lines off a terminal', () => {
  expect(shown(false, [1000, 19_000, 1000])).toEqual(['Mining: 20%, 2,000 documents, 1 min 20 s left\n']);
});

it('redraws one line on a terminal, and clears it', () => {
  expect(shown(true, [1000, 10])).toEqual(['\r\x1b[KMining: 10%, 1,000 documents, 9.0 s left', '\r\x1b[K']);
});
