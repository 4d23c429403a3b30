import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { decodeBuffer, decodeStream } from '../../src/sources/bytes/decode.js';
import { parseDate } from '../../src/sources/fields/dates.js';
import { readLines, splitLines } from '../../src/sources/lines.js';
import { save, spanish } from './helpers.js';

async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

const samples: Record<string, string> = {
  es: '¿Cuántos años tiene el niño? «Él dijo» que costó 3 €.',
  fr: 'L’été dernier, le garçon a préféré la forêt à l’hôtel.',
  pl: 'Zażółć gęślą jaźń, powiedział świadek w sądzie.',
  ru: 'Городской совет открыл новую библиотеку у реки. Москва рада.',
  ar: 'افتتح مجلس المدينة مكتبة جديدة بجانب النهر يوم الثلاثاء',
  el: 'Το δημοτικό συμβούλιο άνοιξε μια νέα βιβλιοθήκη.',
  tr: 'Belediye salı günü ırmağın kıyısında yeni bir kütüphane açtı.',
  th: 'สภาเมืองเปิดห้องสมุดแห่งใหม่ริมแม่น้ำเมื่อวันอังคาร',
  ko: '시의회는 화요일에 강가에 새 도서관을 열었습니다.',
  zh: '市政府星期二在河边开设了一个新的图书馆，我们都很高兴。',
  ja: '市議会は火曜日、川のそばに新しい図書館を開きました。',
};

describe('code pages', () => {
  it.each([
    ['es', 'windows-1252'],
    ['fr', 'windows-1252'],
    ['fr', 'macintosh'],
    ['pl', 'windows-1250'],
    ['pl', 'iso-8859-2'],
    ['ru', 'windows-1251'],
    ['ru', 'koi8-r'],
    ['ru', 'cp866'],
    ['ar', 'windows-1256'],
    ['el', 'windows-1253'],
    ['tr', 'windows-1254'],
    ['th', 'windows-874'],
    ['ko', 'euc-kr'],
    ['zh', 'gb18030'],
    ['ja', 'shift_jis'],
    ['ja', 'euc-jp'],
    ['es', 'utf-16le'],
    ['ru', 'utf-16be'],
  ])('reads undeclared %s in %s', (lang, encoding) => {
    expect(decodeBuffer(iconv.encode(samples[lang], encoding))).toBe(samples[lang]);
  });

  it.each(['utf8', 'utf-16le', 'utf-16be', 'utf-32le'])('drops the byte-order mark of %s', (encoding) => {
    expect(decodeBuffer(iconv.encode(samples.zh, encoding, { addBOM: true }))).toBe(samples.zh);
  });

  it.each([
    ['es', 'utf8', 'iso-8859-1'],
    ['es', 'windows-1252', 'utf-8'],
    ['fr', 'windows-1252', 'iso-8859-1'],
    ['ru', 'koi8-r', 'no-such-name'],
    ['zh', 'gb18030', 'gb2312'],
  ])('reads %s in %s that claims %s', (lang, encoding, declared) => {
    expect(decodeBuffer(iconv.encode(samples[lang], encoding), { declared })).toBe(samples[lang]);
  });

  it('takes the given encoding before the declared one, and that before a guess', () => {
    const bytes = Buffer.from('<meta charset="iso-8859-5">\xe0', 'latin1');
    const hints = [{}, { declared: 'latin1' }, { declared: 'latin1', encoding: 'koi8-r' }];
    expect(hints.map((each) => decodeBuffer(bytes, each).at(-1))).toEqual(['р', 'à', 'Ю']);
    expect(decodeBuffer(Buffer.from(samples.ru), { encoding: 'koi8-r' })).toBe(samples.ru);
  });

  it('loses only the broken character of UTF-8 that is cut short', () => {
    expect(decodeBuffer(Buffer.from(samples.zh).subarray(0, -1))).toBe(`${samples.zh.slice(0, -1)}\ufffd`);
  });

  it('shows the legacy lines that were joined to UTF-8 as broken', () => {
    const joined = Buffer.concat([Buffer.from(`${samples.ar}\n`), iconv.encode(samples.ar, 'windows-1256')]);
    expect(decodeBuffer(joined).split('\n')).toEqual([samples.ar, expect.stringContaining('\ufffd')]);
  });

  it('reads a file whose first letter beyond ASCII comes late', async () => {
    const text = `${'The council opened a library.\n'.repeat(10_000)}${samples.ru}`;
    const { paths } = save({ 'late.txt': iconv.encode(text, 'koi8-r') });
    expect((await collect(readLines(paths[0]))).flat().at(-1)).toBe(samples.ru);
  });

  it('gives the same lines wherever the chunks are cut', async () => {
    const lines = [samples.zh, '', samples.ru, '😀 end'];
    const encoding = fc.constantFrom('utf8', 'utf-16le');
    const property = fc.asyncProperty(
      encoding,
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.integer({ min: 1, max: 40 }),
      async (name, end, size) => {
        const bytes = iconv.encode(lines.join(end), name, { addBOM: true });
        const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
          bytes.subarray(i * size, (i + 1) * size),
        );
        expect((await collect(splitLines(decodeStream(bytes, Readable.from(chunks)), () => {}))).flat()).toEqual(lines);
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 150 });
  });

  it('ends rows at CR where cells hold LF', async () => {
    const { paths } = save({ 'a.csv': 'lang,text\ren,"One.\nTwo."\res,Uno.\r' });
    expect((await collect(readLines(paths[0]))).flat()).toEqual(['lang,text', 'en,"One.\nTwo."', 'es,Uno.']);
  });

  it('keeps a stray CR inside its line, and names a truncated file', async () => {
    const { paths } = save({
      'a.gz': gzipSync('one\rline\n\ntwo'),
      'cut.gz': gzipSync(spanish.join('\n')).subarray(0, 120),
    });
    expect((await collect(readLines(paths[0]))).flat()).toEqual(['one\rline', '', 'two']);
    await expect(collect(readLines(paths[1]))).rejects.toThrow(/cut\.gz: the gzip data is truncated/);
  });
});

describe('dates', () => {
  it.each([
    '2026-03-02T09:05:00Z',
    '2026-03-02 10:05:00+01:00',
    '2026-03-02T04:05:00.000-0500',
    '2026/03/02 09:05',
    'Mon, 02 Mar 2026 09:05:00 GMT',
    'Mon, 2 Mar 26 04:05 EST',
    'Mon Mar 02 09:05:00 +0000 2026',
    'Mon Mar 02 2026 10:05:00 GMT+0100 (Central European Standard Time)',
    '1772442300',
    1772442300000,
    '1772442300000000',
    '20260302090500',
    '20260302T090500Z',
    'March 2nd, 2026 at 9:05 AM',
    'lunes, 2 de marzo de 2026, 9:05',
    '2 mars 2026 à 09h05',
    '2. März 2026 09:05 Uhr',
    '2 марта 2026 г. 09:05',
    '2026年3月2日 09:05',
    '02.03.2026 09:05',
    '46083.378472',
  ])('reads %s', (written) => {
    expect(parseDate(written)).toBe('2026-03-02T09:05:00Z');
  });

  it('asks for the order only when the date does not show it', () => {
    expect(() => parseDate('03/04/2026')).toThrow(/day or month first.*--date-order/);
    expect([parseDate('03/04/2026', 'dmy'), parseDate('03/04/2026', 'mdy'), parseDate('25/03/2026')]).toEqual([
      '2026-04-03T00:00:00Z',
      '2026-03-04T00:00:00Z',
      '2026-03-25T00:00:00Z',
    ]);
  });

  it.each(['yesterday', '2026-02-30', '2026-13-01', '2026-03-02 25:61', '1e99'])('refuses %s', (written) => {
    expect(() => parseDate(written)).toThrow(/is not a date/);
  });
});
