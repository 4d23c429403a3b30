import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { wikipediaDictionary } from '../../src/sources/wikipedia/dictionary.js';
import { NumberMap } from '../../src/sources/number-map.js';
import { plainText } from '../../src/sources/wikipedia/wikitext.js';
import { english, read, save, spanish } from './helpers.js';

const dump = (lang: string, pages: [title: string, wikitext: string, namespace?: number][]): string =>
  `<mediawiki xml:lang="${lang}"><siteinfo><dbname>${lang}wiki</dbname></siteinfo>${pages
    .map(
      ([title, text, ns = 0], i) =>
        `<page><title>${title}</title><ns>${ns}</ns><id>${i + 1}</id><revision><id>99</id><text>${text}</text></revision></page>`,
    )
    .join('\n')}</mediawiki>`;
const table = (lang: string, name: string, rows: string): Buffer =>
  gzipSync(
    `-- MySQL dump\n-- Host: x    Database: ${lang}wiki\nCREATE TABLE \`${name}\` (\n);\nINSERT INTO \`${name}\` VALUES${rows};\n`,
  );

const files = {
  en: dump('en', [
    ['Library', `${english[0]} It is by the [[stream]]s.`],
    ['River (water)', english[1]],
    ['Stream', '#REDIRECT [[River (water)]]'],
    ['Unlinked', english[2]],
    ["Reader's room", 'Moved.'],
  ]),
  links: table(
    'es',
    'langlinks',
    " (1,'en','Reader\\'s room'),(1,'fr','Bibliothèque'),(2,'en','Stream'),(3,'en','Talk:Library')",
  ),
  es: dump('es', [
    ['Biblioteca', `${spanish[0]} Está junto al [[Río|cauce]].`],
    ['Río', spanish[1]],
    ['Discusión:Biblioteca', 'Hola', 1],
  ]),
  redirects: table('en', 'redirect', "\n(5,0,'Library','',''),\n(77,0,'Nothing','','')"),
};

describe('Wikipedia', () => {
  it('gives counterparts together, through redirects, with links named alike', async () => {
    const { documents, problems, tally } = await read(files);
    expect(documents.map(({ id }) => id)).toEqual(['es:Biblioteca', 'en:Library', 'es:Río', 'en:River (water)']);
    const [library, , river] = documents.map(({ link }) => link);
    expect(documents.map(({ link }) => link)).toEqual([library, library, river, river]);
    expect(library).not.toBe(river);
    expect(documents.slice(0, 2).map(({ marks }) => marks![0].target)).toEqual([river, river]);
    expect(problems).toEqual([]);
    expect(tally['dropped.read.no-interwiki-link']).toBe(1);
  });

  it.each([
    ['zh-yue', 'yue'],
    ['als', 'gsw'],
    ['sh', 'sr'],
    ['be-x-old', 'be'],
    ['roa-rup', 'rup'],
  ])('knows the wiki %s as %s, and follows no link to another wiki of its language', async (code, lang) => {
    const base = `<base>https://${code}.wikipedia.org/wiki/Main</base></siteinfo>`;
    const { documents } = await read(
      {
        en: dump('en', [
          ['Library', english[0]],
          ['River', english[1]],
        ]),
        other: dump(code.replaceAll('-', '_'), [
          ['A', '1.'],
          ['B', '2.'],
        ]).replace('</siteinfo>', base),
        links: table('en', 'langlinks', `(1,'${code}','A'),(2,'sr','B'),(2,'be','B'),(2,'zh','B')`),
      },
      { languages: [lang, 'en'] },
    );
    expect(documents).toMatchObject([{ lang, url: `https://${code}.wikipedia.org/wiki/A` }, { id: 'en:Library' }]);
  });

  it('gives every article of a dump with no tables, and reports a truncated one', async () => {
    const { documents, problems } = await read({ es: files.es.slice(0, -40) });
    expect(documents.map(({ title, link }) => [title, link])).toEqual([
      ['Biblioteca', undefined],
      ['Río', undefined],
    ]);
    expect(problems).toMatchObject([{ reason: expect.stringContaining('truncated') }]);
  });

  it('writes titles and anchor texts as a dictionary', async () => {
    const entries = [];
    for await (const entry of wikipediaDictionary(save(files).paths, { source: 'es', target: 'en' }, () => {}))
      entries.push(entry.join('='));
    expect(entries).toEqual(['Biblioteca=Library', 'Río=River', 'Río=streams', 'cauce=River']);
  });

  it('keeps prose, captions and list items, and no sentence with a hole', () => {
    const { text, marks } = plainText(
      `{{Infobox|a={{b|[[c|d]]}}
|}}
'''Town''' ({{IPA-xx|t}}) lies {{convert|3|km}} from the [[sea]].<ref name="a">{{cite|x}}</ref><ref name="a"/> It has {{unknown|5}} people. It is old.{{cn}}
[[File:Old_map.jpg|thumb|200px|A map of [[Town hall|the hall]]]]
== Sights ==
{| class="wikitable"
| cell
|}
* A [https://x.example bridge]<!-- check -->
[[Category:Towns]] [[es:Pueblo]]`,
      'en',
      new Map(),
    );
    expect(text).toBe('Town lies 3 km from the sea. It is old.\n\nA map of the hall\n\nSights\n\nA bridge');
    expect(marks.map(({ type, start, end, target }) => [type, text.slice(start, end), target])).toEqual([
      ['link', 'sea', 'sea'],
      ['caption', 'A map of the hall', 'Old map.jpg'],
      ['link', 'the hall', 'Town hall'],
      ['heading', 'Sights', undefined],
      ['list-item', 'A bridge', undefined],
    ]);
  });

  it('keeps large keys as its table grows', () => {
    const [map, keys] = [new NumberMap(), Array.from({ length: 5000 }, (_, i) => 2 ** 52 + i * 1_000_003)];
    keys.forEach((key, i) => map.set(key, i));
    expect([keys.map((key) => map.get(key)), map.get(7), map.size]).toEqual([keys.map((_, i) => i), undefined, 5000]);
  });
});
