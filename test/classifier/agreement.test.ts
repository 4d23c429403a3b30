import { beforeAll, describe, expect, test } from 'vitest';
import { numbersDisagree } from '../../src/clean/rules/numbers.js';
import { Side } from '../../src/clean/side.js';
import { disagreementOf, faultOf } from '../../src/extract/agreement/faults.js';
import { linkRegion } from '../../src/extract/classifier/links.js';
import { Unmined } from '../../src/extract/fragments/fragment.js';
import { bitextOf } from '../../src/extract/bitext.js';
import { trainModel } from '../../src/learn/train.js';
import { Random } from '../../src/model/arrays/random.js';
import { Model } from '../../src/model/model.js';
import { CorpusBuilder } from '../../src/model/train/corpus.js';
import { mined, wordListModel } from './support.js';

function stretchesOf(model, texts) {
  const bitext = bitextOf(model, texts);
  const spans = bitext.texts.map(({ tokens }) => ({ start: 0, end: tokens.length }));
  return { linked: linkRegion(bitext, new Unmined(bitext).words, spans), spans };
}

const empty = (source, target = 'en') => Model.empty({ source, target });

/** A model of so many sentences of made-up words. Each has some of the grammar, and each other word stands ten times. */
function corpusModel(source, sentences, grammar, content) {
  const [common, rare] = [grammar, content].map((list) => list.split(/\s+/).map((entry) => entry.split('=')));
  const [builder, random] = [new CorpusBuilder(), new Random(1)];
  const madeUp = (digits) => ['bcdfaeiouh', 'klmnuoeiap'].map((letters) => digits.replace(/\d/g, (d) => letters[d]));
  for (let n = 0; n < sentences; n++) {
    const chosen = Array.from({ length: 8 }, (_, k) =>
      k % 4 ? madeUp(String(1000 + random.below(400))) : common[random.below(common.length)],
    );
    if (n < 10 * rare.length) chosen.push(rare[n % rare.length]);
    builder.add([0, 1].map((side) => chosen.map((entry) => entry[side]).join(' ')));
  }
  return trainModel({ source, target: 'en' }, builder.finish());
}

describe('names', () => {
  const SPANISH = `rey=king aquisgrán=aachen ayer=yesterday pintor=painter abrió=opened taller=workshop nuevo=new
    alcalde=mayor visitó=visited fábrica=factory hermana=sister vive=lives ahora=now`;
  const RUSSIAN = 'вчера=yesterday художник=painter открыл=opened мастерскую=workshop новую=new сестра=sister';
  const HINDI = 'कल=yesterday चित्रकार=painter खोली=opened कार्यशाला=workshop नई=new बहन=sister';
  const models = {};
  beforeAll(async () => {
    models.es = await corpusModel('es', 9000, 'el=the la=the en=in', SPANISH);
    models.ru = await corpusModel('ru', 9000, 'в=in эта=the одна=a', RUSSIAN);
    models.hi = await corpusModel('hi', 9000, 'में=in ने=the एक=a', HINDI);
    models.small = await corpusModel('es', 300, 'el=the la=the en=in', SPANISH);
    models.empty = empty('es');
  }, 60_000);

  test.each([
    [
      'other-name',
      'es',
      'Ayer el pintor abrió el taller en Cuenca.',
      'Yesterday the painter opened the workshop in Bristol.',
    ],
    ['other-name', 'es', 'Nuria Belmonte visitó ayer la fábrica.', 'Dorothy Fairfax visited the factory yesterday.'],
    ['other-name', 'es', 'Ayer Laura Belmonte visitó la fábrica.', 'Yesterday Laura Fairfax visited the factory.'],
    ['other-name', 'es', 'La hermana vive ahora en Aquisgrán.', 'The sister now lives in Bristol.'],
    [
      'other-name',
      'ru',
      'Вчера художник открыл мастерскую в Туле.',
      'Yesterday the painter opened a workshop in Bristol.',
    ],
    ['other-name', 'hi', 'कल चित्रकार ने नागपुर में कार्यशाला खोली।', 'Yesterday the painter opened a workshop in Bristol.'],
    [undefined, 'hi', 'कल चित्रकार ने नागपुर में कार्यशाला खोली।', 'Yesterday the painter opened a workshop in Nagpur.'],
    [undefined, 'hi', 'कल चित्रकार ने लखनऊ में कार्यशाला खोली।', 'Yesterday the painter opened a workshop in Lucknow.'],
    [undefined, 'es', 'La hermana vive ahora en Aquisgrán.', 'The sister now lives in Aachen.'],
    [undefined, 'es', 'La hermana vive ahora en Ginebra.', 'The sister now lives in Geneva.'],
    [undefined, 'es', 'Ayer Nuria Belmonte visitó la fábrica.', 'Yesterday Belmonte visited the factory.'],
    [undefined, 'es', 'Ayer Nuria Belmonte visitó la fábrica.', 'Yesterday she visited the factory.'],
    [undefined, 'es', 'Ayer Felipe visitó la fábrica.', 'Yesterday the King visited the factory.'],
    [undefined, 'es', 'Ayer el pintor visitó la OMS.', 'Yesterday the painter visited the WHO.'],
    [undefined, 'small', 'Ayer el pintor visitó la Casa Blanca.', 'Yesterday the painter visited the White House.'],
    [undefined, 'empty', 'El pintor visitó la Casa Blanca.', 'The painter visited the White House.'],
  ])('%s, with %s: %s | %s', (expected, model, ...texts) => {
    expect(disagreementOf(stretchesOf(models[model], texts))).toBe(expected);
  });
});

test.each([
  ['other-address', 'es', 'Reserve en Posadero.es hoy.', 'Book at Posadero.com today.'],
  ['other-address', 'zh', '请写信至ana@faro.example询问。', 'Write to bob@faro.example to ask.'],
  ['other-address', 'es', 'Vea https://faro.example/mapas hoy.', 'See https://faro.example/jobs today.'],
  ['other-address', 'es', 'Vea el mapa en www.faro.example hoy.', 'See the map today.'],
  [undefined, 'es', 'Vea https://faro.example/es/mapas hoy.', 'See https://faro.example/en/maps today.'],
  [undefined, 'es', 'Vea es.faro.example hoy.', 'See www.faro.example today.'],
  [undefined, 'hi', 'नक्शा https://faro.example/पर देखें।', 'See the map at faro.example.'],
  [undefined, 'es', 'Vea https://t.example/aB3dE9xZ hoy.', 'See https://t.example/Qr7sT2uV today.'],
  [undefined, 'es', 'Viven en EE.UU. desde hoy.', 'They live in the U.S. from today.'],

  ['other-unit', 'es', 'Avanzaron 7 km.', 'They gained 7 kg.'],
  ['other-unit', 'es', 'El lago mide 7 kilómetros.', 'The lake is 7 miles long.'],
  ['other-unit', 'ru', 'Ремонт займёт 7 недель.', 'The repair takes 7 months.'],
  ['other-unit', 'zh', '湖长7公里。', 'The lake is 7 metres long.'],
  ['other-unit', 'si', 'වැව කිලෝමීටර් 7ක් දිගයි.', 'The lake is 7 miles long.'],
  [undefined, 'es', 'El lago mide 7 km.', 'The lake is 7,000 metres long.'],
  [undefined, 'es', 'La campana pesa 7 toneladas.', 'The bell weighs 7,000 kg.'],
  [undefined, 'de', 'Er fuhr mit 70 Stundenkilometern.', 'He drove at 70 km/h.'],

  ['other-magnitude', 'es', 'Llegaron 7 turistas.', 'Some 7,000 tourists came.'],
  ['other-magnitude', 'zh', '来了7名游客。', 'Some 7,000 tourists came.'],
  ['other-magnitude', 'hi', 'मेले में ७ लाख लोग आए।', 'The fair drew 7 crore people.'],
  ['other-magnitude', 'hi', 'मेले में 7,00,000 लोग आए।', 'The fair drew 7,000,000 people.'],
  ['other-magnitude', 'si', 'පාලමට රුපියල් මිලියන 7ක් වැය විය.', 'The bridge cost 7 billion rupees.'],
  [undefined, 'es', 'Llegaron entre 7 y 8 mil turistas.', 'Between 7,000 and 8,000 tourists came.'],
  [undefined, 'si', 'පාලමට රුපියල් මිලියන 7,000ක් වැය විය.', 'The bridge cost 7 billion rupees.'],
  [undefined, 'sw', 'Daraja liligharimu shilingi milioni 7.', 'The bridge cost 7,000,000 shillings.'],
  [undefined, 'or', 'ପୋଲ ପାଇଁ ୭,୦୦୦ କୋଟି ଖର୍ଚ୍ଚ ହେଲା।', 'The bridge cost 70 billion.'],
  [undefined, 'hi', 'मेले में 1.7 लाख लोग आए।', 'The fair drew 1.7 lac people.'],
  [undefined, 'hi', 'लक्ष्य 7 ट्रिलियन डॉलर है।', 'The aim is 7 trillion dollars.'],
  [undefined, 'de', "Es kamen 70'000 Gäste.", 'Some 70,000 guests came.'],

  ['other-mood', 'es', '¿El museo cierra hoy?', 'The museum closes today.'],
  ['other-mood', 'zh', '博物馆今天关门。', 'Does the museum close today?'],
  ['other-mood', 'ar', 'هل يغلق المتحف اليوم؟', 'The museum closes today.'],
  ['other-mood', 'el', 'Κλείνει σήμερα το μουσείο;', 'The museum closes today.'],
  [undefined, 'hy', 'Թանգարանն այսօր փակվո՞ւմ է։', 'Does the museum close today?'],
  [undefined, 'ja', '博物館は今日閉まりますか。', 'Does the museum close today?'],
  [undefined, 'th', 'พิพิธภัณฑ์ปิดวันนี้ไหม', 'Does the museum close today?'],

  ['addition', 'es', 'El jardín de invierno (novela)', 'The Winter Garden'],
  ['addition', 'zh', '冬日花园（长篇小说）', 'The Winter Garden'],
  ['addition', 'ru', 'Категория:Мосты города', 'Bridges of the city'],
  [undefined, 'es', 'El jardín de invierno (novela)', 'The Winter Garden (novel)'],
  [undefined, 'es', 'Tormenta: cierran los puertos', 'Storm - ports are closed'],
])('with no lexicon, %s, in %s: %s | %s', (expected, lang, ...texts) => {
  expect(disagreementOf(stretchesOf(empty(lang), texts))).toBe(expected);
});

describe('a short sentence on one side', () => {
  const ES = 'La lluvia fuerte inundó las calles del barrio viejo';
  const EN = 'The heavy rain flooded the streets of the old district';
  let model;
  beforeAll(async () => void (model = await wordListModel()));

  test.each([
    ['addition', `${ES}.`, `Part Two. ${EN}.`],
    ['addition', `${ES}. Nadie durmió.`, `${EN}.`],
    [undefined, `${ES} y cortó la carretera.`, `${EN}. It cut the road.`],
    [undefined, `${ES} y nadie durmió.`, `${EN}. Nobody slept.`],
  ])('%s: %s | %s', (expected, ...texts) => {
    expect(disagreementOf(stretchesOf(model, texts))).toBe(expected);
  });

  test('is not taken for an addition by a lexicon that links nothing', () => {
    expect(disagreementOf(stretchesOf(empty('es'), [`${ES}.`, `Part Two. ${EN}.`]))).toBeUndefined();
  });

  test('a question against a statement is dropped from mining, and counted', () => {
    const { pairs, tally } = mined(model, [`¿${ES}?`, `${EN}.`]);
    expect(pairs.filter(([kind]) => kind === 'sentence')).toEqual([]);
    expect(tally['dropped.extract.other-mood']).toBe(1);
  });
});

test.each([
  ['label', 'hi', '4. नासिक, महाराष्ट्र', '4. Nashik, Maharashtra'],
  ['label', 'ta', 'ரவி சங்கர் குமார்', 'Ravi Shankar Kumar'],
  ['label', 'zh', '南京、成都、西安和武汉', 'Nanjing, Chengdu, Xian and Wuhan'],
  ['label', 'ar', 'تونس وصفاقس وسوسة وبنزرت', 'Tunis, Sfax, Sousse and Bizerte'],
  ['label', 'hi', 'पीक्यू/आरएस/टीयू', 'PQ/RS/TU'],
  ['label', 'bn', 'বিস্তারিত জানতে ফোন করুন ০৩৩ ৫৫৫০১২৩।', 'For more details please call 033 5550123.'],
  ['label', 'es', 'Escriba sus dudas a ana@faro.example.', 'Send your questions to ana@faro.example.'],
  ['label', 'es', 'Síganos también en Instagram y Telegram.', 'Also follow us on Instagram and Telegram.'],
  [undefined, 'hi', 'नए पुल पर यातायात शुरू', 'Traffic Starts On New Bridge'],
  [undefined, 'es', 'La ciudad tiene ya 2000000 de vecinos.', 'The city now has 2000000 residents.'],
  [undefined, 'es', 'Gracias por la larga visita, @ana_faro.', 'Thanks for the long visit, @ana_faro.'],
])('in mining, %s, in %s: %s | %s', (expected, lang, ...texts) => {
  const stretches = stretchesOf(empty(lang), texts);
  expect(faultOf(stretches)).toBe(expected);
  expect(disagreementOf(stretches)).toBeUndefined();
});

test.each([
  [false, 'ta', '3 இலட்சத்து 40 ஆயிரம் பேர் வந்தனர்.', 'Some 340,000 people came.'],
  [false, 'bn', '৩ লক্ষ ৪০ হাজার মানুষ এসেছেন।', 'Some 3.4 lakh people came.'],
  [false, 'si', 'රුපියල් කෝටි 3 ලක්ෂ 40ක් වැය විය.', 'It cost 34 million rupees.'],
  [false, 'si', 'රුපියල් ලක්ෂ 3 40,000ක් වැය විය.', 'It cost 340,000 rupees.'],
  [true, 'si', 'රුපියල් කෝටි 3 ලක්ෂ 40ක් වැය විය.', 'It cost 52 million rupees.'],
])('the cleaning rule finds other numbers: %s, in %s: %s | %s', (expected, lang, source, target) => {
  expect(numbersDisagree(new Side(source, lang), new Side(target, 'en'))).toBe(expected);
});
