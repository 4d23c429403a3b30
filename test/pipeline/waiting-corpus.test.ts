import { expect, test } from 'vitest';
import { defaultCleanSettings } from '../../src/clean/settings.js';
import { Model } from '../../src/model/model.js';
import { mineDocuments } from '../../src/pipeline/mine-documents.js';
import { WaitingCorpus } from '../../src/pipeline/waiting-corpus.js';
import { replacing } from '../../src/records/replacement.js';
import { countInto } from '../../src/records/tally.js';
import { pairOf } from '../sinks/sample-pair.js';
import { generatedNews } from '../support/generated-news.js';

test('pairs that wait on disk come back as they were, and a later one still replaces them', () => {
  const tally = {};
  const waiting = new WaitingCorpus({ ...defaultCleanSettings, dedup: false }, countInto(tally));
  for (const round of [1, 2]) {
    const pairs = [...'abcde'].map((name) => pairOf(`${name}\u2028\r\n\ud800${round}`, name.repeat(11_000_000)));
    const better = replacing(pairOf('a', 'A'), pairs[0].id);
    waiting.add([...pairs, better].map((value) => ({ value, origin: {} })));
    const released = [];
    for (const part of waiting.release([])) released.push(...part);
    expect(released).toEqual([...pairs.slice(1), better]);
  }
  expect(tally).toEqual({ 'dropped.dedup.replaced': 2, kept: -2 });
});

test('an input that falls silent gets its pairs', async () => {
  let onPairs;
  const arrived = new Promise((resolve) => (onPairs = resolve));
  async function* untilAnswered() {
    yield* generatedNews({ stories: 2 });
    await arrived;
  }
  await mineDocuments(untilAnswered(), { model: Model.empty({ source: 'es', target: 'en' }), onPairs });
  expect(await arrived).not.toEqual([]);
});
