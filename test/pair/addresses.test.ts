import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Model } from '../../src/model/model.js';
import { Pairer, type PairerOptions } from '../../src/pair/pairer.js';
import { defaultPairSettings, type PairSettings } from '../../src/pair/settings.js';
import type { Document } from '../../src/records/document.js';
import type { DocumentPair } from '../../src/records/pairs.js';

const model = Model.empty({ source: 'es', target: 'en' });
const DAY_MS = 86_400_000;

/** Names and numbers, which need no lexicon. */
const facts = (topic: number): string => Array.from({ length: 12 }, (_, n) => String(1000 * (topic + 1) + n)).join(' ');

function article(lang: string, address: string, day: number | undefined, topic: number, alternates?: string): Document {
  const publishedAt = day === undefined ? undefined : new Date(Date.UTC(2026, 0, 1) + day * DAY_MS).toISOString();
  const meta = alternates ? { alternates: alternates.replaceAll(' ', ' https://') } : undefined;
  return { id: address, url: `https://${address}`, kind: 'article', lang, publishedAt, text: facts(topic), meta };
}

/** Months of other news, which move the window on. */
const meanwhile = Array.from({ length: 40 }, (_, n) =>
  article(n % 2 ? 'en' : 'es', `other${n}.example/a`, 2 * n, 50 + n),
);
const namesOf = (pairs: DocumentPair[]): string[] =>
  pairs.map(({ source, target, via }) => `${source.id} ${target.id} ${via}`);

const pairerWith = (settings: Partial<PairSettings> = {}, options?: PairerOptions): Pairer =>
  new Pairer(model, { ...defaultPairSettings, minArticles: 0, ...settings }, options);

function run(documents: Document[], settings?: Partial<PairSettings>, pairer = pairerWith(settings)): string[] {
  return namesOf([...documents.flatMap((document) => pairer.add(document)), ...pairer.flush()]);
}

function journalled(): { options: PairerOptions; entries(): [string, unknown][] } {
  const saved = new Map<string, string>();
  const put = (key: string, value: unknown): void => void saved.set(key, JSON.stringify(value));
  return {
    options: { journal: { put, delete: (key) => void saved.delete(key) } },
    entries: () => [...saved].reverse().map(([key, value]) => [key, JSON.parse(value)]),
  };
}

describe('an article', () => {
  it.each([
    ['x.example/es/a', 'x.example/en/a', undefined, 'url'],
    ['es.x.example/a', 'www.x.example/a', undefined, 'url'],
    ['uno.example/libros', 'one.example/books', 'en one.example/books', 'hreflang'],
  ])('at %s pairs with %s months later, whichever came first', (spanish, english, alternates, via) => {
    const make = [
      (day: number) => article('es', spanish, day, 1, alternates),
      (day: number) => article('en', english, day, 2),
    ];
    for (const [first, second] of [make, make.toReversed()])
      expect(run([first(0), ...meanwhile, second(90)])).toEqual([`${spanish} ${english} ${via}`]);
  });

  it.each([
    ['at once', 0, 0],
    ['once it has settled', 0, DAY_MS],
    ['at the end, having no date', undefined, 0],
  ])('is paired once with its translation, and by content with another site: %s', (_, day, settleMs) => {
    const [spanish, english] = [article('es', 'x.example/es/a', day, 1), article('en', 'x.example/en/a', day, 1)];
    expect(run([spanish, english, english, article('en', 'y.example/b', day, 1)], { settleMs })).toEqual([
      'x.example/es/a x.example/en/a url',
      'x.example/es/a y.example/b content',
    ]);
  });

  it('pairs with a translation that was taken for a page', () => {
    const page: Document = { ...article('en', 'x.example/en/a', undefined, 2), kind: 'page' };
    const both = [article('es', 'x.example/es/a', 0, 1), page];
    for (const order of [both, both.toReversed()])
      expect(run([...order, ...order])).toEqual(['x.example/es/a x.example/en/a url']);
  });

  it("is named by hreflang without the query of its feed's link", () => {
    const alternates = 'es x.example/libros\nen x.example/books';
    const both = [
      article('es', 'x.example/libros?via=rss', 0, 1, alternates),
      article('en', 'x.example/books?via=rss', 30, 2, alternates),
    ];
    expect(run(both)).toEqual(['x.example/libros?via=rss x.example/books?via=rss hreflang']);
  });

  it('does not pair by its id, by one and the same address, or with a front page', () => {
    const unnamed = ['es', 'en'].map((lang, n) => ({ ...article(lang, `${lang}/1`, 0, n), url: undefined }));
    unnamed.push(
      ...unnamed.map((each, n) => ({ ...each, id: `https://x.example/${each.lang}/feed#1`, text: facts(6 + n) })),
    );
    const same = ['es', 'en'].map((lang, n) => article(lang, 'x.example/latest', 0, 2 + n));
    const front = [article('en', 'y.example/en/', 0, 4), article('es', 'y.example/es/a', 0, 5, 'en y.example/en/')];
    expect(run([...unnamed, ...same, ...front])).toEqual([]);
  });

  it('that many others name is the partner of only a few', () => {
    const many = Array.from({ length: 20 }, (_, n) => article('es', `x.example/es/${n}`, 0, n, 'en x.example/world'));
    const section = article('en', 'x.example/world', 0, 30);
    expect([run([section, ...many]).length, run([...many, section]).length]).toEqual([defaultPairSettings.partners, 0]);
  });

  it('that awaits a translation outlasts those that do not, in a state of bounded size', () => {
    const { options, entries } = journalled();
    const stream = [article('es', 'x.example/es/a', 0, 1), ...meanwhile, article('en', 'x.example/en/a', 90, 2)];
    expect(run(stream, {}, pairerWith({ maxDocuments: 4 }, options))).toHaveLength(1);
    expect(entries().filter(([key]) => key.startsWith('article/kept/'))).toHaveLength(1 + 4);
  });

  it.each([1000, 0])('is in the changelog once, and found after a restore, with an archive of %i', (maxArchived) => {
    const [{ options, entries }, settings] = [journalled(), { maxArchived }];
    const first = article('es', 'x.example/es/a', 0, 1);
    run([first, ...meanwhile], {}, pairerWith(settings, options));
    const holders = entries().filter(([, value]) => (value as { document?: Document }).document?.id === first.id);
    expect(holders.map(([key]) => key.split('/')[1])).toEqual([maxArchived ? 'document' : 'kept']);
    const restored = pairerWith(settings);
    restored.restore(entries());
    expect(restored.add(article('en', 'x.example/en/a', 90, 2))).toMatchObject([{ source: { text: first.text } }]);
  });
});

describe('a stream of articles and pages', () => {
  const step = fc.tuple(fc.constantFrom('es', 'en'), fc.nat(12), fc.nat(3), fc.nat(5));
  const streams = fc.array(step, { minLength: 60, maxLength: 100 }).map((steps) =>
    steps.map(([lang, story, edition, form], day): Document => {
      const other = lang === 'es' ? 'en' : 'es';
      const address = form < 3 ? `x.example/${lang}/${story}` : `${lang}${story}.example/a`;
      const made = article(
        lang,
        address,
        day,
        4 * story + edition,
        form === 3 ? `${other} ${other}${story}.example/a` : undefined,
      );
      return { ...made, kind: story % 4 === 0 && lang === 'en' ? 'page' : 'article' };
    }),
  );

  it('goes on after a restore exactly as if it had never stopped', () => {
    let found = 0;
    const property = fc.property(streams, fc.constantFrom(0, DAY_MS), (documents, settleMs) => {
      const [settings, { options, entries }] = [{ settleMs, maxDocuments: 8, graceMs: 0 }, journalled()];
      const steady = pairerWith(settings);
      let restarted = pairerWith(settings, options);
      for (const [at, document] of documents.entries()) {
        if (at % 5 === 0) (restarted = pairerWith(settings, options)).restore(entries());
        const pairs = steady.add(document);
        found += pairs.filter(({ via }) => via !== 'content').length;
        expect(restarted.add(document)).toEqual(pairs);
      }
    });
    fc.assert(property, { seed: 5, numRuns: 20 });
    expect(found).toBeGreaterThan(200);
  });

  it('gives each pair once from three shards', () => {
    const documents = Array.from({ length: 30 }, (_, n) =>
      ['es', 'en'].map((lang, side) => article(lang, `x.example/${lang}/${n}`, n + side * (n % 2) * 9, n)),
    ).flat();
    const shards = [0, 1, 2].flatMap((index) => run(documents, {}, pairerWith({}, { shard: { index, count: 3 } })));
    expect(shards.sort()).toEqual(
      Array.from({ length: 30 }, (_, n) => `x.example/es/${n} x.example/en/${n} url`).sort(),
    );
  });
});
