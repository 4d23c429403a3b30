import { describe, expect, it } from 'vitest';
import { KeyPairs } from '../../src/model/arrays/key-pairs.js';
import { estimateLlrLexicon, signedLlr } from '../../src/model/lexicon/llr-lexicon.js';
import { both } from '../../src/model/model.js';
import { NumberedTextBuilder } from '../../src/model/ngram/numbered-text.js';
import { extractPhrases } from '../../src/model/phrases/extract-phrases.js';
import { FisherTest } from '../../src/model/phrases/fisher.js';
import { MosesTableReader } from '../../src/model/phrases/moses-table.js';
import { phraseKey } from '../../src/model/phrases/phrase-table.js';
import { findStopWords } from '../../src/model/lexicon/stop-words.js';
import type { LinkedSample } from '../../src/model/train/linked-sample.js';
import { wordKey } from '../../src/text/stem.js';

/** Rows of source, target, `i-j` links and how often the pair occurs. */
function linked(rows: [string, string, string, number][]): LinkedSample {
  const builders = both(() => new NumberedTextBuilder());
  const [links, firsts] = [[] as number[], [0, 0]];
  for (const [source, target, pairs] of rows.flatMap((row) => new Array<typeof row>(row[3]).fill(row))) {
    links.push(...pairs.split(/[ -]/).map((place, at) => firsts[at % 2] + Number(place)));
    [source, target].forEach((text, side) => {
      builders[side].add(text);
      firsts[side] += text.split(' ').length + 1;
    });
  }
  return { texts: both((side) => builders[side].finish()), links: Int32Array.from(links) };
}

const has = (table: KeyPairs, source: string, target: string): boolean =>
  table.find(phraseKey(source.split(' ')), phraseKey(target.split(' '))) >= 0;

describe('the LLR lexicon', () => {
  it("is Dunning's G², signed", () => {
    expect(signedLlr(8, 10, 10, 20)).toBeCloseTo(2 * (2 * 8 * Math.log(8 / 5) + 2 * 2 * Math.log(2 / 5)));
    expect(signedLlr(2, 10, 10, 20)).toBeCloseTo(-signedLlr(8, 10, 10, 20));
  });

  it('normalises each sign for each word', () => {
    const { pairs, associations } = estimateLlrLexicon(
      linked([
        ['casa', 'house', '0-0', 12],
        ['casa', 'home', '0-0', 4],
        ['casa', 'the', '0-0', 1],
        ['la', 'the', '0-0', 30],
      ]),
    );
    const of = (side: number, source: string, target: string): number =>
      associations[side][pairs.find(wordKey(source), wordKey(target))];
    const [house, home] = [signedLlr(12, 17, 12, 47), signedLlr(4, 17, 4, 47)];
    expect(of(1, 'casa', 'house')).toBeCloseTo(house / (house + home));
    expect(of(0, 'casa', 'house')).toBe(1);
    expect(of(1, 'casa', 'the')).toBe(-1);
    expect(pairs.find(wordKey('la'), wordKey('house'))).toBe(-1);
  });
});

describe('the phrase table', () => {
  it("has Fisher's tail probability, and drops pairs seen once", () => {
    // The lady tasting tea: 3 or 4 right out of 4, among 8 cups.
    expect(Math.exp(-new FisherTest(8).significance(3, 4, 4))).toBeCloseTo((16 + 1) / 70);
    expect([new FisherTest(1000).passes(1, 1, 1), new FisherTest(1000).passes(2, 2, 2)]).toEqual([false, true]);
  });

  it('holds the significant phrases that no link leaves', () => {
    const rows: Parameters<typeof linked>[0] = [
      ['la casa verde', 'the green house', '0-0 1-2 2-1', 4],
      ['llueve', 'it rains', '0-1', 4],
      ['una vez', 'one time', '0-0 1-1', 1],
      ['y', 'and', '0-0', 40],
      ['y', 'house', '0-0', 2],
    ];
    const table = KeyPairs.from(extractPhrases(linked(rows)));
    const kept = [
      ['casa verde', 'green house'],
      ['la casa verde', 'the green house'],
      ['casa', 'house'],
      ['llueve', 'rains'],
      ['llueve', 'it rains'],
    ];
    const absent = [
      ['la casa', 'the green house'],
      ['la casa', 'the green'],
      ['una vez', 'one time'],
      ['y', 'house'],
    ];
    expect([...kept, ...absent].filter(([source, target]) => has(table, source, target))).toEqual(kept);
  });

  it("reads Moses's layouts and escapes", () => {
    const reader = new MosesTableReader();
    const lines = {
      'l&apos; eau ||| The water ||| 0.5 0.1 0.4 0.1 ||| 0-0 1-1 ||| 10 12 5': 'kept',
      'pomme ||| apple': 'kept',
      'chat ||| cat ||| (0) ||| (0) ||| 0.9 0.1 0.8 0.1 2.718': 'kept',
      'de ||| cat ||| 0.001 0.1 0.002 0.1 2.718': 'unlikely',
      'rare ||| odd ||| 1 1 1 1 ||| 0-0 ||| 1 1 1': 'unlikely',
      'a b c d e f g h ||| a ||| 1 1 1 1': 'too-long',
      'no separator': 'malformed',
      'a ||| b ||| high': 'malformed',
    };
    expect(Object.keys(lines).map((line) => reader.add(line))).toEqual(Object.values(lines));
    const table = reader.finish();
    expect([has(table, "l ' eau", 'the water'), has(table, 'chat', 'cat'), has(table, 'de', 'cat')]).toEqual([
      true,
      true,
      false,
    ]);
  });
});

it('takes stop words from frequency, and none from a tiny text', () => {
  const text = (lines: number) =>
    linked([
      ['el de el , gato', 'x', '0-0', 2],
      ['el de el ,', 'x', '0-0', lines],
    ]).texts[0];
  expect(findStopWords(text(1500))).toEqual(['el', 'de']);
  expect(findStopWords(text(30))).toBeUndefined();
});
