import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { extentOf } from '../../src/clean/republishers/extent.js';
import { areRelated } from '../../src/clean/republishers/owners.js';
import { RepublisherSpotter } from '../../src/clean/republishers/spotter.js';
import { selector } from '../../src/clean/selection.js';
import { suspectLines } from '../../src/cli/messages/suspected-sites.js';
import { countInto } from '../../src/records/tally.js';
import { memoryJournal } from '../support/toy-language.js';

const NOON = Date.UTC(2026, 2, 1, 12);
let stories = 0;

/** The pairs of a Spanish article on `first` and an English one on `second`, so many minutes later. */
function mined(first, second, { minutes = 20, places = [0, 1, 2, 3, 4, 5], story = stories++, ...more } = {}) {
  const side = (lang, host, place, delay) => ({
    ...{ doc: `${host}/${lang}/${story}`, url: `https://${host}/${lang}/${story}`, lang },
    ...{ text: 'x'.repeat(99), start: place * 100, end: place * 100 + 99 },
    publishedAt: new Date(NOON + delay * 60_000).toISOString(),
  });
  return places.map((place, at) => ({
    ...{ id: `${story}-${at}`, kind: 'sentence', origin: 'article', score: 0.9, ...more },
    source: side('es', first, places.toSorted((a, b) => a - b)[at], 0),
    target: side('en', second, place, minutes),
  }));
}

const stray = (first, second, minutes = 20) => mined(first, second, { minutes, places: [3] });
const outlets = ['diario.example', 'gaceta.example', 'correo.example', 'heraldo.example', 'tribuna.example'];

function suspectsAfter(lists, spotter = new RepublisherSpotter()) {
  for (const pairs of lists) spotter.mark(pairs);
  return spotter.suspects.map(({ host }) => host);
}

describe('a site that republishes', () => {
  test('is flagged from the article that makes the case, with its evidence', () => {
    const spotter = new RepublisherSpotter();
    const marked = [
      mined('diario.example', 'www.mirror.example', { minutes: 10, story: 'a' }),
      mined('gaceta.example', 'mirror.example', { minutes: 30, story: 'b' }),
      stray('correo.example', 'mirror.example'),
      stray('correo.example', 'paper.example'),
    ].map((pairs) => spotter.mark(pairs)[0].flags);
    const flags = ['machine-translated', 'suspected-site:mirror.example'];
    expect(marked).toEqual([undefined, flags, flags, undefined]);
    expect(spotter.suspects).toEqual([
      {
        ...{ host: 'mirror.example', articles: 3, translations: 2, delayMinutes: 10, firsts: 0 },
        ...{ translatedOutlets: ['diario.example', 'gaceta.example'], followedOutlets: ['correo.example'] },
        example: { url: 'https://mirror.example/en/b', original: 'https://gaceta.example/es/b' },
      },
    ]);
  });

  test('is found in either language', () => {
    const lists = outlets.map((outlet) => mined('espejo.example', outlet, { minutes: -20 }));
    expect(suspectsAfter(lists)).toEqual(['espejo.example']);
  });

  test('is found by one translation if it follows three more outlets, and not if it also comes first', () => {
    const lists = [mined(outlets[0], 'mirror.example'), ...outlets.slice(1, 4).map((o) => stray(o, 'mirror.example'))];
    expect(suspectsAfter(lists)).toEqual(['mirror.example']);
    expect(suspectsAfter(lists.slice(0, -1))).toEqual([]);
    expect(suspectsAfter([stray(outlets[4], 'mirror.example', -5), ...lists])).toEqual([]);
  });

  test('has followed an outlet, though a later one shares a little more text with the same article', () => {
    const follows = (outlet) => mined(outlet, 'mirror.example', { places: [3], story: outlet, score: 0.5 });
    const later = (score) =>
      mined(outlets[4], 'mirror.example', { minutes: -5, places: [3], story: outlets[1], score });
    const rest = [...outlets.slice(2, 4).map(follows), mined(outlets[0], 'mirror.example')];
    expect(suspectsAfter([follows(outlets[1]), later(0.6), ...rest])).toEqual(['mirror.example']);
    expect(suspectsAfter([follows(outlets[1]), later(0.99), ...rest])).toEqual([]);
  });

  test('is cleared once it has stopped', () => {
    const spotter = new RepublisherSpotter();
    const translated = outlets.slice(0, 2).map((outlet) => mined(outlet, 'mirror.example'));
    const since = Array.from({ length: 32 }, () => stray('diario.example', 'mirror.example'));
    expect(suspectsAfter(translated, spotter)).toEqual(['mirror.example']);
    expect(suspectsAfter(since, spotter)).toEqual([]);
  });

  test('is dropped by the setting, as a marked page is, and its earlier pairs can be told', () => {
    const tally = {};
    const spotter = new RepublisherSpotter({ excludeMachineTranslated: true }, { count: countInto(tally) });
    const lists = [
      ...outlets.slice(0, 2).map((outlet) => mined(outlet, 'mirror.example')),
      mined('shop.example', 'shop.example', { origin: 'page', flags: ['machine-translated'] }),
      mined('diario.example', 'paper.example'),
    ];
    const kept = lists.map((pairs) => spotter.mark(pairs));
    expect(kept.map(({ length }) => length)).toEqual([6, 0, 0, 6]);
    expect(tally).toEqual({ 'dropped.clean.machine-translated': 12 });
    const select = selector({ mask: [], excludeMachineTranslated: true }, spotter);
    expect([kept[0][0], kept[3][0]].map(select)).toEqual(['machine-translated', kept[3][0]]);
  });
});

const each = (make) => outlets.flatMap((outlet, story) => make(outlet, story));
const undated = (pair) => ({ ...pair, target: { ...pair.target, publishedAt: undefined } });

test.each([
  ["a broadcaster's own editions", () => each(() => [mined('es.radio.example', 'radio.example')])],
  [
    'a broadcaster whose originals other sites copy',
    () => each((outlet, story) => ['es.radio.example', outlet].map((host) => mined(host, 'radio.example', { story }))),
  ],
  [
    'a sister site under another name',
    () => [
      ...each(() => [mined('voz.example', 'voice.example')]),
      ...each((outlet) => [stray(outlet, 'voice.example')]),
    ],
  ],
  ["a government's portal", () => ['army', 'navy', 'health'].map((name) => mined(`${name}.gov.lk`, 'news.gov.lk'))],
  [
    "a paper with an agency's translation, which others carry too",
    () => each((outlet, story) => ['paper.example', 'post.example'].map((host) => mined(outlet, host, { story }))),
  ],
  [
    "the only paper with an agency's translation, whose original others carry",
    () => each((outlet, story) => [outlet, 'otro.example'].map((host) => mined(host, 'paper.example', { story }))),
  ],
  [
    'a subscriber with two stories that nobody else was seen to carry',
    () => [
      ...each((outlet, story) => [outlet, 'otro.example'].map((host) => mined(host, 'paper.example', { story }))),
      ...outlets.slice(0, 2).map((outlet) => mined(outlet, 'paper.example')),
    ],
  ],
  ['an outlet that many translate', () => each((outlet) => [mined('origen.example', outlet)])],
  ['a weekly that translates days later', () => each((o) => [mined(o, 'weekly.example', { minutes: 3 * 1440 })])],
  ['a paper that quotes passages', () => each((o) => [mined(o, 'paper.example', { places: [2, 7, 8, 14] })])],
  ['a site whose articles bear the same time', () => each((o) => [mined(o, 'paper.example', { minutes: 0 })])],
  ['a site with no dates', () => each((outlet) => [mined(outlet, 'paper.example').map(undated)])],
  ['a server of posts', () => each((outlet) => [mined(outlet, 'social.example', { origin: 'post' })])],
])('%s is never flagged', (_, lists) => {
  stories = 100;
  const spotter = new RepublisherSpotter();
  expect(lists().flatMap((pairs) => spotter.mark(pairs).flatMap(({ flags = [] }) => flags))).toEqual([]);
});

test.each([
  [[0, 1, 2, 3], 'whole'],
  [[0, 2, 3, 5, 6], 'whole'],
  [[0, 1, 2], 'stray'],
  [[3, 2, 1, 0], 'passage'],
  [[8, 9, 10, 11], 'passage'],
])('sentences at %j are %s', (places, extent) => {
  expect(extentOf(mined('a.example', 'b.example', { places }))).toBe(extent);
});

test.each([
  ['news.bbc.co.uk', 'bbc.com', true],
  ['es.rfi.fr', 'rfi.fr', true],
  ['spanish.people.com.cn', 'en.people.cn', true],
  ['independent.co.uk', 'independentespanol.com', true],
  ['army.gov.lk', 'defence.gov.lk', true],
  ['state.gov', 'nasa.gov', true],
  ['army.gov.lk', 'army.gov.au', false],
  ['clarin.com.ar', 'rionegro.com.ar', false],
  ['es.rfi.fr', 'es.rtl.fr', false],
  ['rt.com', 'rtve.es', false],
  ['127.0.0.1', '127.1.0.1', false],
])('%s and %s are related: %s', (a, b, related) => {
  expect([areRelated(a, b), areRelated(b, a)]).toEqual([related, related]);
});

test('its state is bounded, and a restart at any point changes nothing', () => {
  const host = fc.constantFrom(...outlets, 'mirror.example', 'es.mirror.example');
  const options = fc.record({
    minutes: fc.constantFrom(-20, 0, 20, 40),
    story: fc.nat(60),
    places: fc.constantFrom([3], [0, 1, 2, 3]),
  });
  let flagged = 0;
  const stream = fc.array(fc.tuple(host, host, options), { minLength: 30, maxLength: 120 });
  fc.assert(
    fc.property(stream, fc.nat(30), (events, cut) => {
      const lists = events.map((event) => mined(...event));
      const journal = memoryJournal();
      const [whole, before, after] = [undefined, journal, journal].map(
        (journal) => new RepublisherSpotter({}, { journal, mostSites: 6 }),
      );
      const marked = lists.slice(0, cut).map((pairs) => before.mark(pairs));
      after.restore([...journal.entries, ['seen/1', { turn: 9999 }]].reverse());
      marked.push(...lists.slice(cut).map((pairs) => after.mark(pairs)));
      expect(marked).toEqual(lists.map((pairs) => whole.mark(pairs)));
      expect(after.suspects).toEqual(whole.suspects);
      expect(journal.entries.size).toBeLessThanOrEqual(6);
      flagged += marked.filter(([{ flags }]) => flags).length;
    }),
    { seed: 1, numRuns: 25 },
  );
  expect(flagged).toBeGreaterThan(0);
});

test('a busy site is remembered by its latest articles', () => {
  const journal = memoryJournal();
  const lists = Array.from({ length: 100 }, () => stray('diario.example', 'paper.example'));
  suspectsAfter(lists, new RepublisherSpotter({}, { journal }));
  expect(journal.entries.get('site/paper.example').articles).toHaveLength(32);
});

test('no control character of an address reaches the terminal', () => {
  const spotter = new RepublisherSpotter();
  for (const outlet of outlets) spotter.mark(mined(outlet, 'mirror.example', { story: `\x1b[2J\n${outlet}` }));
  const lines = suspectLines(spotter.suspects);
  expect(lines).toContain('    such as https://mirror.example/en/ [2J tribuna.example');
});
