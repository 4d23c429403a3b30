import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RepublisherSpotter } from '../../src/clean/republishers/spotter.js';
import { countInto, mineDocuments, Model } from '../../src/index.js';
import { Screen } from '../../src/pair/screen.js';
import { defaultPairSettings } from '../../src/pair/settings.js';
import { commandsFor } from '../pipeline/run-contract.js';
import { generatedNews } from '../support/generated-news.js';
import { temporaryFolder } from '../support/logs.js';
import { memoryJournal } from '../support/toy-language.js';

const HOUR_MS = 3_600_000;
const TEXT =
  'The mayor said "no" on Monday. The council will vote on the 12 bridges in the old town next week. Work starts in May.';
const article = (id, more = {}, hours = 0) => ({
  ...{ id, kind: 'article', lang: 'en', title: 'Bridges go to a vote', text: TEXT, url: `https://${id}.example/1` },
  publishedAt: new Date(Date.UTC(2026, 2, 1) + hours * HOUR_MS).toISOString(),
  ...more,
});

test.each([
  ['the same text', {}, 3, true],
  [
    'other quotes, spacing and site name',
    { text: TEXT.replace('"no"', '“no”').replaceAll('. ', '.\n\n'), title: 'Bridges Go to a Vote | The Post' },
    0,
    true,
  ],
  ['the text cut short', { text: TEXT.slice(0, -20) }, 0, true],
  ['a corrected number', { text: TEXT.replace('12', '13') }, 0, false],
  ['a corrected short sentence', { text: TEXT.replace('May', 'June') }, 0, false],
  ['one more sentence', { text: `${TEXT} It will take a year.` }, 0, false],
  ['another headline', { title: 'The council is to decide' }, 0, false],
  ['another language', { lang: 'es' }, 0, false],
  ['a link of its own', { link: 'x' }, 0, false],
  ['a post', { kind: 'post' }, 0, false],
  ['a date that reaches other partners', {}, 30, false],
])('%s', (_, more, hours, isReprint) => {
  const screen = new Screen(defaultPairSettings);
  expect(screen.see(article('a')).reprint).toBeUndefined();
  expect(screen.see(article('b', more, hours)).reprint?.doc).toBe(isReprint ? 'a' : undefined);
});

test('its memory is bounded by time, and a restart at any point changes nothing', () => {
  const stream = fc.array(fc.tuple(fc.nat(30), fc.nat(3)), { minLength: 150, maxLength: 200 });
  fc.assert(
    fc.property(stream, fc.nat(150), (steps, cut) => {
      const documents = steps.map(([story], n) =>
        article(`s${n}`, { text: `Story ${story} is told.`, url: undefined }, 2 * n),
      );
      const journal = memoryJournal();
      const steady = new Screen(defaultPairSettings);
      let restarted = new Screen(defaultPairSettings, journal);
      for (const [n, document] of documents.entries()) {
        if (n === cut) (restarted = new Screen(defaultPairSettings, journal)).restore(journal.entries);
        expect(restarted.see(document).reprint).toEqual(steady.see(document).reprint);
      }
      expect(journal.entries.size).toBeLessThan(60);
    }),
    { seed: 1, numRuns: 8 },
  );
});

const [es, en, ...others] = [...generatedNews({ stories: 6 })];
const copyOf = (document, id, more = {}) => ({ ...document, id, ...more });

async function mined(documents, settings = {}) {
  const [pairs, tally] = [[], {}];
  const model = Model.empty({ source: 'es', target: 'en' });
  await mineDocuments(documents, {
    model,
    settings,
    count: countInto(tally),
    onPairs: (more) => void pairs.push(...more),
  });
  return { pairs, tally };
}

test('reprints add no work and change no pair, and an extended copy gives its new sentence', async () => {
  const alone = await mined([es, en, ...others]);
  const copies = await mined([es, copyOf(es, 'b'), en, copyOf(en, 'c'), copyOf(en, 'd'), ...others]);
  expect(copies.pairs).toEqual(alone.pairs);
  expect(copies.tally).toEqual({ ...alone.tally, documents: 15, 'dropped.pair.reprint': 3 });

  const more = {
    es: 'El museo nacional de Kotabul recibe 977 documentos históricos.',
    en: 'The national museum of Kotabul receives 977 historical documents.',
  };
  const longer = [es, en].map((one) => copyOf(one, `more-${one.lang}`, { text: `${one.text} ${more[one.lang]}` }));
  expect((await mined([es, en, ...longer])).pairs.map(({ target }) => target.text)).toContain(more.en);
});

test('without dedup, every copy is mined', async () => {
  const { pairs } = await mined([es, en, copyOf(en, 'c')], { clean: { dedup: false } });
  expect(new Set(pairs.map(({ target }) => target.doc))).toEqual(new Set([en.id, 'c']));
});

test('retracting a reprint names the copy that was mined, and retracting that one keeps the text out for good', async () => {
  const { ingest, run, call, folder } = await commandsFor(temporaryFolder());
  const exported = async (name) =>
    /holds (\d+) pairs/.exec((await call('export', '--out', `${folder}/${name}`, '--until-idle')).stderr)[1];
  await ingest([es, en, copyOf(en, 'copy')]);
  await run();
  expect((await call('retract', 'copy')).stderr).toContain(`copy: no pairs, but its text was mined from ${en.id};`);
  expect(await exported('a')).toBe('4');
  await call('retract', en.id);
  await ingest([copyOf(en, 'later')]);
  await run();
  expect(await exported('b')).toBe('0');
});

test("a story that other outlets reprint is an agency's, so its translation makes no suspect", () => {
  const whole = (n) =>
    [0, 1, 2, 3].map((at) => {
      const side = (doc, minutes) => ({
        doc,
        text: 'x'.repeat(50),
        start: 51 * at,
        end: 51 * at + 50,
        publishedAt: new Date(minutes * 60_000).toISOString(),
      });
      return {
        kind: 'sentence',
        origin: 'article',
        score: 0.9,
        source: side(`https://outlet${n}${n}.example/a`, 0),
        target: side(`https://follower.example/${n}`, 20),
      };
    });
  const reprint = (n) => ({ doc: `https://follower.example/${n}`, copy: 'https://subscriber.example/b' });
  const suspectsAfter = (steps) => {
    const journal = memoryJournal();
    let spotter;
    for (const step of steps) {
      (spotter = new RepublisherSpotter({}, { journal })).restore(journal.entries);
      if (Array.isArray(step)) spotter.mark(step);
      else spotter.noteReprint(step);
    }
    return spotter.suspects.map(({ host }) => host);
  };
  expect(suspectsAfter([whole(1), whole(2)])).toEqual(['follower.example']);
  expect(suspectsAfter([reprint(1), whole(1), whole(2)])).toEqual([]);
  expect(suspectsAfter([whole(1), whole(2), reprint(1), reprint(2)])).toEqual([]);
});
