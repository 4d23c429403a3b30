import { describe, expect, test } from 'vitest';
import { prepareDocument } from '../../src/sources/prepare.js';
import { languageDetector } from '../../src/text/language.js';
import { languageTag, parseLanguagePair } from '../../src/text/language-tag.js';
import { neutralUrls } from '../../src/text/url-language.js';

/** Model-written. */
const texts = {
  fr: "Le pont a été fermé lundi à cause des fortes pluies, et les élèves n'ont pas pu aller à l'école du village.",
  en: 'The bridge was closed on Monday because of the heavy rain, and the pupils could not get to the village school.',
  ha: 'An rufe gadar a ranar Litinin saboda ruwan sama mai yawa, kuma ɗalibai ba su iya zuwa makarantar ƙauyen ba.',
  sw: 'Daraja lilifungwa siku ya Jumatatu kwa sababu ya mvua kubwa, na wanafunzi hawakuweza kwenda katika shule ya kijiji.',
  id: 'Jembatan itu ditutup pada hari Senin karena hujan lebat, dan para siswa tidak bisa pergi ke sekolah desa.',
  ms: 'Jambatan itu ditutup pada hari Isnin kerana hujan lebat, dan para pelajar tidak dapat pergi ke sekolah kampung.',
  sr: 'Most je zatvoren u ponedeljak zbog jake kiše, pa deca nisu mogla da stignu u seosku školu.',
  srCyrl: 'Мост је затворен у понедељак због јаке кише, па деца нису могла да стигну у сеоску школу.',
  ne: 'ठूलो वर्षाका कारण सोमबार पुल बन्द गरिएको थियो र विद्यार्थीहरू गाउँको विद्यालयमा जान सकेनन्।',
  hans: '因为下大雨，这座桥周一关闭了，学生们没能去学校。',
  hant: '因為下大雨，這座橋週一關閉了，學生們沒能去學校。',
  pt: 'A ponte foi fechada na segunda-feira por causa da chuva forte.',
};

describe('tags', () => {
  test.each([
    ['zh-hant', 'zh_Hant'],
    ['zho_Hans', 'zh_Hans'],
    ['zh-TW', 'zh_TW'],
    ['Chinese (Traditional)', 'zh_Hant'],
    ['pt-br', 'pt_BR'],
    ['pt_BR.UTF-8', 'pt_BR'],
    ['sr@latin', 'sr_Latn'],
    ['spa_Latn', 'es'],
    ['hin_Latn', 'hi_Latn'],
    ['en_XX', 'en'],
    ['es-419', 'es_419'],
    ['es-x-mtfrom-en', 'es'],
  ])('%s is %s', (written, tag) => expect(languageTag(written)).toBe(tag));

  test.each([
    ['spa_Latn-eng_Latn', 'es', 'en'],
    ['ES-EN', 'es', 'en'],
    ['zh-TW-en', 'zh_TW', 'en'],
    ['en-zh-Hant', 'en', 'zh_Hant'],
    ['pt-br-en', 'pt_BR', 'en'],
    ['pt-BR-pt-PT', 'pt_BR', 'pt_PT'],
    ['sr_Cyrl,sr-Latn', 'sr_Cyrl', 'sr_Latn'],
  ])('the pair %s', (written, source, target) => expect(parseLanguagePair(written)).toEqual({ source, target }));

  test('an address loses its variety', () =>
    expect(neutralUrls('https://example.org/zh-tw/about', 'zh_Hant')).toContain('example/about'));
});

describe("a document's language", () => {
  test.each([
    ['es en', { text: `${texts.fr} ${texts.fr}`, lang: 'es' }, 'fr'],
    [
      'es en',
      { text: `${'Le conseil municipal a voté lundi un nouveau budget. '.repeat(5)}${texts.fr}`, lang: 'es' },
      'fr',
    ],
    ['oc en', { text: `${texts.fr} ${texts.fr}`, lang: 'oc' }, 'oc'],
    ['ha en', { text: texts.ha }, 'ha'],
    ['ha en', { text: texts.fr }, 'fr'],
    ['ha en', { text: texts.en }, 'en'],
    ['ha en', { text: texts.sw }, 'sw'],
    ['ha sw', { text: texts.sw }, 'sw'],
    ['id ms', { text: texts.id }, 'id'],
    ['id ms', { text: texts.ms }, 'ms'],
    ['id en', { text: texts.id }, 'id'],
    ['sr en', { text: texts.sr }, 'sr'],
    ['bs en', { text: texts.sr }, 'bs'],
    ['ne hi', { text: texts.ne }, 'ne'],
    ['sr_Latn sr_Cyrl', { text: texts.sr }, 'sr_Latn'],
    ['sr_Latn sr_Cyrl', { text: texts.srCyrl, lang: 'sr' }, 'sr_Cyrl'],
    ['zh en', { text: texts.hant, lang: 'zh-Hant' }, 'zh'],
    ['zh_Hant en', { text: texts.hant }, 'zh_Hant'],
    ['zh_Hant en', { text: texts.hans, lang: 'zh' }, 'zh_Hans'],
    ['zh_TW zh_CN', { text: texts.hant, lang: 'zho_Hant' }, 'zh_TW'],
    ['pt_BR en', { text: texts.pt, lang: 'pt' }, 'pt_BR'],
    ['pt_BR en', { text: texts.pt, lang: 'pt-PT' }, 'pt_PT'],
    ['pt_BR pt', { text: texts.pt, lang: 'pt-PT' }, 'pt'],
    ['pt_BR pt_PT', { text: texts.pt, url: 'https://example.org/pt-pt/a' }, 'pt_PT'],
  ])('among %s: %j', async (languages, input, lang) =>
    expect((await prepareDocument(input, { languages: languages.split(' ') }))[0].lang).toBe(lang),
  );

  test("a model's words claim text that the libraries would give to another language", async () => {
    const terms = { makeRoom() {}, of: (word) => ({ familiarity: Number(texts.sw.includes(word)) }) };
    const models = [{ languages: { source: 'zdj', target: 'en' }, terms: [terms] }];
    const languageOf = async (options) => (await prepareDocument({ text: texts.sw }, options))[0].lang;
    expect(await languageOf({ languages: ['ha', 'zdj', 'en'], models })).toBe('zdj');
    models[0].languages.source = 'ha';
    expect(await languageOf({ languages: ['ha', 'zdj', 'en'], models })).toBe('ha');
  });

  test.each([
    ['sr', texts.sr],
    ['id', texts.id],
    ['ha', texts.ha],
    ['hi_Latn', 'kal bahut tez baarish hui thi aur pul band ho gaya tha'],
    ['ku', 'pir roja duşemê ji ber barana zêde hate girtin'],
  ])('cleaning keeps %s', (lang, text) => expect(languageDetector.contradicts(text, lang, 'en')).toBe(false));
});

test.each([
  ['Tamil under an English label', 'en', 'கொழும்பில் இன்று காலை கடும் மழை பெய்தது என்று அதிகாரிகள் கூறினர்.', 'ta'],
  ['English that quotes Tamil', 'en', 'The sign said "வணக்கம்", which is a greeting in the north of the island.', 'en'],
  ['Tamil typed in Latin letters', 'ta', 'Kozhumbil indru kaalai kadum mazhai peythathu.', 'ta'],
])('a declared language gives way only to another script: %s', async (_, lang, text, expected) => {
  const [document] = await prepareDocument({ lang, text }, { languages: ['ta', 'en'] });
  expect(document.lang).toBe(expected);
});
