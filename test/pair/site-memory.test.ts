import { expect, test } from 'vitest';
import { SiteMemory } from '../../src/pair/site-memory.js';
import { mineDocuments } from '../../src/pipeline/mine-documents.js';
import { noJournal } from '../../src/records/journal.js';
import { repeatedIn } from '../../src/text/site-text.js';
import { AROUND, wordListModel } from '../classifier/support.js';
import { memoryJournal } from '../support/toy-language.js';

const NOTICE = 'We use cookies to improve this site';
const story = (n, more = {}) => ({
  id: `s${n}`,
  kind: 'article',
  lang: 'en',
  url: `https://www.post.example/${n}`,
  title: `Story number ${n} is told | Evening News`,
  text: `Read also: Thing${n} happened in town. ${NOTICE}.`,
  ...more,
});
const repeated = (document) =>
  ['title', 'text'].flatMap((field) =>
    repeatedIn(document, field).map(({ start, end }) => document[field].slice(start, end)),
  );
const lastOf = (documents, memory = new SiteMemory(100, noJournal)) =>
  repeated(documents.map((one) => memory.mark(one)).at(-1));

test("a site's name, openings and notices are known from its third story on", () => {
  expect(lastOf([1, 2].map((n) => story(n)))).toEqual([]);
  expect(lastOf([1, 2, 3].map((n) => story(n)))).toEqual(['Evening News', 'Read also:', `${NOTICE}.`]);
});

test.each([
  ['other sites', (n) => story(n, { url: `https://site${n}.example/` })],
  ['versions of one article', (n) => story(n, { id: 'same' })],
  ['copies under one headline', (n) => story(n, { title: `The very same long headline | Town ${n}` })],
  ['posts', (n) => story(n, { kind: 'post' })],
])('%s prove nothing', (_, make) => {
  expect(lastOf([1, 2, 3, 4].map(make))).toEqual([]);
});

test('holds no more than it may, and resumes exactly', () => {
  const documents = Array.from({ length: 60 }, (_, n) =>
    story(n, { url: `https://site${n % 7 ? n % 3 : n}.example/` }),
  );
  const journal = memoryJournal();
  const resumed = [0, 20, 40].flatMap((first) => {
    const memory = new SiteMemory(10, journal);
    memory.restore([...journal.entries].reverse());
    return documents.slice(first, first + 20).map((one) => memory.mark(one));
  });
  const whole = new SiteMemory(10, noJournal);
  expect(resumed).toEqual(documents.map((one) => whole.mark(one)));
  expect(journal.entries.size).toBe(10);
});

test.each([
  ['by content', {}],
  ['by link', { link: 'a' }],
])('stock text is not mined though both sites have it, in articles paired %s', async (_, link) => {
  const stock = [
    ['Lea también:', 'Usamos galletas para mejorar este sitio.'],
    ['Read also:', 'We use cookies to improve this site.'],
  ];
  const documents = ['es', 'en'].flatMap((lang, side) => {
    const article = (id, text, publishedAt) => ({
      id: lang + id,
      lang,
      publishedAt,
      url: `https://${lang}.example/${id}`,
      text: `${stock[side][0]} ${text} ${stock[side][1]}`,
    });
    // The two sites' earlier articles are too far apart to pair.
    const earlier = [1, 2].map((n) => article(n, `Zzz${n} qqq.`, `2026-03-${side ? 10 : '01'}T00:00:00Z`));
    return [...earlier, { ...article(3, AROUND.map((pair) => pair[side]).join(' '), '2026-03-20T00:00:00Z'), ...link }];
  });
  const [model, found] = [await wordListModel(), []];
  await mineDocuments(documents, { model, onPairs: (pairs) => void found.push(...pairs) });
  expect(found.map(({ source, target }) => [source.text, target.text])).toEqual(AROUND);
});
