import { beforeAll, expect, test } from 'vitest';
import { Unmined } from '../../src/extract/fragments/fragment.js';
import { linkRegion } from '../../src/extract/classifier/links.js';
import { contradictionIn } from '../../src/extract/agreement/contradiction.js';
import { bitextOf } from '../../src/extract/bitext.js';
import { withMonolingualParts } from '../../src/learn/monolingual.js';
import { Model } from '../../src/model/model.js';
import { Random } from '../../src/model/arrays/random.js';
import { mined, wordListModel } from './support.js';

const models = {};
beforeAll(async () => {
  models.es = await wordListModel();
  // Neither has a list of negators here, and Basque has none of numbers: the lexicon finds them.
  models.ro = await wordListModel(
    'opoziția=opposition nu=not susține=supports susține=support noul=new plan=plan',
    'ro',
  );
  models.eu = await wordListModel('suteak=fire bost=five etxe=houses suntsitu=destroyed', 'eu');
});

function contradictionOf(model, texts) {
  const bitext = bitextOf(model, texts);
  const spans = bitext.texts.map(({ tokens }) => ({ start: 0, end: tokens.length }));
  return contradictionIn(linkRegion(bitext, new Unmined(bitext).words, spans), spans);
}

test.each([
  ['currency', 'es', 'Cada familia ahorra 900 € al año.', 'Each family saves $900 a year.'],
  ['currency', 'es', 'Cada familia ahorra 900 libras al año.', 'Each family saves 900 euros a year.'],
  ['currency', 'fr', "Le projet coûte 4 millions d'euros.", 'The project costs $4 million.'],
  ['currency', 'de', 'Jede Familie spart 900 EUR.', 'Each family saves 900 USD.'],
  ['currency', 'zh', '每个家庭每年节省900欧元。', 'Each family saves $900 a year.'],
  [undefined, 'es', 'Cada familia ahorra 900 pesos al año.', 'Each family saves $900 a year.'],
  [undefined, 'es', 'Cada familia ahorra 900 € al año.', 'Each family saves 900 euros ($980) a year.'],
  ['magnitude', 'es', 'La empresa ganó 5 millones.', 'The company earned 5 billion.'],
  ['magnitude', 'de', 'Die Firma verdiente 3 Billionen.', 'The company earned 3 billion.'],
  ['magnitude', 'de', 'Die Firma verdiente 3 Mio. Euro.', 'The company earned €3bn.'],
  ['magnitude', 'ru', 'Речь идёт о 7 миллионах.', 'It is about 7 billion.'],
  ['magnitude', 'zh', '收入达到70亿元。', 'Revenue reached 70 billion yuan.'],
  ['magnitude', 'ja', '30万人が参加した。', '30,000 people took part.'],
  [undefined, 'zh', '收入达到70亿元。', 'Revenue reached 7 billion yuan.'],
  [undefined, 'es', 'La empresa ganó 5.000 millones.', 'The company earned 5 billion.'],
  [undefined, 'es', 'La empresa ganó 5 mil millones.', 'The company earned 5 billion.'],
  [undefined, 'fr', 'La société a gagné 2.500 M€.', 'The company earned €2.5 billion.'],
  ['number', 'es', 'El incendio destruyó cinco casas.', 'The fire destroyed 12 houses.'],
  ['number', 'es', 'El incendio destruyó tres casas.', 'The fire destroyed eight houses.'],
  ['number', 'eu', 'Suteak bost etxe suntsitu.', 'The fire destroyed 12 houses.'],
  [undefined, 'eu', 'Suteak bost etxe suntsitu.', 'The fire destroyed 5 houses.'],
  [undefined, 'es', 'El incendio destruyó 25 casas.', 'The fire destroyed twenty-five houses.'],
  [undefined, 'es', 'La reunión dura quince días.', 'The meeting lasts two weeks.'],
  ['country', 'es', 'El dinero viene de Austria.', 'The money comes from Australia.'],
  ['country', 'es', 'El dinero viene de Corea del Norte.', 'The money comes from South Korea.'],
  ['country', 'ru', 'Деньги пришли из Франции.', 'The money came from Japan.'],
  ['country', 'zh', '这笔钱来自法国。', 'The money comes from Japan.'],
  [undefined, 'ru', 'Деньги пришли из Франции и Японии.', 'The money came from Japan and France.'],
  ['weekday', 'es', 'La reunión será el lunes.', 'The meeting will be on Friday.'],
  ['negation', 'es', 'La oposición no apoya el nuevo plan.', 'The opposition supports the new plan.'],
  ['negation', 'es', 'La oposición apoya el nuevo plan.', "The opposition doesn't support the new plan."],
  ['negation', 'ro', 'Opoziția nu susține noul plan.', 'The opposition supports the new plan.'],
  ['negation', 'ro', 'Opoziția susține noul plan.', 'The opposition does not support the new plan.'],
  [undefined, 'ro', 'Opoziția nu susține noul plan.', 'The opposition does not support the new plan.'],
  [undefined, 'es', 'La oposición no apoya el nuevo plan.', 'The opposition rejects the new plan.'],
  [undefined, 'es', 'La oposición apoya el plan no violento.', 'The opposition supports the nonviolent plan.'],
])('%s, in %s: %s | %s', (expected, lang, ...texts) => {
  expect(contradictionOf(models[lang] ?? Model.empty({ source: lang, target: 'en' }), texts)).toBe(expected);
});

test("a model's own names of countries are used, and one that stores none asks Intl", () => {
  const texts = ['El dinero viene de Austria.', 'The money comes from Australia.'];
  const { intlWords } = models.es.parts.data;
  const withWords = (words) => models.es.with({ data: { intlWords: words } });
  expect(intlWords.es.names).toContainEqual({ kind: 'country', value: 'AT', forms: ['austria'] });
  expect(contradictionOf(withWords(undefined), texts)).toBe('country');
  expect(contradictionOf(withWords({ ...intlWords, es: { ...intlWords.es, names: [] } }), texts)).toBeUndefined();
});

test('a negator that opens an idiom negates nothing', () => {
  const texts = ['La oposición no obstante apoya el nuevo plan.', 'The opposition however supports the new plan.'];
  expect(contradictionOf(models.es, texts)).toBe('negation');
  const random = new Random(1);
  const words = () =>
    Array.from({ length: 6 }, () => [...String(random.below(3000))].map((d) => 'bcdfaeiouh'[d]).join(''));
  const sentences = Array.from({ length: 9000 }, (_, n) => `${n % 20 ? '' : 'Pero no obstante '}${words().join(' ')}.`);
  const parts = withMonolingualParts(Model.empty(models.es.languages), [
    { id: 'a', lang: 'es', text: sentences.join(' ') },
  ]).parts;
  expect(contradictionOf(models.es.with({ arrays: parts.arrays }), texts)).toBeUndefined();
});

test('a contradiction is dropped and counted, however sure its neighbours are', () => {
  const { pairs, tally } = mined(models.es, [
    'El dinero viene de un banco en Francia.',
    'The money comes from a bank in Japan.',
  ]);
  expect(pairs.flat().join()).not.toContain('Japan');
  expect(tally['dropped.extract.other-country']).toBe(1);
});
