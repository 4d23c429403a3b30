import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Random } from '../../src/model/arrays/random.js';
import { asLines, jsonLines, paramine, start } from '../support/cli.js';
import { temporaryFolder } from '../support/logs.js';
import { around, clause, seedPairs } from './made-up-language.js';

const train = ['train', '--langs', 'es-en', '--corpus', 'seed.tsv', '--out', 'm'];

function folderWith(files: Record<string, string>, seedSize = 10): string {
  const cwd = temporaryFolder();
  const seed = seedPairs(seedSize)
    .map((pair) => pair.join('\t'))
    .join('\n');
  for (const [name, text] of Object.entries({ 'seed.tsv': seed, ...files })) writeFileSync(join(cwd, name), text);
  return cwd;
}

it('adds monolingual text, and writes an ARPA file that it can read again', async () => {
  const cwd = folderWith({ 'more.txt': 'The harbour froze. The ferry stayed.\n' });
  await paramine([...train, '--mono', 'en=more.txt', '--export-lm', 'en=first.arpa'], { cwd });
  await paramine([...train, '--lm', 'en=first.arpa', '--export-lm', 'en=second.arpa'], { cwd });
  const [first, second] = ['first.arpa', 'second.arpa'].map((name) => readFileSync(join(cwd, name), 'utf8'));
  expect(first).toMatch(/\t<s> the ferry\n/);
  expect(second).toBe(first);
});

it('mines fragments by default, and with the phrases of a Moses table', async () => {
  const random = new Random(1);
  const piece = clause(9, random);
  const lines = around(piece, random);
  const news = asLines(['es', 'en'].map((lang, side) => ({ id: lang, lang, link: 'a', text: lines[side] })));
  const opening = piece.map((text) => text.split(' ').slice(0, 6).join(' '));
  const cwd = folderWith({ 'news.jsonl': news, table: `${opening.join(' ||| ')} ||| 1 1 1 1\nbroken\n` }, 1000);
  expect((await paramine([...train, '--phrase-table', 'table'], { cwd })).stderr).toContain('table:2: expected');
  const mined = async (...flags: string[]): Promise<string[]> =>
    jsonLines((await paramine(['mine', 'news.jsonl', '--model', 'm', '--workers', '1', ...flags], { cwd })).stdout).map(
      ({ target }: { target: { text: string } }) => target.text,
    );
  expect(await mined('--no-judge')).toEqual([piece[1]]);
  expect(await mined('--fragment-method', 'phrase')).toEqual([opening[1]]);
  expect(await mined('--extract', 'sentences')).toEqual([]);
  // By default a fragment must be a phrase, and in this language only punctuation shows one.
  expect(await mined()).toEqual([]);
  writeFileSync(
    join(cwd, 'news.jsonl'),
    piece.reduce((text, own) => text.replace(` ${own}`, `, ${own},`), news),
  );
  expect(await mined()).toEqual([piece[1]]);
});

it.each([
  [['--mono', 'seed.tsv'], 2, '--mono takes es=FILE or en=FILE'],
  [['--mono', 'en=seed.tsv', '--lm', 'en=seed.tsv'], 2, 'Give one of them for en'],
  [['--lm', 'en=seed.tsv'], 1, 'seed.tsv: it has no "\\data\\" header'],
  [['--phrase-table', 'seed.tsv'], 1, 'seed.tsv has no usable phrase pair'],
])('refuses %j', async (flags, status, message) => {
  const ended = await start([...train, ...flags], { cwd: folderWith({}) }).ended;
  expect([ended.status, ended.stderr]).toEqual([status, expect.stringContaining(message)]);
});
