import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { glossary, type GlossaryEntry, type MinedPair, train } from '../../src/index.js';
import { glossaryFormats } from '../../src/sinks/glossary.js';
import { pairOf } from '../sinks/sample-pair.js';
import { asLines, jsonLines, paramine } from '../support/cli.js';
import { temporaryFolder } from '../support/logs.js';

const rows = [
  ['La Media Luna Roja llegó ayer', 'The Red Crescent came yesterday', '0-0 1-2 2-2 3-1 4-3 5-4', '01'],
  ['Voluntarios de la Media Luna Roja', 'Volunteers of the Red Crescent', '0-0 1-1 2-2 3-4 4-4 5-3', '20'],
  ['Un puente cayó en Londres', 'A bridge fell in London', '0-0 1-1 2-2 3-3 4-4', '18'],
  ['Londres & Vega cierran otro puente', 'London & Vega close another bridge', '0-0 1-1 2-2 3-3 4-4 5-5', '21'],
  ['Escriba a ana@example.org desde Londres', 'Write to ana@example.org from London', '0-0 1-1 7-7 8-8', '19'],
  ['Vega habló', 'Vega spoke', '0-0 1-1', '21'],
];
const pairs = rows.map(([source, target, alignment, day], n): MinedPair => {
  const pair = pairOf(source, target, { alignment }, `${n}`);
  pair.target.publishedAt = `2020-03-${day}T09:00:00Z`;
  return pair;
});
const termsOf = (entries: GlossaryEntry[]): string[] =>
  entries.map(({ source, target }) => `${source.text}=${target.text}`).sort();

test('gives whole terms as they are written, with their counts, first dates and an example', async () => {
  const entries = await glossary([...pairs, pairs[0]]);
  expect(termsOf(entries)).toEqual(['Londres=London', 'Media Luna Roja=Red Crescent', 'puente=bridge']);
  expect(entries[0]).toMatchObject({
    source: { lang: 'es', text: 'Londres' },
    count: 3,
    firstSeen: '2020-03-18T09:00:00Z',
  });
  expect(entries[0].example.target.text).toContain('London');
});

test('names come before commoner everyday words, and a word that the links miss stays in its term', async () => {
  const more = [...'abcdefgh'].map((letter, n) => {
    const [source, target] = n === 0 ? ['ya', 'now'] : ['Eurocámara', n === 1 ? 'Parliament' : 'European Parliament'];
    const alignment = `0-0 4-${n < 2 ? 4 : 5}`;
    return pairOf(`lluvia, ${letter}, ${source}`, `showers, ${letter}, ${target}`, { alignment }, letter);
  });
  expect(glossaryFormats.tsv(await glossary(more))).toBe('Eurocámara\tEuropean Parliament\nlluvia\tshowers\n');
});

test('leaves out a term whose translation always has one more word beside it than the links show', async () => {
  const termsAfter = async (wordBefore: (letter: string) => string): Promise<string[]> => {
    const more = [...'abcd'].map((letter) =>
      pairOf(`${letter}x, Treibhausgas`, `${wordBefore(letter)} serre`, { alignment: '2-1' }, letter),
    );
    const seen = more.map((pair, n) => ({ ...pair, target: { ...pair.target, text: `${pair.target.text}, ${n}` } }));
    return termsOf(await glossary(seen));
  };
  expect(await termsAfter((letter) => `${letter}y`)).toEqual(['Treibhausgas=serre']);
  expect(await termsAfter(() => 'effet')).toEqual([]);
});

test("`since` goes by the stream's own time, and by a term's first sighting", async () => {
  const future = pairOf('mañana', 'tomorrow');
  future.source.publishedAt = '2999-01-01T00:00:00Z';
  expect(termsOf(await glossary([...pairs, future], { since: 7 * 86_400_000 }))).toEqual([
    'Londres=London',
    'puente=bridge',
  ]);
  expect(await glossary(pairs, { since: new Date('2020-03-19') })).toEqual([]);
});

test('a model leaves out what it knows, in either order of its languages', async () => {
  const dictionary = join(temporaryFolder(), 'words.tsv');
  writeFileSync(dictionary, 'bridge\tpuente\nred\troja\nmoon\tluna\nhalf\tmedia\n');
  const model = await train({ langs: 'en-es', dictionary });
  expect(termsOf(await glossary(pairs, { model }))).toEqual(['Londres=London', 'Media Luna Roja=Red Crescent']);
});

test('TBX is well-formed, and the tables have a row for each term', async () => {
  const entries = await glossary(pairs);
  const names: string[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name }) => void names.push(name));
  parser.write(glossaryFormats.tbx(entries)).close();
  expect(names.filter((name) => name === 'term')).toHaveLength(6);
  expect(glossaryFormats.tsv(entries)).toMatch(/^Londres\tLondon\n/);
  expect(glossaryFormats.csv(entries).split('\r\n')[1]).toMatch(/^"Londres","London","es","en",3,/);
});

test('the command masks its examples, and learns nothing from a test set or a pair judged wrong', async () => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'test.en'), `${rows[0][1]}\n`);
  writeFileSync(
    join(cwd, 'labels.jsonl'),
    asLines([{ version: 1, type: 'judgement', verdict: 'wrong', pair: pairs[3] }]),
  );
  const { stdout } = await paramine(['glossary', '-', '--exclude', 'test.en', '--labels', 'labels.jsonl'], {
    cwd,
    input: asLines(pairs),
  });
  expect(termsOf(jsonLines(stdout))).toEqual(['Londres=London']);
  expect(stdout).toContain('Write to [EMAIL] from London');
  await expect(paramine(['glossary', '-'], { cwd, input: 'uno\tone\n' })).rejects.toThrow('holds no mined pairs');
});
