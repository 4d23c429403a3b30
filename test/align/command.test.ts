import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { namesakes } from '../../src/sources/parallel/namesakes.js';
import { readTranslations } from '../../src/sources/parallel/translations.js';
import { english, jsonLines, paragraphs, save, spanish } from '../sources/helpers.js';
import { jsonLines as parsed, main } from '../support/cli.js';

const languages = { source: 'es', target: 'en' };
const table = spanish.map((text, at) => `${text}\t${english[at]}\n`).join('');

function align(files, line) {
  const cwd = save(files).folder;
  const result = spawnSync(process.execPath, [main, 'align', ...line.split(' ')], { cwd, encoding: 'utf8' });
  return { ...result, read: (name) => readFileSync(join(cwd, name), 'utf8') };
}

describe('align', () => {
  it('masks only when it is asked to', () => {
    const files = { a: 'Escriba a ana@example.org hoy.', b: 'Write to ana@example.org today.' };
    expect(align(files, 'a b --langs es-en --format tsv').stdout).toBe(`${files.a}\t${files.b}\n`);
    expect(align(files, 'a b --langs es-en --format tsv --mask email').stdout).not.toContain('ana@');
  });

  it('splits running text, and puts the first language first whichever file that is', () => {
    const { stdout, stderr } = align({ a: english.join(' '), b: spanish.join(' ') }, 'a b --langs es-en --format tsv');
    expect(stdout).toBe(table);
    expect(stderr).toContain('b is the one in Spanish (es)');
  });

  it("keeps the user's lines, and writes the untranslated ones apart", () => {
    const es = [`${spanish[0]} ${spanish[1]}`, '* * *', spanish[2]];
    const en = [`${english[0]} ${english[1]}`, english[2]];
    const files = { es: es.join('\r\n'), en: en.join('\n') };
    const { stdout, read } = align(files, 'es en --langs es-en --sentence-per-line --unaligned rest.jsonl');
    expect(parsed(stdout)).toMatchObject([
      { kind: 'sentence', source: { doc: 'es', text: es[0], sentences: [0] }, target: { doc: 'en', text: en[0] } },
      { source: { text: es[2], sentences: [2] }, target: { lang: 'en', text: en[1], sentences: [1] } },
    ]);
    expect(parsed(read('rest.jsonl'))).toMatchObject([{ doc: 'es', text: '* * *', sentences: [1] }]);
  });

  it('matches two folders by name, names what it cannot use, and goes on', () => {
    const files = {
      'es/news/story.es.html': `<html><body>${paragraphs(spanish)}</body></html>`,
      'en/news/story_en.txt': english.join('\n\n'),
      'es/alone.txt': spanish[0],
      'es/blank.txt': '',
      'en/blank.txt': english[0],
    };
    const { status, stdout, stderr } = align(files, 'es en --langs es-en --format tsv');
    expect({ status, stdout }).toEqual({ status: 0, stdout: table });
    expect(stderr).toMatch(/skipped es\/alone.txt: .*name\n.*skipped es\/blank.txt: it holds no text/);
  });

  it.each([
    ['a b', 2, '--langs'],
    ['a folder --langs es-en', 2, 'only folder is a folder'],
    ['a a --langs es-en', 2, 'both languages'],
    ['a b --langs es-en --out b', 2, 'is an input too'],
    ['a missing --langs es-en', 1, 'no such file'],
    ['a folder/blank --langs es-en', 1, 'could be aligned'],
  ])('refuses %s', (line, status, message) => {
    const result = align({ a: spanish[0], b: english[0], 'folder/blank': '\n' }, line);
    expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
  });
});

describe('names', () => {
  it.each([
    ['a.txt', 'a.txt'],
    ['report.es', 'report.en'],
    ['es/Report (Spanish).docx', 'en/report (English).pdf'],
    ['chapter-2_ES.txt.gz', 'chapter-2.txt'],
    ['vida-en-madrid.es.md', 'vida-en-madrid.en.md'],
  ])('%s matches %s', (source, target) => {
    expect(namesakes(['other-1.txt', source], [target, 'other-2.txt'], languages)).toEqual({
      pairs: [[1, 0]],
      alone: [[0], [1]],
    });
  });

  it('does not guess between two files of one name', () => {
    expect(namesakes(['a.pdf', 'a.docx'], ['a.txt'], languages).pairs).toEqual([]);
  });
});

describe('a file of records', () => {
  const textsOf = async (es, en) => {
    const { paths } = save({ 'es.jsonl': jsonLines(...es), 'en.jsonl': jsonLines(...en) });
    const found = await readTranslations(paths, languages, {}, ({ reason }) => expect.fail(reason));
    return found.map((two) => two.map(({ text }) => text));
  };

  it('is one text, with its titles', async () => {
    expect(
      await textsOf([{ title: 'Uno', text: 'Dos.' }, { text: 'Tres.' }], [{ sentences: ['One', 'Two.'] }]),
    ).toEqual([['Uno\n\nDos.\n\nTres.', 'One\nTwo.']]);
  });

  it('is several, if links match them', async () => {
    const es = [
      { link: '1', text: 'Uno.' },
      { link: '2', text: 'Dos.' },
    ];
    expect(
      await textsOf(es, [
        { link: '2', text: 'Two.' },
        { link: '1', text: 'One.' },
      ]),
    ).toEqual([
      ['Uno.', 'One.'],
      ['Dos.', 'Two.'],
    ]);
  });
});
