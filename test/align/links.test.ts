import { describe, expect, it } from 'vitest';
import { alignDocuments } from '../../src/extract/parallel/align-documents.js';
import { likelyPath } from '../../src/extract/parallel/likely-path.js';
import { beadAt } from '../../src/extract/sentences/bead.js';
import { Model } from '../../src/model/model.js';
import { Random } from '../../src/model/arrays/random.js';
import { languages, ToyLanguage } from '../support/toy-language.js';

const empty = Model.empty(languages);
const documentsOf = (sides, id = 'text') =>
  sides.map((lines, side) => ({
    id,
    kind: 'article',
    lang: ['es', 'en'][side],
    text: lines.join('\n'),
    presplit: true,
  }));
const linksOf = ({ pairs }) => pairs.map(({ source, target }) => `${source.sentences}|${target.sentences}`);
const align = (sides) => alignDocuments(empty, [documentsOf(sides)], { wordLinks: false })[0];

/** A text and its translation, built from links of the given shapes; 0 leaves a sentence untranslated. */
function translation(shapes, toy = new ToyLanguage(7)) {
  const [sides, links] = [[[], []], []];
  for (const shape of shapes) {
    const words = toy
      .pair(Math.max(...shape) * (5 + toy.random.below(14)))
      .map((text) => text.slice(0, -1).toLowerCase().split(' '));
    const numbers = shape.map((count, side) =>
      Array.from({ length: count }, (_, n) => {
        // The two sides of an m:n link are cut in different places.
        const cut = (at) => Math.round(words[side].length * (at / count) ** (side === 0 || shape[0] === 1 ? 1 : 2));
        return (
          sides[side].push(
            `${words[side]
              .slice(cut(n), cut(n + 1))
              .join(' ')
              .replace(/^./, (first) => first.toUpperCase())}.`,
          ) - 1
        );
      }),
    );
    if (!shape.includes(0)) links.push(numbers.join('|'));
  }
  return { sides, links };
}

const times = (count, shape) => Array.from({ length: count }, () => shape);
const shareFound = (links, result) => links.filter((link) => linksOf(result).includes(link)).length / links.length;

describe('two languages that share no letter, with no model', () => {
  it('finds merges, splits and omissions by the words that it learns', () => {
    const random = new Random(3);
    const odd = [
      [1, 2],
      [2, 1],
      [2, 2],
      [1, 3],
      [4, 1],
      [1, 0],
      [0, 1],
    ];
    const { sides, links } = translation(times(300).map(() => (random.chance(0.3) ? random.pick(odd) : [1, 1])));
    expect(shareFound(links, align(sides))).toBeGreaterThan(0.95);
  });

  it('passes over a missing chapter that is longer than its band is wide', () => {
    const { sides, links } = translation([...times(120, [1, 1]), ...times(200, [0, 1]), ...times(120, [1, 1])]);
    const result = align(sides);
    expect(shareFound(links, result)).toBeGreaterThan(0.97);
    expect(result.unaligned[1].length).toBeGreaterThan(195);
  });
});

it('keeps what a miner would drop as junk, and numbers lines with the empty ones', () => {
  const es = ['Capítulo 1', '', '* * *', 'Sí.', 'Sí.', 'www.example.com', 'Costó 12 euros en Valencia.'];
  const en = ['Chapter 1', '* * *', 'Yes.', 'Yes.', '', 'www.example.com', 'It cost 17 euros in Valencia.'];
  expect(linksOf(align([es, en]))).toEqual(['0|0', '2|1', '3|2', '4|3', '5|5', '6|6']);
});

it('links one sentence to one, however unlike they are', () => {
  expect(linksOf(align([['Hola.'], ['Good morning to you all.']]))).toEqual(['0|0']);
});

it('gives every sentence once, in order and within its own document, whatever the sizes', () => {
  const [random, toy] = [new Random(11), new ToyLanguage(5)];
  for (let trial = 0; trial < 25; trial++) {
    const documents = times(1 + random.below(4)).map((_, n) => {
      const pairs = toy.pairs(40);
      return documentsOf(
        [0, 1].map((side) => pairs.slice(0, random.pick([0, 1, 2, 5, 40])).map((pair) => pair[side])),
        `d${n}`,
      );
    });
    for (const [n, { pairs, unaligned }] of alignDocuments(empty, documents, { wordLinks: false }).entries()) {
      for (const [side, name] of ['source', 'target'].entries()) {
        const { text } = documents[n][side];
        const linked = pairs.map((pair) => pair[name]);
        expect(linked).toEqual(linked.toSorted((a, b) => a.start - b.start));
        const all = [...linked, ...unaligned[side]].sort((a, b) => a.start - b.start);
        expect(all.map((part) => part.text).join('\n')).toBe(text);
        expect(all.map(({ doc, start, end }) => [doc, text.slice(start, end)])).toEqual(
          all.map((part) => [`d${n}`, part.text]),
        );
      }
    }
  }
});

it('chooses the links with the most expected right ones, not the likeliest first', () => {
  const [whole, first, second] = [beadAt(0, 0, 2, 2), beadAt(0, 0), beadAt(1, 1)];
  const links = [
    { ...whole, score: 0.4 },
    { ...second, score: 0.35 },
    { ...first, score: 0.35 },
  ];
  expect(likelyPath(links)).toEqual([links[2], links[1]]);
});
