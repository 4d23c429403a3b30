import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Model } from '../../src/model/model.js';
import { KeyIndex } from '../../src/pair/key-index.js';
import { Pairer } from '../../src/pair/pairer.js';
import { PostWindow } from '../../src/pair/posts/post-window.js';
import { defaultPairSettings, type PairSettings } from '../../src/pair/settings.js';
import { ANY_LANGUAGE } from '../../src/records/deletion.js';
import type { Document } from '../../src/records/document.js';
import { noJournal } from '../../src/records/journal.js';
import type { DocumentPair } from '../../src/records/pairs.js';
import { countInto, noCount, type Tally } from '../../src/records/tally.js';

const model = Model.empty({ source: 'es', target: 'en' });
const names = (pairs: DocumentPair[]): string[] => pairs.map(({ source, target }) => `${source.id} ${target.id}`);
const pairerWith = (settings: Partial<PairSettings> = {}) => new Pairer(model, { ...defaultPairSettings, ...settings });

function run(
  documents: Document[],
  settings?: Partial<PairSettings>,
): { atOnce: DocumentPair[]; later: DocumentPair[] } {
  const pairer = pairerWith(settings);
  return { atOnce: documents.flatMap((document) => pairer.add(document)), later: pairer.flush() };
}

/** With no lexicon, what two texts share is their numbers and names. */
const facts = (topic: number, count = 6): string =>
  Array.from({ length: count }, (_, i) => 1000 + 37 * topic + i).join(', ');
const post = (id: string, hours: number, text: string, more: Partial<Document> = {}): Document => ({
  id,
  kind: 'post',
  lang: id.slice(0, 2),
  publishedAt: new Date(Date.UTC(2026, 2, 2) + hours * 3_600_000).toISOString(),
  author: 'town_hall',
  text,
  ...more,
});
const page = (lang: string, url: string, text = url, meta?: Record<string, string>): Document => ({
  id: url,
  url: `https://${url}`,
  kind: 'page',
  lang,
  text,
  meta,
});

describe('posts', () => {
  it('pair as soon as the second arrives, and take one partner', () => {
    const { atOnce, later } = run([
      post('es1', 0, facts(1)),
      post('es2', 1, facts(2)),
      post('en1', 2, facts(1)),
      post('en3', 3, facts(1)),
    ]);
    expect([names(atOnce), later]).toEqual([['es1 en1'], []]);
  });

  it('pair only inside their short window', () => {
    const posts = [post('es1', 0, facts(1)), post('en1', 13, facts(1))];
    expect(run(posts)).toEqual({ atOnce: [], later: [] });
    expect(names(run(posts, { postWindowMs: 86_400_000 }).atOnce)).toEqual(['es1 en1']);
  });

  it('pair from two timelines, one after the other and each newest first', () => {
    const timeline = (lang: string) => Array.from({ length: 60 }, (_, i) => post(`${lang}${i}`, -100 * i, facts(i)));
    expect(names(run([...timeline('en'), ...timeline('es')]).atOnce)).toEqual(
      Array.from({ length: 60 }, (_, i) => `es${i} en${i}`),
    );
  });

  it('leave once the other language has passed them, a wild date too', () => {
    const tally: Tally = {};
    const pairer = new Pairer(model, { ...defaultPairSettings, maxDocuments: 40 }, { count: countInto(tally) });
    const posts = Array.from({ length: 200 }, (_, i) =>
      post(`${i % 2 ? 'en' : 'es'}${i}`, i === 30 ? 1e6 : 5 * i, facts(i >> 1)),
    );
    expect([posts.flatMap((each) => pairer.add(each)).length, pairer.size, tally['evicted-early']]).toEqual([
      99,
      80,
      undefined,
    ]);
  });

  describe('that come after their partners have left the window', () => {
    const timeline = (from: number, langs: string[]): Document[] =>
      Array.from({ length: 60 }, (_, i) =>
        langs.map((lang) => post(`${lang}${from + i}`, 5 * (from + i), facts(from + i))),
      ).flat();
    const start = (): Pairer => {
      const pairer = pairerWith({ maxDocuments: 70 });
      for (const each of [...timeline(0, ['es']), ...timeline(100, ['es', 'en']), ...timeline(160, ['es', 'en'])])
        pairer.add(each);
      return pairer;
    };
    const late = (pairer: Pairer): string[] =>
      names([...timeline(0, ['en']).flatMap((each) => pairer.add(each)), ...pairer.flush(), ...pairer.flush()]);

    it('are paired at the next flush, once', () => {
      expect(late(start())).toEqual(Array.from({ length: 60 }, (_, i) => `es${i} en${i}`));
    });

    it.each([
      ['in a file', undefined, ['es5 en5'], undefined],
      ['on a log', 0, [], 1],
    ])('are swept %s, unless a few would hold a stream up', (_, arrivedMs, expected, dropped) => {
      const tally: Tally = {};
      const pairer = new Pairer(model, { ...defaultPairSettings, maxDocuments: 150 }, { count: countInto(tally) });
      const busy = Array.from({ length: 140 }, (_, i) => post(`es${i}`, i / 10, facts(i)));
      const later = [200, 260, 320].flatMap((from) => timeline(from, ['es', 'en']));
      for (const each of [...busy, ...later, post('en5', 1, facts(5))]) pairer.add(each, arrivedMs);
      expect([names(pairer.flush()), tally['dropped.pair.late']]).toEqual([expected, dropped]);
    });

    it('do not find one that was deleted meanwhile', () => {
      const pairer = start();
      pairer.add({ id: 'es7', kind: 'post', lang: ANY_LANGUAGE, text: '', meta: { deleted: 'post' } });
      expect(late(pairer)).toEqual(late(start()).filter((name) => name !== 'es7 en7'));
    });
  });

  it('wait for a better partner when told to settle', () => {
    const posts = [post('es1', 0, facts(1)), post('en1', 1, facts(1, 5)), post('en2', 2, facts(1))];
    expect(names(run(posts).atOnce)).toEqual(['es1 en1']);
    expect(names(run(posts, { settleMs: 4 * 3_600_000 }).later)).toEqual(['es1 en2']);
  });

  it('are not kept from their translation by a guess made at a flush', () => {
    const pairer = pairerWith();
    const weak = [post('es1', 0, facts(1)), post('en1', 1, `${facts(1, 2)}, ${facts(9)}`)].flatMap((each) =>
      pairer.add(each),
    );
    expect([weak, names(pairer.flush()), names(pairer.add(post('en2', 2, facts(1))))]).toEqual([
      [],
      ['es1 en1'],
      ['es1 en2'],
    ]);
  });

  it('prefer a declared twin, and report what they share', () => {
    const text = `${facts(1)} @town #books`;
    const posts = [
      post('en1', 0, text, { author: 'someone_else' }),
      post('en2', 0, `${text}https://town.example/en/a`, { author: 'Town_EN' }),
      post('es1', 1, `${text} https://town.example/es/a`, { author: 'town_es' }),
    ];
    expect(run(posts, { twins: [['@town_en', 'town_es']] }).atOnce).toMatchObject([
      { target: { id: 'en2' }, signals: { sameAuthor: 1, sharedUrl: 1, sharedHashtag: 1, sharedMention: 1 } },
    ]);
    expect(run(posts).atOnce[0].signals.sameAuthor).toBe(0);
  });

  it('in two languages pair with themselves', () => {
    const half = (lang: string, span: string) =>
      post('both', 0, 'Buenos días / Good morning', { lang, meta: { span } });
    expect(names(run([half('es', '0 11'), half('en', '14 26')]).atOnce)).toEqual(['both both']);
  });

  it('meet a bounded number of candidates under a viral hashtag, the right one first', () => {
    const window = new PostWindow({
      model,
      settings: defaultPairSettings,
      journal: noJournal,
      count: noCount,
      stores: () => true,
    });
    const add = (...given: Parameters<typeof window.receive>) => {
      const held = window.receive(...given);
      return (window.enter(held), held);
    };
    for (let i = 0; i < 3000; i++) add(post(`en${i}`, i / 1000, `#viral ${facts(i)} today`, { author: `user${i}` }), 1);
    const candidates = window.candidates(add(post('es', 3, `#viral ${facts(7)} hoy`), 0));
    expect(candidates.length).toBeLessThan(40);
    expect(candidates[0].held.document.id).toBe('en7');
  });
});

describe('pages', () => {
  it('pair by address, in either order', () => {
    const pages = [
      page('es', 'x.example/es/a'),
      page('en', 'x.example/b'),
      page('en', 'x.example/a'),
      page('es', 'es.x.example/b'),
    ];
    expect(run(pages).atOnce.map(({ source, target, via }) => [source.id, target.id, via])).toEqual([
      ['x.example/es/a', 'x.example/a', 'url'],
      ['es.x.example/b', 'x.example/b', 'url'],
    ]);
  });

  it('pair by hreflang, whichever names the other', () => {
    const pages = [
      page('es', 'uno.example/libros', 'a', { alternates: 'fr https://x.example/\nen http://one.example/books/' }),
      page('en', 'one.example/books'),
    ];
    for (const order of [pages, pages.toReversed()]) expect(run(order).atOnce).toMatchObject([{ via: 'hreflang' }]);
  });

  it('pair by content inside a site where addresses say nothing', () => {
    const pages = [1, 2, 3].flatMap((n) => [
      page('es', `x.example/p${n}`, facts(n)),
      page('en', `www.x.example/q${n}`, facts(n)),
    ]);
    const { atOnce, later } = run([
      page('en', 'other.example/q', facts(4)),
      page('es', 'x.example/p4', facts(4)),
      ...pages,
    ]);
    expect([atOnce, names(later)]).toEqual([[], [1, 2, 3].map((n) => `x.example/p${n} www.x.example/q${n}`)]);
  });

  it('are compared by content before they have to leave', () => {
    const pages = [1, 2, 3, 4, 5, 6].flatMap((n) => [
      page('es', `x.example/p${n}`, facts(n)),
      page('en', `x.example/q${n}`, facts(n)),
    ]);
    const pairer = pairerWith({ maxDocuments: 3 });
    expect([...pages.flatMap((each) => pairer.add(each)), ...pairer.flush()]).toHaveLength(6);
    expect(pairer.size).toBe(6);
  });
});

describe('post and page pairing', () => {
  const small = fc.nat(7);
  const step = fc
    .tuple(fc.constantFrom('es', 'en'), fc.nat(30), small, small, fc.nat(9))
    .map(([lang, id, topic, size, choice]) => {
      const text = `${facts(topic, size + 1)} ${facts(id + 9, 3)} #tag${size}`;
      if (choice === 0) return 'flush' as const;
      return choice < 4
        ? () => page(lang, `x${topic % 2}.example/${size < 4 ? lang : `p${lang}`}/${id % 9}`, text)
        : (at: number) => post(`${lang}${id}`, at - size, text);
    });
  const steps = fc.array(step, { minLength: 60, maxLength: 120 });
  const apply = (pairer: Pairer, action: typeof step extends fc.Arbitrary<infer T> ? T : never, at: number) =>
    action === 'flush' ? pairer.flush() : pairer.add(action(at));

  it('go on after a restore exactly as if they had never stopped', () => {
    let found = 0;
    const property = fc.property(steps, fc.constantFrom(0, 7_200_000), (actions, settleMs) => {
      const settings = {
        ...defaultPairSettings,
        settleMs,
        maxDocuments: 6,
        maxArchived: 32,
        graceMs: 0,
        postWindowMs: 3 * 3_600_000,
      };
      const saved = new Map<string, string>();
      const journal = {
        put: (key: string, value: unknown) => saved.set(key, JSON.stringify(value)),
        delete: (key: string) => saved.delete(key),
      };
      const steady = new Pairer(model, settings);
      let restarted = new Pairer(model, settings, { journal });
      actions.forEach((action, at) => {
        if (at % 7 === 0) {
          restarted = new Pairer(model, settings, { journal });
          restarted.restore([...saved].reverse().map(([key, value]) => [key, JSON.parse(value)]));
        }
        const pairs = apply(steady, action, at);
        found += pairs.length;
        expect(apply(restarted, action, at)).toEqual(pairs);
      });
      expect(saved.size).toBeLessThanOrEqual(3 * (steady.size + settings.maxArchived / 4) + 4);
    });
    fc.assert(property, { seed: 3, numRuns: 25 });
    expect(found).toBeGreaterThan(200);
  });

  it('give the same pairs from three shards as from one', () => {
    const property = fc.property(steps, (actions) => {
      const [whole, shards] = [
        pairerWith(),
        [0, 1, 2].map((index) => new Pairer(model, defaultPairSettings, { shard: { index, count: 3 } })),
      ];
      actions.forEach((action, at) =>
        expect(names(shards.flatMap((shard) => apply(shard, action, at))).sort()).toEqual(
          names(apply(whole, action, at)).sort(),
        ),
      );
    });
    fc.assert(property, { seed: 4, numRuns: 5 });
  });

  it('find the newest items under a key after others have left', () => {
    const index = new KeyIndex<number>();
    for (let item = 0; item < 10; item++) index.add(item, ['all', `own${item}`]);
    for (const item of [9, 7, 0, 1, 2, 3]) index.delete(item);
    expect([index.newest('all', 3), index.count('all'), index.count('own9')]).toEqual([[8, 6, 5], 4, 0]);
  });
});
