import { beforeAll, describe, expect, test } from 'vitest';
import { isCutShort } from '../../src/extract/agreement/substance.js';
import { Unmined } from '../../src/extract/fragments/fragment.js';
import { coreOptions } from '../../src/extract/classifier/cores.js';
import { edgeQuality, PHRASE_BOUNDARY } from '../../src/extract/classifier/edges.js';
import { evidenceOf } from '../../src/extract/classifier/evidence.js';
import { classify, ScoredSentences } from '../../src/extract/classifier/classify.js';
import { compareGaps } from '../../src/extract/classifier/gaps.js';
import { linkRegion } from '../../src/extract/classifier/links.js';
import { seamsIn } from '../../src/extract/classifier/seams.js';
import { Bitext, bitextOf } from '../../src/extract/bitext.js';
import { withMonolingualParts } from '../../src/learn/monolingual.js';
import { textOf } from '../../src/model/compare/analyze.js';
import { Model } from '../../src/model/model.js';
import { presets } from '../../src/pipeline/presets.js';
import { withDefaults } from '../../src/pipeline/settings.js';
import { article, linked } from '../support/toy-language.js';
import { AROUND, mined, wordListModel } from './support.js';

let model;
beforeAll(async () => void (model = await wordListModel()));

const ES = 'La fuerte lluvia inundó ayer las calles en el barrio viejo de la ciudad';
const EN = 'The heavy rain flooded the streets in the old district of the city yesterday';
const WHOLE = [['sentence', `${ES}.`, `${EN}.`]];

function link(texts, using = model) {
  const bitext = bitextOf(using, texts);
  const spans = bitext.texts.map(({ tokens }) => ({ start: 0, end: tokens.length }));
  return linkRegion(bitext, new Unmined(bitext).words, spans);
}

describe('a pair in which one side says more', () => {
  const longer = `${EN}, according to a report published by the police during the meeting with Ravelli.`;

  test('is kept whole only if both sides say it all', () => {
    const { all, pairs } = mined(model, [`${ES}.`, `${EN}.`]);
    expect(pairs).toEqual(WHOLE);
    expect(all).toHaveLength(AROUND.length + 1);
  });

  test('gives its core as a fragment', () => {
    expect(mined(model, [`${ES}.`, longer]).pairs).toEqual([['fragment', ES, EN]]);
  });

  test('gives the quotation alone where the attributions differ', () => {
    const texts = [`${ES}, dijo el alcalde Quiroga.`, `${EN}, added a police spokesman, Whitby.`];
    expect(mined(model, texts).pairs).toEqual([['fragment', ES, EN]]);
  });

  test('gives no fragment that opens a bracket and leaves it open', () => {
    const tails = [', dijo el alcalde Quiroga', ', added a police spokesman, Whitby'];
    const texts = [ES.replace('en el', '(en el'), EN.replace('in the', '(in the')];
    const { pairs } = mined(
      model,
      texts.map((text, side) => `${text}${tails[side]}).`),
    );
    expect(pairs.flat().filter((text) => text.includes('(') !== text.includes(')'))).toEqual([]);
    expect(
      mined(
        model,
        texts.map((text, side) => `${text})${tails[side]}.`),
      ).pairs,
    ).toHaveLength(1);
  });

  test('has a core on either side of a clause that is added in the middle', () => {
    const [es, en] = AROUND[0].map((text) => text.slice(0, -1).toLowerCase());
    const linked = link([`${ES}, y ${es}.`, `${longer.slice(0, -1)}, and ${en}.`]);
    const cores = coreOptions(linked, linked.region).map(([, span]) => textOf(linked.bitext.texts[1], span));
    expect(cores).toContain(EN);
    expect(cores.filter((core) => core.endsWith('budget for the schools') && !core.includes('Ravelli'))).not.toEqual(
      [],
    );
  });

  test('gives nothing if only sentences are wanted, and goes out whole with no judgement', () => {
    const texts = [`${ES}.`, `${EN}, added the police spokesman.`];
    expect(mined(model, texts, { settings: { extract: ['sentences'] } }).pairs).toEqual([]);
    expect(mined(model, texts, { settings: { judge: false, threshold: 0.5 } }).pairs).toEqual([['sentence', ...texts]]);
  });

  test('an unrelated sentence gains nothing by standing between two matches', () => {
    const texts = [
      `La oposición apoya el nuevo plan del gobierno. ${ES}.`,
      `Each family saves money during the summer. ${EN}.`,
    ];
    expect(mined(model, texts).pairs).toEqual(WHOLE);
  });
});

describe('the evidence', () => {
  test('is the sum of its features by their weights', () => {
    const weights = { bias: 2, loneNames: -1.5, commasApart: -0.25, loneNumbers: -1, merged: -10 };
    const linked = link(
      ['El alcalde visitó el museo.', 'The mayor visited the museum with Whitby, in 1987.'],
      model.with({ data: { 'weights.pair': weights } }),
    );
    expect(classify(linked, linked.region).logit).toBeCloseTo(2 - 1.5 * 1 - 0.25 * 1 - 1 * 1 - 10 * 0);
  });

  test('uses a word once, so what is said twice leaves a hole', () => {
    const { tokens } = link([
      'La tormenta cortó la carretera.',
      'The storm cut the road and the trains and then the road.',
    ]);
    expect(tokens[1].filter(({ partner }) => partner === tokens[0][4])).toHaveLength(1);
  });

  test('tells an added clause from a free translation of the same length', () => {
    const addition = (texts) => evidenceOf(link(texts), link(texts).region).addition;
    const tail = ' whenever somebody shouted loudly';
    expect(addition([`${ES}.`, `${EN}${tail}.`])).toBeGreaterThan(
      addition([`${ES} cuando alguien gritaba mucho.`, `${EN}${tail}.`]) + 1,
    );
  });

  test('tells unknown words that face each other from those that one side adds', () => {
    const gaps = (es, en) => {
      const linked = link([`El ministro visitó ${es}.`, `The minister visited ${en}.`]);
      return compareGaps(linked, linked.region);
    };
    const facing = gaps('calladamente hospital museo puente', 'quietly hospital museum bridge');
    expect(facing.facing).toBeGreaterThan(0.5);
    expect(facing.oneSided).toBeLessThan(0.1);
    // As many words are unlinked, but in different places.
    const apart = gaps('calladamente hospital museo puente', 'hospital museum quietly bridge');
    expect(apart.facing).toBeLessThan(0.1);
    expect(apart.oneSided).toBeGreaterThan(0.5);
    // A word that moves with its neighbour still faces its translation.
    expect(gaps('museo puente hospital ruinoso', 'crumbling hospital museum bridge').oneSided).toBeLessThan(0.1);
  });

  test('notes a speaker who follows the quotation on one side only', () => {
    const apart = (texts) => evidenceOf(link(texts), link(texts).region).attributionApart;
    expect(apart([`«${ES}».`, `“${EN},” she said.`])).toBe(1);
    expect(apart([`«${ES}», dijo.`, `“${EN},” she said.`])).toBe(0);
    expect(apart([`${ES}.`, `${EN}.`])).toBe(0);
  });

  test('counts an unlinked word against a pair if another sentence has its partner', () => {
    const displaced = (next) => {
      const bitext = new Bitext(model, linked([`${ES}.`, next], [`${EN} during the storm.`]));
      const spans = [0, 1].map((side) => bitext.tokensOf(side, { start: 0, end: 1 }));
      return evidenceOf(linkRegion(bitext, new Unmined(bitext).words, spans), spans).displaced;
    };
    expect(displaced('La tormenta cortó la carretera.')).toBeGreaterThan(displaced('El museo cierra.') + 0.5);
  });

  test('links a number in words to the same in digits', () => {
    const linked = link(['El incendio destruyó doce casas.', 'The fire destroyed 12 houses.']);
    expect(evidenceOf(linked, linked.region).loneNumbers).toBe(0);
  });
});

test.each([
  ['after an article', 3, 1, undefined],
  ['inside a name', 6, 1, undefined],
  ['inside a name', 7, -1, undefined],
  ['inside a hyphenated word', 9, 1, undefined],
  ['at a comma', 7, 1, 1],
])('the edge of a fragment %s', (_, token, edge, quality) => {
  const linked = link(['Nada.', 'The mayor visited the museum with Edith Whitby, well-known in town.']);
  expect(edgeQuality(linked, 1, token, edge)).toBe(quality);
});

describe('debris', () => {
  test.each([
    ['a dateline', `MADRID, 28 dic (EFE).- ${ES}.`, `${EN}.`],
    ['a dateline on both sides', `Lima (AP) — ${ES}.`, `Lima (AP) — ${EN}.`],
    ['a heading', `Temas destacados ${ES}.`, `${EN}.`],
    ['a banner', `${ES}.`, `ADVERTISEMENT ${EN}.`],
    ['a bullet', `• ${ES}.`, `- ${EN}.`],
  ])('%s is cut off its sentence', (_, ...texts) => {
    expect(mined(model, texts).pairs).toEqual(WHOLE);
  });

  test("a site's name is cut off a title, even where both have it", () => {
    const more = [`${ES} | Faro Diario`, `${EN} - Faro Diario`].map((title) => ({
      title,
      url: 'https://www.farodiario.example/a',
    }));
    expect(mined(model, ['', ''], { more }).pairs).toEqual([['sentence', ES, EN]]);
  });

  test('a headline that the text repeats is parted from the first sentence', () => {
    const more = [ES, EN].map((title, side) => ({ title, text: `${title} ${AROUND[0][side]}` }));
    expect(mined(model, ['', ''], { more }).all.map(({ target }) => target.text)).toEqual([EN, AROUND[0][1]]);
  });

  test('a name with an article in it is not taken for a new sentence', () => {
    const texts = [
      'El alcalde visitó ayer La Paz con los vecinos del barrio.',
      'The mayor visited La Paz yesterday with the neighbours of the district.',
    ];
    expect(mined(model, texts).pairs).toEqual([['sentence', ...texts]]);
  });

  test('a title before a name does not begin a sentence, though the seed has it as often as an article', () => {
    const withTitle = model.with({ data: { 'stopWords.1': ['the', 'in', 'of', 'dr'] } });
    const seams = (text) => {
      const { words, region } = link(['Nada.', text], withTitle);
      return [...seamsIn(words[1], region[1], []).values()];
    };
    expect(seams('Yesterday health minister Dr Rahman visited the hospital.')).toEqual([]);
    expect(seams('Yesterday health minister The mayor visited the hospital.')).toEqual(['capital']);
  });

  test('a word that is cut off ends no fragment', () => {
    const { pairs } = mined(model, [`${ES}, según un informe de la policía.`, `${EN.slice(0, -3)}…`]);
    expect(pairs.filter(([, , target]) => target.endsWith('yester'))).toEqual([]);
    const linked = link([ES, `${EN.slice(0, -3)}…`]);
    const spans = linked.words.map(({ text }, side) => ({ start: 0, end: text.tokens.length - side }));
    expect(isCutShort(linked, spans)).toBe(true);
  });

  test.each([
    ['cut-short', `${ES} y…`, `${EN} and…`],
    ['cut-short', `${ES} […]`, `${EN} […]`],
    ['label', 'Por Edith Whitby, 28 de diciembre de 2023', 'By Edith Whitby, 28 December 2023'],
  ])('%s text is no sentence: %s', (reason, ...texts) => {
    const { pairs, tally } = mined(model, texts);
    expect(pairs.filter(([kind]) => kind === 'sentence')).toEqual([]);
    expect(tally[`dropped.extract.${reason}`]).toBe(1);
  });
});

describe('a candidate that the search is sure of', () => {
  function scoreOf(using, [source, target]) {
    const bitext = new Bitext(using, linked([source], [target]));
    const [rows, columns] = [0, 1].map((side) => bitext.tokensOf(side, { start: 0, end: 1 }));
    const candidate = { kind: 'sentence', method: 'auto', score: 0.99, source: rows, target: columns };
    return new ScoredSentences(new Unmined(bitext), [candidate], () => {}).all[0].score;
  }

  test.each([
    ['es', 'Badu dolo gumo lorzo mana nurbo dalu.'],
    ['ru', 'Баду доло гумо лорзо мана нурбо далу.'],
    ['ta', 'மரம் வீடு கடல் மலை பூனை நாய் கல்வி.'],
  ])('is not kept where the lexicon sees nothing: %s', (source, text) => {
    const empty = Model.empty({ source, target: 'en' });
    expect(scoreOf(empty, [text, 'Feshi hipe jevy pitty seve twiff heps.'])).toBeLessThan(0.6);
  });

  test('is kept where the lexicon bears it out', () => {
    expect(scoreOf(model, [`${ES}.`, `${EN}.`])).toBeGreaterThan(0.9);
  });
});

describe('with a language model, a fragment', () => {
  const sentences = ['The mayor of the town saw the bridge.', 'In the spring they closed the bridge, and they left.'];
  const text = 'They said in the spring the mayor of the town saw the bridge in the rain.';
  const quality = (token, edge) => {
    const documents = Array.from({ length: 6000 }, (_, n) => article(`${n}`, 'en', [`${sentences[n % 2]} Year ${n}.`]));
    const varied = documents.map((one, n) => ({ ...one, text: one.text.replace(/the bridge/, `the bridge w${n}x`) }));
    return edgeQuality(link(['Nada.', text], withMonolingualParts(model, varied)), 1, token, edge);
  };

  test.each([
    ['does not begin after its article', 6, -1],
    ['does not begin on "of"', 7, -1],
    ['does not end before "of"', 6, 1],
  ])('%s', (_, token, edge) => expect(quality(token, edge)).toBeUndefined());

  test('may begin where sentences do', () => expect(quality(5, -1)).toBeGreaterThanOrEqual(PHRASE_BOUNDARY));
});

test("the papers' presets keep their own threshold, and use neither the judgement nor the memory of sites", () => {
  for (const preset of Object.values(presets)) {
    const { extract, pair } = withDefaults(preset);
    expect([extract.judge, extract.threshold, pair.siteMemory]).toEqual([false, 0.5, 0]);
  }
});
