import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { jsonLine } from '../../src/sinks/jsonl.js';
import { pairOf } from '../sinks/sample-pair.js';
import { temporaryFolder } from '../support/logs.js';

const mined = [
  pairOf('El gato duerme.', 'The cat sleeps.', { score: 0.9 }),
  pairOf('El perro come.', 'The bird sings.', { score: 0.6 }),
  pairOf('Hace sol.', 'It is sunny.', { score: 0.5 }),
];
const truth = [mined[0], pairOf('El perro come.', 'The dog eats.')];
const files = {
  'mined.jsonl': mined.map(jsonLine).join(''),
  'scored.tsv': mined.map((pair) => `${pair.source.text}\t${pair.target.text}\t${pair.score}\r\n`).join(''),
  'gold.tsv': '\ufeffsource\ttarget\nEl gato duerme.\tThe cat sleeps.\nEl perro come.\tThe dog eats.',
  'gold.jsonl': truth.map(jsonLine).join(''),
  'labels.jsonl': truth.map((pair) => jsonLine({ version: 1, type: 'judgement', verdict: 'parallel', pair })).join(''),
  'torn.jsonl': `${jsonLine(mined[0])}{"id": "a`,
  'test.es': 'El gato come pan.\n',
  'seed.tsv': 'El pan\tThe bread\n',
  'gap.tsv': 'Hace sol.\tIt is sunny.\t#N/A\nEl gato duerme.\tThe cat sleeps.\t0,9\n',
  empty: '',
};

function paramineEval(line: string) {
  const cwd = temporaryFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return spawnSync(process.execPath, [resolve('dist/cli/main.js'), 'eval', ...line.split(' ')], {
    cwd,
    encoding: 'utf8',
  });
}

it.each([
  ['mined.jsonl --gold gold.tsv', 1 / 3],
  ['scored.tsv --gold gold.tsv', 1 / 3],
  ['mined.jsonl --gold gold.jsonl', 1 / 3],
  ['mined.jsonl --gold gold.tsv --incomplete', 1 / 2],
  ['mined.jsonl --gold labels.jsonl', 1 / 2],
])('measures %s', (line, precision) => {
  const { gold } = JSON.parse(paramineEval(`${line} --json`).stdout);
  expect(gold).toMatchObject({ precision, recall: 1 / 2, atWantedPrecision: { threshold: 0.9 } });
});

it('prints coverage before and after', () => {
  const { stdout } = paramineEval('mined.jsonl --test test.es --corpus seed.tsv');
  expect(stdout).toMatch(/2-grams covered +0\.0% +33\.3%\n/);
  expect(stdout).toMatch(/unknown words +50\.0% +0\.0%\n/);
});

it('names a missing score, and ranks its pair last', () => {
  const { stdout, stderr } = paramineEval('gap.tsv --gold gold.tsv');
  expect(stderr).toMatch(/^gap\.tsv:1: no score/);
  expect(stdout).toMatch(/keep scores of 0\.9 or more/);
});

it('names a torn line and measures the rest', () => {
  const { status, stdout, stderr } = paramineEval('torn.jsonl --gold gold.tsv');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^torn\.jsonl:2: /)]);
  expect(stdout).toMatch(/precision +100\.0%/);
});

it.each([
  ['mined.jsonl', 2, /Give --gold, --test or both/],
  ['mined.jsonl --gold gold.tsv --precision 95', 2, /such as 95%/],
  ['mined.jsonl --gold empty', 1, /empty holds no gold/],
  ['mined.jsonl --gold missing', 1, /missing/],
  ['test.es --gold gold.tsv', 1, /test\.es holds no pairs/],
])('refuses %s', (line, status, message) => {
  expect(paramineEval(line)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});
