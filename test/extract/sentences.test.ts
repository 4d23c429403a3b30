import { beforeAll, expect, test } from 'vitest';
import { Bitext } from '../../src/extract/bitext.js';
import { extractPairs } from '../../src/extract/extract.js';
import { classifyTexts } from '../../src/extract/classify-texts.js';
import { bandAround, risingChain } from '../../src/extract/sentences/band.js';
import { beadAt } from '../../src/extract/sentences/bead.js';
import { filteredBeads } from '../../src/extract/sentences/munteanu/filter.js';
import { markupEvidence } from '../../src/extract/sentences/markup.js';
import { defaultExtractSettings, sentenceMethodNames } from '../../src/extract/settings.js';
import { presets } from '../../src/pipeline/presets.js';
import { countInto } from '../../src/records/tally.js';
import { linked, ToyLanguage, toyModel } from '../support/toy-language.js';

const toy = new ToyLanguage(3);
const side = (pairs, n) => pairs.map((pair) => pair[n]);
const join = (texts) => texts.join(' ').replace(/\. (.)/g, (_, first) => `, ${first.toLowerCase()}`);
const BY_LENGTH = ['gale-church', 'strand'];
let model;
beforeAll(async () => void (model = await toyModel()));

const mine = (pair, sentenceMethod = 'auto', count = undefined) =>
  extractPairs(model, pair, { ...defaultExtractSettings, extract: ['sentences'], sentenceMethod }, count);
const textsOf = (mined) => mined.map(({ source, target }) => [source.text, target.text]);

test.each(sentenceMethodNames)('%s aligns a translation', (method) => {
  const pairs = toy.pairs(12);
  const mined = mine(linked(side(pairs, 0), side(pairs, 1)), method);
  expect(textsOf(mined)).toEqual(pairs);
  expect(mined[0]).toMatchObject({ kind: 'sentence', method, model: model.id });
});

test.each(sentenceMethodNames.filter((method) => !BY_LENGTH.includes(method)))(
  '%s leaves out what one side lacks',
  (method) => {
    const pairs = toy.pairs(6);
    const [source, target] = [0, 1].map((n) => side(pairs, n).toSpliced(2 + 2 * n, 0, ...side(toy.pairs(3), n)));
    expect(textsOf(mine(linked(source, target), method))).toEqual(pairs);
    expect(mine(linked(side(toy.pairs(8), 0), side(toy.pairs(8), 1)), method)).toEqual([]);
  },
);

test.each(['auto', 'classifier', 'ranker', 'crf'])('%s follows a block that has moved', (method) => {
  const pairs = toy.pairs(9);
  expect(textsOf(mine(linked(side(pairs, 0), side([...pairs.slice(5), ...pairs.slice(0, 5)], 1)), method))).toEqual(
    pairs,
  );
});

test.each(['auto', 'monotonic'])('%s finds 1:2 and 3:1 links', (method) => {
  const [two, three, rest] = [toy.pairs(2), toy.pairs(3), toy.pairs(2)];
  const pairs = [
    rest[0],
    [join(side(two, 0)), side(two, 1).join(' ')],
    rest[1],
    [side(three, 0).join(' '), join(side(three, 1))],
  ];
  expect(textsOf(mine(linked(side(pairs, 0), side(pairs, 1)), method))).toEqual(pairs);
});

test('offsets count in the text or the title, and word links in the pair', () => {
  const [title, body] = [toy.pair(8), toy.pair(5)];
  const pair = linked(['\n ', body[0]], [body[1]], [{ title: title[0] }, { title: title[1] }]);
  const [first, second] = mine(pair);
  expect(first.source).toMatchObject({ field: 'title', start: 0, end: title[0].length });
  expect(second.source).toEqual({ doc: 's', lang: 'es', text: body[0], start: 3, end: 3 + body[0].length });
  expect(second.alignment).toBe('0-0 1-1 2-2 3-3 4-4 5-5');
});

test.each(sentenceMethodNames)('%s takes empty documents and endless sentences in its stride', (method) => {
  const endless = toy.pair(6000);
  expect(mine(linked([], ['Text.']), method)).toEqual([]);
  expect(mine(linked([endless[0]], [endless[1]]), method).length).toBe(BY_LENGTH.includes(method) ? 1 : 0);
});

test('the work on a long pair grows with its length, not its square', () => {
  const [short, long] = [250, 2000].map((size) => {
    const [pairs, tally] = [toy.pairs(size), {}];
    expect(mine(linked(side(pairs, 0), side(pairs, 1)), 'monotonic', countInto(tally)).length).toBeGreaterThan(
      0.98 * size,
    );
    return tally.candidates;
  });
  expect(long / short).toBeLessThan(12);
});

test('a band follows the longest rising chain and reaches both corners', () => {
  const chain = risingChain([beadAt(0, 0), beadAt(1, 5), beadAt(2, 1), beadAt(3, 2)]);
  expect(chain).toEqual([beadAt(0, 0), beadAt(2, 1), beadAt(3, 2)]);
  const { low, high } = bandAround([4, 6], chain, 0, 0);
  expect([[...low], [...high]]).toEqual([
    [0, 0, 1, 1, 2],
    [1, 1, 2, 3, 6],
  ]);
});

test("the papers' filters ask for half, two fifths and three tenths of the words", () => {
  const [shared, own, other] = [toy.pair(7), 'qqq '.repeat(13), 'xxx '.repeat(13)];
  const bitext = new Bitext(model, linked([own + shared[0].toLowerCase()], [other + shared[1].toLowerCase()]));
  expect(
    ['munteanu-2004', 'quirk-precise', 'quirk-recall'].map(
      (name) => filteredBeads(bitext, presets[name].extract.filter).length,
    ),
  ).toEqual([0, 0, 1]);
});

test('links count by their rarity, and a list item on one side only counts against', () => {
  const link = (start, target) => ({ type: 'link', start, end: start + 2, target });
  const marks = [
    [link(0, 'rare'), link(3, 'common'), link(7, 'common'), { type: 'list-item', start: 0, end: 6 }],
    [link(0, 'rare'), link(3, 'common')],
  ];
  const bitext = new Bitext(
    model,
    linked(
      ['Aa bb.', 'Bb cc.'],
      ['Dd ee.'],
      marks.map((each) => ({ marks: each })),
    ),
  );
  expect(markupEvidence(bitext, beadAt(0, 0))).toEqual({
    matchingLinks: Math.sqrt(1 + 1 / 2),
    sameCaption: 0,
    bothListItems: -1,
  });
});

test('score ranks a translation over a part of one over a stranger', () => {
  const [pair, other] = [toy.pair(16), toy.pair(16)];
  const scores = [pair[1], `${pair[1].slice(0, 56)}${other[1].slice(56).toLowerCase()}`, other[1], ''].map(
    (text) => classifyTexts(model, [pair[0], text]).score,
  );
  expect(scores).toEqual(scores.toSorted((a, b) => b - a));
  expect([scores[0] > 0.9, scores[2] < 0.1, scores[3]]).toEqual([true, true, 0]);
});
