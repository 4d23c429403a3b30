import { beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../../src/model/arrays/random.js';
import { Pairer } from '../../src/pair/pairer.js';
import { defaultPairSettings } from '../../src/pair/settings.js';
import { Spill } from '../../src/pair/spill.js';
import { TemporaryFile } from '../../src/pipeline/spill-file.js';
import { countInto } from '../../src/records/tally.js';
import { article, memoryJournal, ToyLanguage, toyModel } from '../support/toy-language.js';

const HOUR_MS = 3_600_000;
const at = (hours) => ({ publishedAt: new Date(Date.UTC(2026, 2, 1) + hours * HOUR_MS).toISOString() });
const toy = new ToyLanguage(2);
let model;
beforeAll(async () => void (model = await toyModel(300)));

function story(id, whenSource, whenTarget) {
  const pairs = toy.pairs(6);
  return [
    article(
      id,
      'es',
      pairs.map(([text]) => text),
      whenSource,
    ),
    article(
      id,
      'en',
      pairs.map(([, text]) => text),
      whenTarget,
    ),
  ];
}
const stream = (stories, hoursApart) =>
  Array.from({ length: stories }, (_, n) => story(`s${n}`, at(n * hoursApart), at(n * hoursApart + 1))).flat();
const trueOnes = (pairs) =>
  pairs.filter(({ source, target }) => source.id === target.id).map(({ source }) => source.id);

function run(documents, settings = {}, options = {}) {
  const tally = {};
  const pairer = new Pairer(
    model,
    { ...defaultPairSettings, minArticles: 0, ...settings },
    { count: countInto(tally), ...options },
  );
  const pairs = documents.flatMap((document) => pairer.add(document));
  return { pairer, pairs, tally, found: trueOnes(pairs) };
}

function runToEnd(...given) {
  const { pairer, pairs, tally } = run(...given);
  const all = [...pairs, ...pairer.flush()].map((pair) => ({ ...pair }));
  return { pairer, pairs: all, tally, found: trueOnes(all) };
}

const namesOf = (pairs) => pairs.map(({ source, target }) => `${source.id} ${target.id}`);

describe('by content', () => {
  test('a pair comes when its later half does, in either order, and only within the window', () => {
    const [near, far] = [story('near', at(0), at(100)), story('far', at(0), at(130))];
    expect(run([near[0], far[0], near[1], far[1]]).found).toEqual(['near']);
    expect(run([near[1], far[1], near[0], far[0]]).found).toEqual(['near']);
  });

  test('the window stays small however long the stream', () => {
    const { pairer, found } = run(stream(400, 6));
    expect(found).toHaveLength(400);
    expect(pairer.size).toBeLessThan(2 * (126 / 6 + 32));
  });

  test.each([['2099-01-01T00:00:00Z'], ['1970-01-01T00:00:00Z']])(
    'a document dated %s neither empties nor stalls it',
    (publishedAt) => {
      const documents = stream(200, 6);
      documents.splice(101, 0, ...story('wild', { publishedAt }, { publishedAt }));
      const { pairer, found } = runToEnd(documents);
      expect(found.filter((id) => id !== 'wild')).toHaveLength(200);
      expect(pairer.size).toBeLessThan(110);
    },
  );

  describe.each([
    ['one language after the other', (documents) => documents.toSorted((a, b) => a.lang.localeCompare(b.lang))],
    ['newest first', (documents) => documents.toReversed()],
    ['no order', (documents) => new Random(1).shuffle([...documents])],
    ['its older half last', (documents) => [...documents.slice(401), ...documents.slice(0, 401)]],
  ])('an archive that has %s', (_, reorder) => {
    let documents;
    beforeAll(() => void (documents = reorder(stream(400, 6))));

    test('loses nothing, gives no pair twice, and is not all held in the window', () => {
      const { pairer, pairs, found } = runToEnd(documents);
      expect([found.length, new Set(namesOf(pairs)).size]).toEqual([400, pairs.length]);
      expect(pairer.size).toBeLessThan(300);
      expect(pairer.flush()).toEqual([]);
    });

    test('gives the same from disk as from memory', () => {
      let files = 0;
      const spill = new Spill(10_000, () => (files++, new TemporaryFile()));
      expect(runToEnd(documents, {}, { spill }).pairs).toEqual(runToEnd(documents).pairs);
      expect(files).toBeGreaterThan(0);
    });

    test('loses nothing in shards either', () => {
      const shards = [0, 1, 2].map((index) => runToEnd(documents, {}, { shard: { index, count: 3 } }));
      expect(shards.flatMap(({ found }) => found).sort()).toEqual(runToEnd(documents).found.sort());
    });

    test('gives the same if it is flushed and restored on the way', () => {
      const [journal, steady] = [memoryJournal(), run([]).pairer];
      let restored;
      documents.forEach((document, n) => {
        if (n % 97 === 0) (restored = run([], {}, { journal }).pairer).restore([...journal.entries].reverse());
        const [expected, given] = [steady, restored].map((pairer) => [
          ...pairer.add(document, n * HOUR_MS),
          ...(n % 150 === 149 ? pairer.flush() : []),
        ]);
        expect(given).toEqual(expected);
      });
    });
  });

  test('an index that is merged to disk gives what one in memory gives, with edits and after a restore', () => {
    const documents = stream(300, 1);
    const edits = documents.filter((_, n) => n % 7 === 0).map((old) => ({ ...old, text: `${old.text} 1234.` }));
    const all = documents.flatMap((document, n) => (n % 7 === 6 ? [document, edits[(n - 6) / 7]] : document));
    let listsRead = 0;
    class Watched extends TemporaryFile {
      override read(at: number, length: number, into?: Uint8Array): Uint8Array {
        if (into) listsRead++;
        return super.read(at, length, into);
      }
    }
    const [journal, spill] = [memoryJournal(), new Spill(40_000, () => new Watched())];
    const before = run(all.slice(0, 400), {}, { journal, spill }).pairs;
    const { pairer } = run([], {}, { spill });
    pairer.restore(journal.entries);
    expect([...before, ...all.slice(400).flatMap((document) => pairer.add(document))]).toEqual(run(all).pairs);
    expect(listsRead).toBeGreaterThan(1000);
  });

  test('on a log, a late document finds what came within the last week, and the state is bounded', () => {
    const [kept, gone] = [story('kept', at(0), at(1)), story('gone', at(0), at(1))];
    const journal = memoryJournal();
    const { pairer, tally } = run([], {}, { journal });
    pairer.add(gone[0], 0);
    const [before, after] = [stream(200, 6).slice(100, 340), stream(200, 6).slice(340)];
    before.forEach((document, n) => pairer.add(document, n * HOUR_MS));
    for (const document of [kept[0], ...after, gone[1], kept[1]]) pairer.add(document, 240 * HOUR_MS);
    expect(pairer.needsFlush).toBe(false);
    pairer.add(story('next', at(1200), at(1200))[0], 242 * HOUR_MS);
    expect(pairer.needsFlush).toBe(true);
    expect(trueOnes(pairer.flush())).toEqual(['kept']);
    expect([pairer.needsFlush, tally['late-documents'] > 0]).toEqual([false, true]);
    expect([...journal.entries.keys()].filter((key) => key.includes('/document/')).length).toBeLessThan(168 + 70);
  });

  test('late documents that a full archive would lose ask for a flush first', () => {
    const { pairer, tally } = run([], { maxArchived: 300 });
    const documents = stream(200, 6).toSorted((a, b) => a.lang.localeCompare(b.lang));
    const pairs = documents.flatMap((document) => [
      ...pairer.add(document),
      ...(pairer.needsFlush ? pairer.flush() : []),
    ]);
    expect(trueOnes([...pairs, ...pairer.flush()])).toHaveLength(200);
    expect(tally['dropped.pair.late']).toBeUndefined();
  });

  test('a silent language does not make the other wait for ever', () => {
    const { pairer } = run(stream(300, 24).filter(({ lang }) => lang === 'es'));
    expect(pairer.size).toBeLessThan(36 + 32);
  });

  test('a late document, a repeat and a third language are counted', () => {
    const [early, late] = story('late', at(0), at(0));
    const documents = stream(100, 6);
    const { tally } = run([early, ...documents, late, documents.at(-1), { ...late, lang: 'fr' }], { maxArchived: 0 });
    expect(tally).toMatchObject({
      'dropped.pair.late': 1,
      'dropped.pair.repeated': 1,
      'dropped.pair.other-language': 1,
    });
  });

  test('an edited article replaces its earlier self', () => {
    const [[old, oldPartner], [edited]] = [story('a', at(0), at(1)), story('a', at(0), at(1))];
    const { pairer, pairs } = run([old, edited, oldPartner]);
    expect(pairer.size).toBe(2);
    expect(pairs.map(({ source }) => source.text)).not.toContain(old.text);
  });

  test('each entry of the changelog is deleted once', () => {
    const journal = memoryJournal();
    const strict = { ...journal, delete: (key: string) => expect([key, journal.delete(key)]).toEqual([key, true]) };
    const documents = stream(60, 12);
    const edits = [documents[0], documents[118]].map((old) => ({ ...old, text: 'Otro texto.' }));
    const { pairer } = run([...documents, ...edits], { maxArchived: 200 }, { journal: strict });
    pairer.flush();
    expect([...journal.entries.keys()].filter((key) => key.includes('/document/'))).toHaveLength(120);
  });

  test('with settle, a better partner that comes in time is the only one', () => {
    const [source, target] = story('a', at(1), at(2));
    const half = {
      ...target,
      id: 'half',
      ...at(0),
      text: `${target.text.slice(0, 200)} ${toy
        .pairs(4)
        .map(([, text]) => text)
        .join(' ')}`,
    };
    const partners = ({ pairer, pairs }) => [...pairs, ...pairer.flush()].map((pair) => pair.target.id);
    expect(partners(run([half, source, target]))).toEqual(['half', 'a']);
    expect(partners(run([half, source, target], { settleMs: 3 * HOUR_MS }))).toEqual(['a']);
  });

  test('undated documents share one window and wait for the end', () => {
    const { pairer, pairs } = run([0, 1, 2].flatMap((n) => story(`s${n}`)));
    expect(pairs).toEqual([]);
    expect(trueOnes(pairer.flush())).toEqual(['s0', 's1', 's2']);
  });

  test('shards together find all that one window finds, and nothing twice', () => {
    const documents = stream(40, 2);
    const shards = [0, 1, 2].map((index) => run(documents, {}, { shard: { index, count: 3 } }));
    const names = shards.flatMap(({ pairs }) => namesOf(pairs));
    expect(names).toEqual(expect.arrayContaining(namesOf(run(documents).pairs)));
    expect(new Set(names).size).toBe(names.length);
    expect(shards.reduce((sum, { pairer }) => sum + pairer.size, 0)).toBe(80);
  });
});

test('equal links pair outright, whatever the text and the dates', () => {
  const [source] = story('a', { ...at(-90_000), link: 'x' });
  const [, target] = story('b', {}, { ...at(700), link: 'x' });
  const { pairs } = run([source, ...stream(100, 6), target]);
  expect(pairs.at(-1)).toMatchObject({ via: 'link', score: 1, source: { id: 'a' }, target: { id: 'b' } });
});

test('documents that wait for their link are kept on disk', () => {
  const files: TemporaryFile[] = [];
  const spill = new Spill(0, () => files[files.push(new TemporaryFile()) - 1]);
  const [source, target] = story('a', { kind: 'page', link: 'x' }, { kind: 'page', link: 'x' });
  expect(run([source, target], {}, { spill }).pairs).toMatchObject([{ source, target, via: 'link' }]);
  expect(files[0].size).toBeGreaterThan(source.text.length);
});

test('a dump of linked documents is not held in memory', () => {
  const documents = Array.from({ length: 6000 }, (_, n) =>
    article(`d${n}`, n % 2 ? 'en' : 'es', ['Text.'], { link: `${n >> 1}` }),
  );
  const { pairer, pairs } = run(documents);
  expect([pairs.length, pairer.size]).toEqual([3000, 2 * 2000]);
});

test.each([0, 5 * HOUR_MS])(
  'restored from its journal at any point, it gives the same pairs (settle %i)',
  (settleMs) => {
    const random = new Random(5);
    const documents = stream(450, 3).map((document, n) => (n % 14 < 2 ? { ...document, link: document.id } : document));
    const settings = { settleMs, windowMs: 30 * HOUR_MS };
    const whole = run(documents, settings).pairs;
    const journal = memoryJournal();
    let pairer;
    const resumed = documents.flatMap((document) => {
      if (!pairer || random.chance(0.01)) {
        pairer = run([], settings, { journal }).pairer;
        pairer.restore(random.shuffle([...journal.entries]));
      }
      return pairer.add(document);
    });
    expect(resumed).toEqual(whole);
  },
);
