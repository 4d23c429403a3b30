import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Model } from '../../src/model/model.js';
import { loadModel, saveModel } from '../../src/pipeline/model-file.js';
import { chooseFormat } from '../../src/sinks/formats.js';
import { openOutput, withOutput } from '../../src/sinks/output.js';
import { english, jsonLines, save, spanish } from '../sources/helpers.js';
import { main, start, until } from '../support/cli.js';

const pairs = spanish.map((text, at) => `${text}\t${english[at]}\n`).join('');
const model = Model.empty({ source: 'es', target: 'en' });
const workplace = () =>
  save({
    'pairs.tsv': pairs,
    'corpus.es': spanish.join('\n'),
    'corpus.en': english.join('\n'),
    'news/a.jsonl': jsonLines({ text: spanish.join(' ') }, { text: english.join(' ') }),
    'old.jsonl': 'yesterday\n',
    'bad.jsonl': '{"text": \n',
    model: Buffer.from(new Uint8Array(model.bytes)),
  }).folder;
const contents = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name !== 'news')
    .map((name) => [name, readFileSync(join(folder, name), 'latin1')]);
const shell = (line, cwd) =>
  spawnSync('sh', ['-c', `"${process.execPath}" "${main}" ${line}`], { cwd, encoding: 'utf8' });

describe('a wrong output is refused, and no file changes', () => {
  test.each([
    ['score pairs.tsv --model model --out ./news/../pairs.tsv', 'is an input too'],
    ['score - --model model --out pairs.tsv < pairs.tsv', 'is an input too'],
    ['score pairs.tsv --model model >> pairs.tsv', 'Standard output is an input too'],
    ['align-words pairs.tsv --model model --out soft', 'is an input too'],
    ['align-words pairs.tsv --model model --out model', 'is an input too'],
    ['train --langs es-en --corpus pairs.tsv --out hard', 'is an input too'],
    ['train --langs es-en --corpus corpus.es --out corpus.en', 'is an input too'],
    ['train --langs es-en --corpus pairs.tsv --mono es=corpus.es --export-lm es=corpus.es --out m', 'is an input too'],
    ['mine corpus.es corpus.en --model model --format moses --out corpus', 'is an input too'],
    ['mine news --model model --out news/a.jsonl', 'since it lies in news'],
    ['mine news --model model --exclude pairs.tsv --out pairs.tsv', 'is an input too'],
    ['mine news --model model --out new.jsonl --document-pairs ./new.jsonl', 'two outputs'],
    ['wiki-dictionary pairs.tsv --langs es-en --out pairs.tsv', 'is an input too'],
    ['read news --out news/a.jsonl', 'since it lies in news'],
    ['mine news --model model --out pairs.tsv.zip', 'as .zip'],
  ])('%s', (line, message) => {
    const folder = workplace();
    symlinkSync('pairs.tsv', join(folder, 'soft'));
    linkSync(join(folder, 'pairs.tsv'), join(folder, 'hard'));
    const before = contents(folder);
    expect(shell(line, folder)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(contents(folder)).toEqual(before);
  });
});

describe.each([
  ['score', { score: expect.any(Number) }],
  ['align-words', { alignment: expect.any(String) }],
])('%s', (command, fields) => {
  test('writes the same lines under any ending, as the first release did, and warns', () => {
    const folder = workplace();
    const { status, stderr } = shell(`${command} pairs.tsv --model model --out new.jsonl`, folder);
    expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining('add --format jsonl') });
    expect(readFileSync(join(folder, 'new.jsonl'), 'utf8')).toBe(
      shell(`${command} pairs.tsv --model model`, folder).stdout,
    );
  });

  test('writes JSON Lines when asked', () => {
    const [first] = shell(`${command} pairs.tsv --model model --format jsonl`, workplace()).stdout.split('\n');
    const [source, target] = [
      { lang: 'es', text: spanish[0] },
      { lang: 'en', text: english[0] },
    ];
    expect(JSON.parse(first)).toEqual({ source, target, ...fields });
  });
});

describe("yesterday's output outlives a mine", () => {
  test('that fails', () => {
    const folder = workplace();
    const before = contents(folder);
    expect(shell('mine bad.jsonl --model model --out old.jsonl --document-pairs new', folder).status).toBe(1);
    expect(contents(folder)).toEqual(before);
  });

  test.each(['SIGINT', 'SIGTERM', 'SIGKILL'])('that gets %s', async (signal) => {
    const folder = workplace();
    const leftovers = () => readdirSync(folder).filter((name) => name.endsWith('.partial'));
    const mining = start(['mine', '-', '--model', 'model', '--workers', '1', '--out', 'old.jsonl'], { cwd: folder });
    await until('the new file', () => leftovers().length > 0);
    expect((await mining.stop(signal)).status).toBe(signal);
    expect(readFileSync(join(folder, 'old.jsonl'), 'utf8')).toBe('yesterday\n');
    if (signal === 'SIGKILL') await withOutput(join(folder, 'old.jsonl'), async () => {});
    expect(leftovers()).toEqual([]);
  });
});

test('a link stays a link, and a file keeps its mode', async () => {
  const folder = workplace();
  symlinkSync('old.jsonl', join(folder, 'latest'));
  chmodSync(join(folder, 'old.jsonl'), 0o640);
  await withOutput(join(folder, 'latest'), (output) => output.write('today\n'));
  expect(lstatSync(join(folder, 'latest')).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(folder, 'old.jsonl'), 'utf8')).toBe('today\n');
  expect(statSync(join(folder, 'old.jsonl')).mode & 0o777).toBe(0o640);
});

test('a pipe and an open descriptor are written in place', async () => {
  const folder = workplace();
  execFileSync('mkfifo', [join(folder, 'pipe')]);
  const [read] = await Promise.all([
    readFile(join(folder, 'pipe'), 'utf8'),
    withOutput(join(folder, 'pipe'), (output) => output.write('x')),
  ]);
  expect(read).toBe('x');
  expect(shell('score pairs.tsv --model model --out /dev/stdout >> old.jsonl', folder).status).toBe(0);
  expect(readFileSync(join(folder, 'old.jsonl'), 'utf8')).toMatch(/^yesterday\nEl ayuntamiento/);
});

describe('an ending is honoured or refused', () => {
  test.each([
    ['gz', 'gzip'],
    ['bz2', 'bzip2'],
    ['xz', 'xz'],
    ['zst', 'zstd'],
  ])('.%s', async (ending, program) => {
    const path = join(workplace(), `pairs.tsv.${ending}`);
    expect(chooseFormat(undefined, path)).toBe('tsv');
    if (spawnSync(program, ['--help']).error)
      return expect(openOutput(path)).rejects.toThrow(`needs the ${program} program`);
    const piece = 'a'.repeat(5 << 20);
    await withOutput(path, (output) => output.write(piece).then(() => output.write(pairs)));
    expect(execFileSync(program, ['-dc', path], { maxBuffer: Infinity }).toString() === piece + pairs).toBe(true);
  });

  test('.xlsx', () => expect(() => chooseFormat(undefined, 'pairs.xlsx')).toThrow('The formats are jsonl'));

  test('a compressed model opens', async () => {
    const path = join(workplace(), 'model.gz');
    await saveModel(path, model);
    expect(readFileSync(path).toString('hex', 0, 2)).toBe('1f8b');
    expect((await loadModel(path)).id).toBe(model.id);
  });
});
