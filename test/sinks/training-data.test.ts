import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { selector } from '../../src/clean/selection.js';
import { type MinedPair, writePairs } from '../../src/index.js';
import type { Judgement } from '../../src/records/labels.js';
import { type ExportOptions, exportShards } from '../../src/sinks/export/export.js';
import { jsonLines } from '../support/cli.js';
import { temporaryFolder } from '../support/logs.js';
import { pairOf } from './sample-pair.js';

function at(start: number, source: string, target: string, doc = '1'): MinedPair {
  const pair = pairOf(source, target, {}, doc);
  for (const side of [pair.source, pair.target]) Object.assign(side, { start, end: start + side.text.length });
  return pair;
}

async function written(
  pairs: MinedPair[],
  options: Omit<Parameters<typeof writePairs>[1], 'out' | 'langs'>,
): Promise<Record<string, string>> {
  const folder = temporaryFolder();
  await writePairs(pairs, { out: join(folder, 'out'), langs: 'es-en', ...options });
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

describe('chat', () => {
  const requests = async (pairs: MinedPair[], options: object): Promise<string[]> =>
    jsonLines((await written(pairs, { format: 'chat', ...options })).out).map(({ messages }) => messages[0].content);

  test('names the languages', async () => {
    expect(jsonLines((await written([at(0, 'Uno.', 'One.')], { format: 'chat' })).out)).toEqual([
      {
        messages: [
          { role: 'user', content: 'Translate this Spanish text into English.\n\nUno.' },
          { role: 'assistant', content: 'One.' },
        ],
      },
    ]);
  });

  test('takes a prompt, in which a text stays text', async () => {
    const pairs = [at(0, '{target_language} $& {x}', 'x')];
    expect(await requests(pairs, { prompt: 'Into {target_language}:' })).toEqual([
      'Into English:\n\n{target_language} $& {x}',
    ]);
    await expect(requests(pairs, { prompt: '{lang}' })).rejects.toThrow('The prompt has {lang}');
    await expect(written(pairs, { format: 'tsv', context: 1 })).rejects.toThrow('--context is for chat');
  });

  test('gives as context only the written pairs that lead up to one', async () => {
    const pairs = [
      at(0, 'Uno.', 'One.'),
      at(5, 'Dos.', 'Two.'),
      at(10, 'Tre.', 'Thr.'),
      at(15, 'Cua.', 'Fou.'),
      at(30, 'Sei.', 'Six.'),
      at(5, 'Otr.', 'Oth.', '2'),
    ];
    const all = await requests(pairs, { prompt: '{context}|{text}', context: 2, bothDirections: true });
    expect(all.filter((_, n) => n % 2 === 0)).toEqual([
      '|Uno.',
      'Uno.|Dos.',
      'Uno.\nDos.|Tre.',
      'Dos.\nTre.|Cua.',
      '|Sei.',
      '|Otr.',
    ]);
    expect(all[3]).toBe('One.|Two.');
  });
});

test('both directions exchange all that belongs to a side, in every format', async () => {
  const pairs = [pairOf('casa roja', 'the red house', { alignment: '0-2 1-1', original: 'source' })];
  const both = (format: 'jsonl' | 'tsv' | 'moses' | 'tmx' | 'csv') => written(pairs, { format, bothDirections: true });
  const [there, back] = jsonLines((await both('jsonl')).out);
  expect(there).toEqual(pairs[0]);
  expect(back).toMatchObject({ source: there.target, target: there.source, alignment: '2-0 1-1', original: 'target' });
  expect(back.id).not.toBe(there.id);
  expect((await both('tsv')).out).toBe('casa roja\tthe red house\nthe red house\tcasa roja\n');
  expect((await both('tmx')).out.match(/(?<=srclang=")[^"]+/g)).toEqual(['*all*', 'es', 'en']);
  expect((await both('csv')).out).toContain('"the red house","casa roja"');
  expect(await both('moses')).toEqual({
    ...{ 'out.es-en.es': 'casa roja\n', 'out.es-en.en': 'the red house\n' },
    ...{ 'out.en-es.es': 'casa roja\n', 'out.en-es.en': 'the red house\n' },
  });
});

describe('an export folder', () => {
  const pairs = ['uno', 'dos', 'tres', 'cuatro'].map((word, n) => {
    const pair = pairOf(word, `number ${word}`, { score: n === 3 ? 0.6 : 0.9 }, `${n}`);
    Object.assign(pair.source, {
      license: n === 0 ? '<b>Ours</b> | all' : 'CC BY 4.0',
      publishedAt: `2026-03-0${n + 1}T09:00:00Z`,
    });
    return pair;
  });
  const sample = pairs.map((pair, n): Judgement => ({
    version: 1,
    type: 'judgement',
    verdict: n % 2 ? 'wrong' : 'parallel',
    pair,
  }));
  const run = (folder: string, list: MinedPair[], options: Partial<ExportOptions> = {}) =>
    exportShards(
      {
        async *read() {
          yield list.map((pair, offset) => ({ partition: 0, offset, pair }));
        },
        selector: async () => selector({ mask: [] }),
        selection: { mask: ['email'], excludedHosts: ['private.example'] },
        sample: async () => sample,
      },
      folder,
      { shardPairs: 2, shardIntervalMs: Infinity, warn() {}, ...options },
    );
  const cardIn = (folder: string): string => readFileSync(join(folder, 'README.md'), 'utf8');

  test('has a card that says what it holds', async () => {
    const folder = temporaryFolder();
    await run(folder, pairs, { minScore: 0.8 });
    const card = cardIn(folder);
    expect(parse(card.split('---\n')[1])).toMatchObject({
      language: ['es', 'en'],
      license: ['unknown'],
      size_categories: ['n<1K'],
    });
    for (const line of [
      '| es-en | 3 | 0 | 3 and 6 | 2026-03-01 to 2026-03-03 |',
      '| es.example | 3 | 50.0% |',
      '| CC BY 4.0 | 2 | 33.3% |',
      '| \\<b\\>Ours\\</b\\> \\| all | 1 | 16.7% |',
      '| none declared | 3 | 50.0% |',
      '- Masked on export: email.',
      '| m1 | 3 | 100.0% |',
      '| es-en | 3 | 2 | 66.7% |',
    ])
      expect(card).toContain(line);
    expect(card).not.toContain('private.example');
  });

  test.each(['written', 'edited'])('keeps a README.md that the user has %s', async (how) => {
    const folder = temporaryFolder();
    if (how === 'edited') await run(folder, pairs.slice(0, 1));
    if (how === 'edited') writeFileSync(join(folder, 'README.md'), cardIn(folder).replace('# Parallel', '# Our'));
    else appendFileSync(join(folder, 'README.md'), 'Mine.\n');
    const before = cardIn(folder);
    await run(folder, pairs);
    expect(cardIn(folder)).toBe(before);
    expect(cardIn(join(folder, '.paramine'))).toContain('4 pairs');
  });

  test('goes on with the fields that it was begun with', async () => {
    const folder = temporaryFolder();
    const { columnSet, contents, selections, ...older } = await run(folder, pairs.slice(0, 1));
    expect([columnSet, contents, selections]).not.toContain(undefined);
    writeFileSync(join(folder, 'manifest.json'), JSON.stringify(older));
    await run(folder, pairs.slice(0, 2));
    const [first, second] = [1, 2].map(
      (n) => jsonLines(readFileSync(join(folder, `es-en-train-00000${n}.jsonl`), 'utf8'))[0],
    );
    expect(first).toMatchObject({ original: '', source: { license: pairs[0].source.license, meta: '' } });
    expect([...Object.keys(second), ...Object.keys(second.source)].join()).not.toMatch(
      /original|sentences|license|meta/,
    );
    expect(cardIn(folder)).toContain('The first 1 pairs are not counted');
  });

  test('keeps its prompt and its directions', async () => {
    const folder = temporaryFolder();
    await run(folder, pairs.slice(0, 1), { format: 'chat', prompt: 'Say:', bothDirections: true });
    await run(folder, pairs.slice(0, 2));
    const lines = jsonLines(readFileSync(join(folder, 'es-en-train-000002.jsonl'), 'utf8'));
    expect(lines.map(({ messages }) => messages[0].content)).toEqual(['Say:\n\ndos', 'Say:\n\nnumber dos']);
    await expect(run(folder, pairs, { prompt: 'Other:' })).rejects.toThrow('was begun with prompt');
  });
});
