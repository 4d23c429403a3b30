import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { parquetReadObjects } from 'hyparquet';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';
import type { MinedPair } from '../../src/records/pairs.js';
import { chooseFormat } from '../../src/sinks/formats.js';
import { openSink } from '../../src/sinks/open.js';
import { languages, pairOf } from './sample-pair.js';
import { readPaths } from '../sources/helpers.js';
import { temporaryFolder } from '../support/logs.js';

// eslint-disable-next-line no-control-regex
const ANY_LINE_END = /\r\n|[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]/;
const breaks = ['\t', '\r', '\n', '\r\n', '\u2028', '\u2029', '\u0085', '\v', '\f', '\x1c'];
const broken = breaks.map((mark) => pairOf(`uno${mark}dos`, 'one two'));

async function written(name: string, pairs: MinedPair[], format?: string): Promise<Buffer[]> {
  const sink = await openSink({ out: join(temporaryFolder(), name), format, languages });
  await sink.write(pairs);
  await sink.close();
  return sink.paths.map((path) => readFileSync(path));
}

function linesOf(file: Buffer): string[] {
  return file.toString().split(ANY_LINE_END).slice(0, -1);
}

/** The text of each `seg` and URL property; throws unless the XML is well formed. */
function readTmx(file: Buffer): string[] {
  const parser = new SaxesParser();
  const texts: string[] = [];
  let wanted = false;
  parser.on('opentag', ({ name, attributes }) => {
    wanted = name === 'seg' || attributes.type === 'x-url';
    if (wanted) texts.push('');
  });
  parser.on('text', (text) => void (wanted && (texts[texts.length - 1] += text)));
  parser.on('closetag', () => void (wanted = false));
  parser.write(new TextDecoder('utf-8', { fatal: true }).decode(file)).close();
  return texts;
}

function readParquet(file: Buffer): Promise<Record<string, unknown>[]> {
  return parquetReadObjects({ file: new Uint8Array(file).buffer });
}

describe('a tab or a line break inside a sentence', () => {
  it('leaves TSV its two columns', async () => {
    const [file] = await written('pairs.tsv', [...broken, pairOf('"a"&#9;b\\', '=c')]);
    expect(linesOf(file)).toEqual([...breaks.map(() => 'uno dos\tone two'), '"a"&#9;b\\\t=c']);
  });

  it('leaves Moses files equal line counts', async () => {
    const files = await written('corpus', broken, 'moses');
    expect(files.map(linesOf)).toEqual([breaks.map(() => 'uno dos'), breaks.map(() => 'one two')]);
  });

  it('is kept by JSON Lines, one pair a line', async () => {
    const [file] = await written('pairs.jsonl', broken);
    expect(linesOf(file).map((line) => JSON.parse(line))).toEqual(broken);
  });
});

describe('TMX', () => {
  it('is well formed, keeps emoji and gives each side its URL', async () => {
    const [file] = await written('pairs.tmx', [pairOf('a\vb \ud83d <c> & ]]> 👩‍🔬', 'd\re\0', {}, '?a=1&b="2"')]);
    expect(readTmx(file)).toEqual([
      'https://es.example/?a=1&b="2"',
      'a b \ufffd <c> & ]]> 👩‍🔬',
      'https://en.example/?a=1&b="2"',
      'd\re ',
    ]);
  });

  it.each(['es_MX', 'es_419', 'zh_Hant', 'sr_Latn_RS'])('writes %s as BCP 47 does, and reads it back', async (lang) => {
    const [pair, pairLanguages] = [pairOf('uno', 'one'), { source: lang, target: 'en' }];
    const out = join(temporaryFolder(), 'pairs.tmx');
    const sink = await openSink({ out, languages: pairLanguages });
    await sink.write([{ ...pair, source: { ...pair.source, lang } }]);
    await sink.close();
    const tags = [...readFileSync(out, 'utf8').matchAll(/(?:src|xml:)lang="(.*?)"/g)].map(([, tag]) => tag);
    expect(tags).toEqual([lang.replaceAll('_', '-'), lang.replaceAll('_', '-'), 'en']);
    expect((await readPaths([out], { languages: [lang, 'en'] })).documents).toMatchObject([{ lang }, { lang: 'en' }]);
  });

  it('is well formed for any code units', async () => {
    const unit = fc.oneof(fc.nat(0xff), fc.nat(0xffff), fc.integer({ min: 0xfffd, max: 0xffff }));
    const texts = fc.sample(fc.string({ unit: unit.map((code) => String.fromCharCode(code)) }), {
      seed: 1,
      numRuns: 300,
    });
    const [file] = await written(
      'pairs.tmx',
      texts.map((text) => pairOf(text, text, { id: text }, text)),
    );
    expect(readTmx(file)).toHaveLength(4 * 300);
  });
});

it('writes no lone surrogate to JSON Lines', async () => {
  const [file] = await written('pairs.jsonl', [pairOf('a\ud83d', '\\ud83d 😀')]);
  expect(JSON.parse(file.toString())).toMatchObject({ source: { text: 'a\ufffd' }, target: { text: '\\ud83d 😀' } });
});

it('neutralises formulas in CSV', async () => {
  const texts = ['=1+1', '+34', '-sí', '@yo', ' \t=1', 'a;=1', 'dijo "sí", 1-1'];
  const [file] = await written(
    'pairs.csv',
    texts.map((text) => pairOf(text, 'x')),
  );
  const rows = parse(file, { bom: true, columns: true }) as Record<string, string>[];
  expect(rows.map((row) => row.source_text)).toEqual(["'=1+1", "'+34", "'-sí", "'@yo", "'  =1", "a;'=1", texts[6]]);
});

it('keeps every row of Parquet across row groups', async () => {
  const pairs = Array.from({ length: 10_003 }, (_, n) => pairOf(`=frase\t${n} 😀`, `sentence ${n}`));
  const rows = await readParquet((await written('pairs.parquet', pairs))[0]);
  expect(rows.map((row) => row.source_text)).toEqual(pairs.map((pair) => pair.source.text));
  expect(rows[0]).toMatchObject({ score: 0.9, target_url: 'https://en.example/1', source_published_at: null });
});

it('writes valid files for no pairs', async () => {
  expect(readTmx((await written('a.tmx', []))[0])).toEqual([]);
  expect(await readParquet((await written('a.parquet', []))[0])).toEqual([]);
  expect(gunzipSync((await written('a.tsv.gz', []))[0])).toHaveLength(0);
  expect((await written('a', [], 'moses')).map(String)).toEqual(['', '']);
});

it('keeps the order of writes that overlap, through gzip', async () => {
  const folder = temporaryFolder();
  const sink = await openSink({ out: join(folder, 'new/corpus.gz'), format: 'moses', languages });
  const texts = Array.from({ length: 30 }, (_, n) => `${n}`.repeat(60_000));
  await Promise.all([...texts.map((text) => sink.write([pairOf(text, 'x')])), sink.close()]);
  expect(linesOf(gunzipSync(readFileSync(join(folder, 'new/corpus.es.gz'))))).toEqual(texts);
});

it('takes the format from the flag, then the ending', () => {
  const outs = ['a.TSV', 'a.tmx.gz', 'a.txt', 'a.constructor', undefined];
  expect(outs.map((out) => chooseFormat(undefined, out))).toEqual(['tsv', 'tmx', 'jsonl', 'jsonl', 'jsonl']);
  expect(chooseFormat('csv', 'a.tsv')).toBe('csv');
  expect(() => chooseFormat('xml')).toThrow(/Use one of jsonl/);
});

it('says why it cannot write', async () => {
  await expect(openSink({ format: 'moses', languages })).rejects.toThrow(/Add --out corpus/);
  const file = join(temporaryFolder(), 'file');
  writeFileSync(file, '');
  await expect(openSink({ out: join(file, 'a.tsv'), languages })).rejects.toThrow(/Cannot write .*a\.tsv/);
});
