import { beforeAll, describe, expect, it } from 'vitest';
import { Bitext } from '../../src/extract/bitext.js';
import { extractPairs } from '../../src/extract/extract.js';
import { Unmined } from '../../src/extract/fragments/fragment.js';
import { withoutPartialSentences } from '../../src/extract/fragments/partial-sentences.js';
import { withPunctuation } from '../../src/extract/fragments/punctuation.js';
import { defaultExtractSettings, type ExtractSettings, fragmentMethodNames } from '../../src/extract/settings.js';
import { trainModel } from '../../src/learn/train.js';
import { textOf } from '../../src/model/compare/analyze.js';
import { Model } from '../../src/model/model.js';
import { Random } from '../../src/model/arrays/random.js';
import { CorpusBuilder, corpusOf } from '../../src/model/train/corpus.js';
import { presets } from '../../src/pipeline/presets.js';
import type { DocumentPair, MinedPair, TextPair } from '../../src/records/pairs.js';
import { around, clause, documentPair, languages, seedPairs } from './made-up-language.js';

let model: Model;
beforeAll(async () => {
  model = await trainModel(languages, corpusOf(seedPairs(2000)));
});

/** The methods as they propose. The made-up language has no phrases for the judgement to keep whole. */
const mine = (pair: DocumentPair, settings: Partial<ExtractSettings> = {}, using = model): MinedPair[] =>
  extractPairs(using, pair, { ...defaultExtractSettings, judge: false, threshold: 0.5, ...settings });
const textsOf = (pairs: MinedPair[]): TextPair[] => pairs.map(({ source, target }) => [source.text, target.text]);
const pairOf = (lines: TextPair[], more?: Partial<DocumentPair>): DocumentPair =>
  documentPair(
    lines.map(([source]) => source),
    lines.map(([, target]) => target).reverse(),
    more,
  );
const onlyFragments: Partial<ExtractSettings> = { extract: ['fragments'] };

function spliced(count: number, seed: number): { pieces: TextPair[]; pair: DocumentPair } {
  const random = new Random(seed);
  const pieces = Array.from({ length: count }, () => clause(9, random));
  return { pieces, pair: pairOf(pieces.map((piece) => around(piece, random))) };
}

describe.each(fragmentMethodNames)('%s', (fragmentMethod) => {
  it('finds spliced translations, with their places, links and scores', () => {
    const { pieces, pair } = spliced(6, 1);
    const found = mine(pair, { fragmentMethod }).filter(({ source }) => source.text.split(' ').length > 4);
    const middle = (text: string): string => text.split(' ').slice(2, -2).join(' ');
    expect(found).toHaveLength(pieces.length);
    found.forEach(({ kind, method, score, alignment, source, target }, n) => {
      expect([kind, method, score <= 1]).toEqual(['fragment', fragmentMethod, true]);
      expect(source.text).toContain(middle(pieces[n][0]));
      expect(target.text).toContain(middle(pieces[n][1]));
      expect(source.text.length).toBeLessThan(1.5 * pieces[n][0].length);
      expect(pair.target.text.slice(target.start, target.end)).toBe(target.text);
      const links = alignment.split(' ').map((link) => link.split('-').map(Number));
      expect(links.length).toBeGreaterThanOrEqual(5);
      expect(
        links.filter(([i, j]) => i >= source.text.split(' ').length || j >= target.text.split(' ').length),
      ).toEqual([]);
    });
  });

  it('takes nothing from a mined sentence, and uses no word twice', () => {
    const random = new Random(2);
    const [sentence, piece] = [clause(14, random), clause(9, random)];
    const lines: TextPair[] = [[`${sentence[0]}.`, `${sentence[1]}.`], around(piece, random)];
    const pair = documentPair(
      [...lines.map(([source]) => source), around(piece, random)[0], around(sentence, random)[0]],
      lines.map(([, target]) => target),
    );
    const found = mine(pair, { fragmentMethod }).filter(({ source }) => source.text.split(' ').length > 4);
    expect(found.map(({ kind }) => kind)).toEqual(['sentence', 'fragment']);
  });

  it('works with a dictionary alone', async () => {
    const { pieces, pair } = spliced(3, 3);
    const builder = new CorpusBuilder();
    for (const [source, target] of [...pieces, ...seedPairs(500)].map((texts) =>
      texts.map((text) => text.replace('.', '').split(' ')),
    )) {
      source.forEach((word, at) => builder.add([word, target[at]], true));
    }
    const found = mine(pair, { fragmentMethod }, await trainModel(languages, builder.finish()));
    for (const [source] of pieces)
      expect(found.map((each) => each.source.text).join('|')).toContain(source.split(' ').slice(2, -2).join(' '));
  });

  it('works from spelling with no model', () => {
    const pair = documentPair(
      [
        'Ayer supimos por fin que el director Ravelli presenta 48 conciertos, 12 recitales, aunque llueva mucho y haga frío.',
      ],
      ['Whatever anyone thought last week, the director Ravelli presents 48 concerts, 12 recitals while we are away.'],
    );
    const found = mine(pair, { fragmentMethod, ...onlyFragments }, Model.empty(languages));
    expect(found.map(({ source }) => source.text).join('|')).toMatch(
      /^(\S+ ){1,4}presenta 48 conciertos, 12 recitales$/,
    );
  });

  it('gives no fragment that is only names, numbers and stop words, or a copy', () => {
    const random = new Random(4);
    const names = 'Quirino Xochiquetzal Wynnewood, 1987, Zhukovsky Jyvaskyla 2044';
    const copy = 'unchanged wording quickly juxtaposed anywhere whichever way';
    const pair = pairOf([around([`${names} ba`, `${names} fa`], random), around([copy, copy], random)]);
    const found = mine(pair, { fragmentMethod, ...onlyFragments });
    expect(textsOf(found).filter(([source]) => `${names} ba ${copy}`.includes(source))).toEqual([]);
    if (fragmentMethod === 'best') expect(found).toEqual([]);
  });

  it('passes over a sentence too long to align', () => {
    const random = new Random(5);
    const long = Array.from({ length: 50 }, () => clause(10, random));
    const pair = documentPair([long.map(([source]) => source).join(' ')], [long.map(([, target]) => target).join(' ')]);
    expect(mine(pair, { fragmentMethod, ...onlyFragments })).toEqual([]);
  });
});

describe('best', () => {
  it('trims to the very words, and links them', () => {
    const { pieces, pair } = spliced(20, 6);
    const exact = mine(pair).filter(({ source, target }) =>
      pieces.some((piece) => piece[0] === source.text && piece[1] === target.text),
    );
    expect(exact.length).toBeGreaterThanOrEqual(17);
    expect(exact[0].alignment).toBe('0-0 1-1 2-2 3-3 4-4 5-5 6-6 7-7 8-8');
  });

  it('finds nothing in unrelated text', () => {
    const random = new Random(7);
    expect(mine(pairOf(Array.from({ length: 40 }, () => [clause(20, random)[0], clause(20, random)[1]])))).toEqual([]);
  });

  it('refuses a changed number', () => {
    const withNumbers = (source: number, target: number): string[] => {
      const random = new Random(8);
      const [head, tail] = [clause(6, random), clause(4, random)];
      const pair = pairOf([around([`${head[0]} ${source} ${tail[0]}`, `${head[1]} ${target} ${tail[1]}`], random)]);
      return mine(pair).map((found) => found.target.text);
    };
    expect(withNumbers(45, 45)).toEqual([expect.stringContaining(' 45 ')]);
    expect(withNumbers(45, 54).join()).not.toContain('54');
  });

  it('takes none from a guessed pair that no sentence confirms', () => {
    const { pair } = spliced(1, 9);
    const amid = (field: number): DocumentPair => ({
      ...pair,
      via: 'content',
      score: 0.3,
      signals: { sourceRival: field, targetRival: field, sourceField: field, targetField: field },
    });
    expect([amid(0), amid(0.2)].map((each) => mine(each).length)).toEqual([1, 0]);
    expect(
      mine({ ...pair, via: 'post' }, { sentenceMethod: 'classifier', threshold: 0.99, fragmentThreshold: 0 }),
    ).toEqual([]);
  });

  it('overrules a doubtful sentence pair that only shares a clause', () => {
    const random = new Random(12);
    const bitext = new Bitext(model, pairOf([around(clause(9, random), random)]));
    const whole = new Bitext(model, pairOf([clause(20, random)]));
    const kept = (each: Bitext, score: number): number => {
      const [source, target] = each.texts.map(({ tokens }) => ({ start: 0, end: tokens.length }));
      return withoutPartialSentences(each, [{ kind: 'sentence', method: 'auto', score, source, target }]).length;
    };
    expect([kept(bitext, 0.7), kept(bitext, 0.99), kept(whole, 0.7)]).toEqual([0, 1, 1]);
  });

  it('has weights fitted on the seed', () => {
    expect(Object.keys(model.parts.data)).toEqual(
      expect.arrayContaining(['weights.fragment', 'weights.fragmentStart', 'weights.fragmentEnd']),
    );
  });
});

it.each([
  ['so [it rose (by 45]%) , then', 'it rose (by 45%)'],
  ['so $[5 is "too much]" for', '$5 is "too much"'],
  ['so "[no" was the word], then', '"no" was the word'],
  ['so ([not at all] this) and', 'not at all'],
  ['so [that was all].', 'that was all.'],
])('completes the punctuation of %s', (marked, expected) => {
  const text = marked.replace(/[[\]]/g, '');
  const bitext = new Bitext(model, documentPair([text], [text]));
  const starts = [...bitext.texts[0].starts];
  const span = {
    start: starts.indexOf(marked.indexOf('[')),
    end: starts.findIndex((start) => start >= marked.indexOf(']') - 1),
  };
  expect(textOf(bitext.texts[0], withPunctuation(new Unmined(bitext), [span, span])[0])).toBe(expected);
});

it('lets a phrase fragment cross the end of a source sentence', () => {
  const random = new Random(10);
  const [head, tail] = [clause(5, random), clause(5, random)];
  const pair = documentPair(
    [`${clause(9, random)[0]} ${head[0]}.`, `${tail[0]} ${clause(9, random)[0]}.`],
    [around(['', `${head[1]} ${tail[1]}`], random)[1]],
  );
  expect(textsOf(mine(pair, { fragmentMethod: 'phrase', ...onlyFragments }))).toEqual([
    [`${head[0]}.\n${tail[0]}`, `${head[1]} ${tail[1]}`],
  ]);
});

it("gives the published methods only the sentence pairs that pass a preset's filter", () => {
  const { pair } = spliced(4, 11);
  const count = (filter: ExtractSettings['filter']): number =>
    mine(pair, { fragmentMethod: 'conditional', filter, ...onlyFragments }).length;
  const { filter } = presets['quirk-recall'].extract;
  expect([count(filter), count({ ...filter, minShare: 0.9 })]).toEqual([4, 0]);
});
