import { describe, expect, test } from 'vitest';
import { exclusionsOf } from '../../src/clean/exclusions.js';
import { Quotations } from '../../src/clean/quotations.js';
import { selector } from '../../src/clean/selection.js';
import { Verdicts } from '../../src/clean/verdicts.js';
import { passagesAmong } from '../../src/extract/passages.js';
import { mineDocuments, type MinedPair, type MiningOptions, Model } from '../../src/index.js';
import { Codec } from '../../src/log/avro/codec.js';
import { noJournal } from '../../src/records/journal.js';
import type { Verdict } from '../../src/records/labels.js';
import { GAP, sentencesIn } from '../../src/text/passage.js';
import { tokenize } from '../../src/text/tokenize.js';
import { pairOf } from '../sinks/sample-pair.js';
import { generatedNews } from '../support/generated-news.js';

const news = [...generatedNews({ stories: 6, sentences: 5 })];
const [es, en] = news.slice(0, 2).map(({ text }) => text.split(/(?<=\.) /));
const textOf = ([a, b, c, ...rest]: string[], between = ''): string => `${a} ${b}\n\n${between}${c} ${rest.join(' ')}`;

/** The pairs of the first story, told in these words. */
async function mined(texts: string[], settings: MiningOptions['settings'] = {}): Promise<MinedPair[]> {
  const found: MinedPair[] = [];
  await mineDocuments(
    news.map((document, at) => ({ ...document, text: texts[at] ?? document.text })),
    {
      model: Model.empty({ source: 'es', target: 'en' }),
      settings: { extract: { extract: ['sentences', 'passages'] }, ...settings },
      onPairs: (pairs) => void found.push(...pairs),
    },
  );
  return found.filter(({ source }) => source.doc === news[0].id);
}

const sourcesOf = (pairs: MinedPair[]): string[] => pairs.map(({ source }) => source.text);

test('a passage keeps its breaks and links, and stands in place of its sentences', async () => {
  const texts = [textOf(es), textOf(en)];
  const [passage, ...rest] = await mined(texts);
  expect(rest).toEqual([]);
  expect(passage).toMatchObject({ kind: 'passage', source: { text: texts[0], start: 0 }, target: { text: texts[1] } });
  const sentences = await mined(texts, { extract: { extract: ['sentences'] } });
  expect(sentencesIn(passage)).toEqual(sentences);
  expect(passage.score).toBeCloseTo(
    sentences.reduce((all, { score }) => all * score, 1),
    3,
  );
  const codec = new Codec('mined-pair');
  expect(await codec.decode(await codec.encode(passage))).toEqual(passage);
});

test('a heading and a bullet stay inside, and the word links count them', async () => {
  const texts = [textOf(es, 'Valdemora\n\n• '), textOf(en, 'Valdemora\n\n• ')];
  const [passage] = await mined(texts);
  expect(passage.source.text).toBe(texts[0]);
  expect(sourcesOf(sentencesIn(passage))).toContain('Valdemora');
  const [from, to] = [passage.source, passage.target].map(({ text }) => tokenize(text).length - 1);
  expect(passage.alignment.split(' ')).toContain(`${from}-${to}`);
});

test.each(['Nadie quiso hablar con los periodistas aquella tarde de lluvia.', 'Qué pena.'])(
  'it ends at a sentence that one side lacks: %s',
  async (lone) => {
    const pairs = await mined([textOf(es, `${lone}\n\n`), textOf(en)]);
    expect(pairs.filter(({ kind }) => kind === 'passage')).toHaveLength(2);
    expect(sourcesOf(pairs).join()).not.toContain(lone);
  },
);

test('a sentence that both sites repeat stays inside', async () => {
  const stock = {
    es: 'La redacción de Valdemora Digital, con 25 periodistas, confirma esta información.',
    en: 'The newsroom of Valdemora Digital, with 25 journalists, confirms this information.',
  };
  const documents = news.map((document, n) => ({
    ...document,
    url: `https://${document.lang}.example/${n}`,
    text: textOf(document.text.split(/(?<=\.) /), `${stock[document.lang as 'es']}\n\n`),
  }));
  const found: MinedPair[] = [];
  await mineDocuments(documents, {
    model: Model.empty({ source: 'es', target: 'en' }),
    settings: { extract: { extract: ['passages'] } },
    onPairs: (pairs) => void found.push(...pairs),
  });
  expect(sourcesOf(found)).toContain(documents.at(-2)!.text);
});

test('it ends at a sentence of a test set', async () => {
  const exclusions = Float64Array.from(exclusionsOf(en[2])).sort();
  const pairs = await mined([textOf(es), textOf(en)], { clean: { exclusions } });
  expect(sourcesOf(pairs)).toEqual([`${es[0]} ${es[1]}`, `${es[3]} ${es[4]}`]);
});

/** Sentences `s0.`, `s1.` and so on, with a space between each two. */
function runOf(scores: number[], threshold = 0.75): number[] {
  const at = (text: string, start: number, rest: Partial<MinedPair>): MinedPair => {
    const pair = pairOf(text, text, rest);
    for (const side of [pair.source, pair.target]) Object.assign(side, { start, end: start + text.length });
    return pair;
  };
  const sentences = scores.map((score, n) => at('a b c d e.', 11 * n, { score }));
  const gaps = scores.map((_, n) => at(' ', 11 * n + 10, { kind: 'passage', method: GAP, score: 1 }));
  return passagesAmong(sentences, gaps, threshold).map((passage) => passage.sentences!.length);
}

test('a run is cut until each part is likely as a whole, and at an outlier', () => {
  expect(runOf([0.9, 0.9])).toEqual([2]);
  expect(runOf([0.9, 0.9, 0.85, 0.95])).toEqual([2, 2]);
  expect(runOf([0.999, 0.999, 0.9, 0.999, 0.999, 0.999])).toEqual([2, 3]);
  expect(runOf([0.99, 0.99, 0.93])).toEqual([2]);
  expect(runOf(Array<number>(450).fill(1))).toEqual([200, 200, 50]);
});

describe('later selection', async () => {
  const withAddress = (sentences: string[]): string =>
    textOf(sentences.with(1, sentences[1].replace(/\.$/, ' (ana@example.org).')));
  const [passage] = await mined([withAddress(es), withAddress(en)], { clean: { mask: [] } });
  const sentences = sentencesIn(passage);
  const judging = (pair: MinedPair, verdict: Verdict, correction?: { target: string }) =>
    selector(
      { mask: [], dropPartial: true },
      { verdicts: new Verdicts([{ version: 1, type: 'judgement', verdict, pair, correction }]) },
    );

  test('masks it just as it masks its sentences', () => {
    const select = selector({ mask: ['email'] });
    const masked = select(passage) as MinedPair;
    expect(masked.source.text).toContain('[EMAIL]');
    expect(sourcesOf(sentencesIn(masked))).toEqual(sourcesOf(sentences.map(select) as MinedPair[]));
  });

  test('leaves it out for a verdict on one sentence, and its sentences for a verdict on it', () => {
    expect(judging(sentences[3], 'wrong')(passage)).toBe('judged-wrong');
    expect(judging(sentences[3], 'partial', { target: 'Better.' })(passage)).toBe('replaced');
    expect(judging(sentences[3], 'parallel')(passage)).toEqual(passage);
    expect(judging(passage, 'wrong')(sentences[0])).toBe('judged-wrong');
    const asInShard = { ...passage, sentences: JSON.stringify(passage.sentences) as never };
    expect(judging(asInShard, 'wrong')(sentences[0])).toBe('judged-wrong');
    expect(judging({ ...passage, sentences: [null as never] }, 'wrong')(passage)).toBe('judged-wrong');
  });

  test('leaves it out if one sentence lies inside a test sentence', () => {
    const short = { ...passage, sentences: [{ ...passage.sentences![0], target: { start: 0, end: 30 } }] };
    const exclusions = Float64Array.from(exclusionsOf(`So ${passage.target.text.slice(0, 30)} or not`)).sort();
    expect(selector({ mask: [], exclusions })(short)).toBe('excluded');
  });

  test('withdraws it for a change on either side of a mask', () => {
    const quotations = new Quotations(noJournal);
    const masked = selector({ mask: ['email'] })(passage) as MinedPair;
    quotations.note([[1, masked]]);
    expect(quotations.withdraw({ doc: passage.source.doc, text: passage.source.text })).toEqual([]);
    expect(quotations.withdraw({ doc: passage.source.doc, text: passage.source.text.slice(3) })).toHaveLength(1);
  });
});
