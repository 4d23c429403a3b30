import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { selector } from '../../src/clean/selection.js';
import { statedOriginal } from '../../src/extract/original.js';
import {
  type Document,
  type InputDocument,
  mineDocuments,
  type MinedPair,
  Model,
  readDocuments,
} from '../../src/index.js';
import { PIPELINE_NOTES } from '../../src/records/provenance.js';
import { prepareDocument } from '../../src/sources/prepare.js';
import { pairOf } from '../sinks/sample-pair.js';
import { generatedNews } from '../support/generated-news.js';
import { temporaryFolder } from '../support/logs.js';
import { publishedNews } from '../support/republished-news.js';

async function mined(documents: InputDocument[]): Promise<MinedPair[]> {
  const found: MinedPair[] = [];
  const model = Model.empty({ source: 'es', target: 'en' });
  await mineDocuments(documents, { model, onPairs: (pairs) => void found.push(...pairs) });
  return found;
}

describe("a document's licence and meta", () => {
  test('reach its pairs, without notes, secrets or personal details', async () => {
    const meta = {
      ...{ desk: 'culture', batch: 20260302123, claimedLanguage: 'es', alternates: 'en https://en.example/1' },
      ...{
        apiKey: 'k',
        access_token: 't',
        summary: 'long '.repeat(100),
        contact: 'ana@example.org',
        phone: '612 345 678',
      },
      feed: 'from https://ana:hunter2@news.example/rss?token=abc&lang=es',
    };
    const news = [...generatedNews({ stories: 3 })].map((one) =>
      one.lang === 'es' ? { ...one, licence: 'CC BY 4.0', meta } : one,
    );
    const [{ source, target }] = await mined(news as InputDocument[]);
    expect(source.license).toBe('CC BY 4.0');
    expect(source.meta).toEqual({
      ...{ desk: 'culture', batch: '20260302123', contact: '[EMAIL]', phone: '[PHONE]' },
      feed: 'from https://news.example/rss?lang=es',
    });
    expect(Object.keys(target)).not.toContain('meta');
  });

  test('lose the secrets of the settings in an export', () => {
    const pair = pairOf('uno', 'one');
    pair.source.meta = { via: 'feed s3cr3tvalue' };
    expect(selector({ mask: [] }, { secrets: ['s3cr3tvalue'] })(pair)).toMatchObject({
      source: { meta: { via: 'feed ***' } },
    });
  });

  test('every key that the source reads is known as a note', () => {
    const files = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((name) =>
      /^(?!log).*\.ts$/.test(name),
    );
    const keys = files.flatMap(
      (name) => readFileSync(join('src', name), 'utf8').match(/(?<=(?<!import\.)\bmeta[?!]?\.)\w+/g) ?? [],
    );
    expect([...new Set(keys)].filter((key) => !PIPELINE_NOTES.has(key))).toEqual([]);
  });

  const item = '<item><link>https://a.example/1</link><description>Some words here.</description>';
  test.each([
    [
      'a.html',
      '<html lang="en"><head><link rel="license" href="https://l.example/by"></head><body><p>Some words here.</p></body></html>',
      'https://l.example/by',
    ],
    ['a.xml', `<rss><channel><language>en</language><copyright>Ours</copyright>${item}</item></channel></rss>`, 'Ours'],
    [
      'b.xml',
      `<rss><channel><language>en</language><copyright>Ours</copyright>${item}<dc:rights>CC0</dc:rights></item></channel></rss>`,
      'CC0',
    ],
    ['a.csv', 'lang,text,license\nen,Some words here.,CC0\n', 'CC0'],
  ])('the licence is read from %s', async (name, content, license) => {
    const path = join(temporaryFolder(), name);
    writeFileSync(path, content);
    const { value } = await readDocuments(path).next();
    expect((await prepareDocument(value, { languages: ['en'] }))[0].meta?.license).toBe(license);
  });
});

describe('the original', () => {
  const at = (time: string): Partial<Document> => ({ publishedAt: `2026-03-${time}:00Z` });
  test.each<[Partial<Document>, Partial<Document>, string?]>([
    [at('02T09:00'), at('02T10:00'), 'source'],
    [at('02T09:02'), at('02T09:00'), undefined],
    [at('02T00:00'), at('02T10:00'), undefined],
    [at('03T10:00'), at('02T00:00'), 'target'],
    [{ ...at('02T09:00'), meta: { crawledAt: '2026-03-02T09:00:00Z' } }, at('02T10:00'), undefined],
    [{ ...at('02T09:00'), meta: { machineTranslated: 'true' } }, at('02T10:00'), 'target'],
    [{ meta: { defaultUrl: 'https://a.example/' } }, { url: 'https://a.example/' }, 'target'],
    [{}, {}, undefined],
  ])('of %j and %j is %s', (one, other, original) => {
    const [source, target] = [one, other].map((rest): Document => ({
      id: '',
      kind: 'article',
      lang: '',
      text: '',
      ...rest,
    }));
    expect(statedOriginal({ source, target, score: 1, via: 'link', signals: {} })).toBe(original);
  });

  const lastOriginal = async (delays: number[]): Promise<string | undefined> => {
    const pairs = await mined(
      publishedNews(delays.map((delay) => ['es town.example 30', `en town.example ${30 + delay}`])),
    );
    const last = pairs.filter(({ source }) => source.doc.endsWith(`/${delays.length + 5}`));
    expect(last.length).toBeGreaterThan(0);
    return last[0].original;
  };

  test("follows a site's habit where the dates are equal, and is left out where they go against it", async () => {
    expect(await lastOriginal([0])).toBeUndefined();
    expect(await lastOriginal([-20, -20, -20, -20, -20, -20, 0])).toBe('target');
    expect(await lastOriginal([-20, -20, -20, -20, -20, -20, 20])).toBeUndefined();
  });

  test('is left out where either language may come first on the day', async () => {
    expect(await lastOriginal([20, -20, 20, -20, 20, -20, 20])).toBeUndefined();
  });
});
