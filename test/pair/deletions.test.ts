import { describe, expect, it } from 'vitest';
import { Model } from '../../src/model/model.js';
import { Pairer } from '../../src/pair/pairer.js';
import { RecentIds } from '../../src/records/recent-ids.js';
import { defaultPairSettings } from '../../src/pair/settings.js';
import { deletionOf, preparedDeletion } from '../../src/records/deletion.js';
import type { Document } from '../../src/records/document.js';
import { generatedNews } from '../support/generated-news.js';

const posts: Document[] = [...generatedNews({ stories: 4, sentences: 1, gapMs: 1000 })].map((post, n) => ({
  ...post,
  ...{ id: `at://${post.lang}/${n >> 1}`, kind: 'post', author: 'town' },
}));
const [es, en] = posts;
const gone = (id: string): Document => preparedDeletion(deletionOf(id.endsWith('/') ? 'account' : 'post', id));

function journalOver(state: Map<string, unknown>) {
  return {
    put: (key: string, value: unknown) => state.set(key, structuredClone(value)),
    delete: (key: string) => state.delete(key),
  };
}

describe.each([false, true])('deletions, with a restart before each record: %s', (restarts) => {
  function pair(documents: Document[], settings = {}) {
    const [state, retracted, pairs] = [new Map<string, unknown>(), [] as string[], [] as string[]];
    const options = { journal: journalOver(state), retract: (id: string) => retracted.push(id) };
    const start = (): Pairer =>
      new Pairer(Model.empty({ source: 'es', target: 'en' }), { ...defaultPairSettings, ...settings }, options);
    let pairer = start();
    for (const document of [...documents, undefined]) {
      if (restarts) (pairer = start()).restore(new Map(state));
      for (const { source, target } of document ? pairer.add(document) : pairer.flush())
        pairs.push(`${source.id} ${target.id}`);
    }
    return { pairs, retracted, size: pairer.size };
  }

  it('take a post out of the window before its translation comes, and need no retraction', () => {
    expect(pair([es, en]).pairs).toHaveLength(1);
    expect(pair([es, gone(es.id), en])).toEqual({ pairs: [], retracted: [], size: 1 });
  });

  it('keep out a post that comes after its deletion, or waits under a link', () => {
    expect(pair([gone(es.id), es, en]).pairs).toEqual([]);
    expect(pair([gone('at://es/'), es, en]).pairs).toEqual([]);
    expect(pair([{ ...es, link: 'x' }, gone(es.id), { ...en, link: 'x' }]).pairs).toEqual([]);
  });

  it('retract a paired post once, even after it has left the window', () => {
    expect(pair([...posts, gone(en.id), gone(en.id), gone('at://en/9')], { maxDocuments: 1 }).retracted).toEqual([
      en.id,
    ]);
  });

  it("take all of an account's posts, and no other's", () => {
    const { pairs, retracted, size } = pair([...posts, gone('at://e/'), gone('at://es/')]);
    expect([retracted.sort(), size]).toEqual([pairs.map((ids) => ids.split(' ')[0]).sort(), 4]);
    expect(retracted.length).toBeGreaterThan(1);
  });

  it('free the partner of a post that is written again', () => {
    const linked = { author: 'town', text: 'Oslo Paris Berlin Lisboa Madrid Roma Dublin 2026 4411 #Europa' };
    const [first, partner] = [
      { ...es, ...linked },
      { ...en, ...linked },
    ];
    expect(pair([first, partner, gone(es.id), { ...first, id: 'again' }]).pairs).toEqual([
      `${es.id} ${en.id}`,
      `again ${en.id}`,
    ]);
  });
});

it('remembers only the latest ids, in the journal too', () => {
  const state = new Map<string, unknown>();
  const ids = new RecentIds('ids', 2, journalOver(state));
  for (const id of ['a', 'b', 'a', 'c']) ids.add(id);
  const restored = new RecentIds('ids', 2, journalOver(state));
  restored.restore([...state].reverse());
  restored.add('d');
  expect([[...ids.ids()], [...state.keys()]]).toEqual([
    ['a', 'c'],
    ['ids/c', 'ids/d'],
  ]);
});
