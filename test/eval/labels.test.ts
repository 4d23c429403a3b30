import { expect, it } from 'vitest';
import type { Problem } from '../../src/records/errors.js';
import { readLabels } from '../../src/records/labels.js';
import { pairOf } from '../sinks/sample-pair.js';

const judged = (text: string, verdict: string | null): object => ({
  version: 1,
  type: 'judgement',
  verdict,
  pair: pairOf(text, 'x'),
});
const document = { id: 'a', lang: 'es', text: 'Uno.' };
const aligned = (links: unknown[]): object => ({
  version: 1,
  type: 'alignment',
  source: document,
  target: document,
  complete: false,
  links,
});

async function read(lines: unknown[]) {
  const problems: Problem[] = [];
  const texts = lines.map((line) => (typeof line === 'string' ? line : JSON.stringify(line)));
  return { labels: await readLabels([texts], 'labels', (problem) => problems.push(problem)), problems };
}

it('lets a later label replace an earlier one, or take it back', async () => {
  const last = aligned([{ source: { start: 0, end: 4 }, target: null }]);
  const lines = [
    judged('a', 'wrong'),
    judged('b', 'wrong'),
    aligned([]),
    '',
    judged('a', 'partial'),
    judged('b', null),
  ];
  expect(await read([...lines, last])).toEqual({ labels: [judged('a', 'partial'), last], problems: [] });
});

it.each([
  ['{"version": 1, "ty', /JSON/],
  ['null', /version/],
  [{ ...judged('a', 'wrong'), version: 2 }, /newer Paramine/],
  [judged('a', 'good'), /parallel, partial, wrong/],
  [aligned([{ source: { start: 0, end: 5 }, target: null }]), /source of link 0/],
  [aligned([null]), /source of link 0/],
])('names a bad line and reads the rest: %#', async (line, reason) => {
  expect(await read([line, judged('z', 'parallel')])).toEqual({
    labels: [judged('z', 'parallel')],
    problems: [{ origin: 'labels:1', reason: expect.stringMatching(reason) }],
  });
});
