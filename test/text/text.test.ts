import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { languageDetector } from '../../src/text/language.js';
import { languageCode, parseLanguagePair } from '../../src/text/language-tag.js';
import { normalize } from '../../src/text/normalize.js';
import { compareNumbers, numbersIn } from '../../src/text/numbers.js';
import { pairId } from '../../src/text/pair-id.js';
import { splitSentences } from '../../src/text/sentences.js';
import { tokenize } from '../../src/text/tokenize.js';

const anyText = fc.string({
  unit: fc.oneof(fc.string({ unit: 'binary', maxLength: 1 }), fc.constantFrom(...'. \n"a1。中A')),
});

describe('sentences', () => {
  test.each([
    [
      'en',
      'Dr. Vale met J. K. Orr in the U.S. on Sept. 3.| "It rained."| He said no.| Why?| Nobody knows…| Then it ended',
    ],
    ['en', 'It cost $3.50, i.e. too much.| See example.org/a.b now.'],
    ['en', 'A heading\n|The text is\nwrapped here,\nAnna said.\n\n|lower case starts a paragraph.'],
    ['en', 'A heading\r\n|The text is\r\nwrapped.\r\n\r\n|next one.'],
    ['de', 'Am 3. Oktober kamen ca. 40 Gäste.| „Das war 2019.“| Dann ging er.'],
    ['es', '¿Vino la Sra. Ruiz?| ¡Sí!| Llegó de EE. UU. en mayo.'],
    ['fr', '« Il pleut. »| M. Roux part.'],
    ['zh', '他说：“下雨了。”|我们走吧！|“好。”'],
    ['ja', '雨です。|「行こう。」と彼は言った。'],
    ['ar', 'هل وصل القطار؟| نعم وصل.| قال د. سامي ذلك.'],
    ['ur', 'بارش ہو رہی ہے۔| ہم گھر پر ہیں۔'],
    ['hi', 'बारिश हो रही है.| कल के. सी. नगर बंद रहेगा.'],
    ['hi', 'बारिश हो रही है।| हम घर पर हैं।'],
  ])('%s: %s', (lang, marked) => {
    const text = marked.replaceAll('|', '');
    const found = splitSentences(text, lang).map(({ start, end }) => text.slice(start, end));
    expect(found).toEqual(marked.split('|').map((part) => part.trim()));
  });

  test('lose no letter and keep their order', () => {
    const letters = (text) => text.replace(/[^\p{L}\p{N}]/gu, '');
    const property = fc.property(anyText, (text) => {
      const parts = splitSentences(text, 'en').map(({ start, end }) => text.slice(start, end));
      expect(letters(parts.join(''))).toBe(letters(text));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('tokens', () => {
  test.each([
    ['L’été, 1.000,5 €', ['l', "'", 'été', ',', '1.000,5', '€']],
    ['sub-21 G20', ['sub', '-', '21', 'g', '20']],
    ['ප්‍රවේශ हिन्दी', ['ප්රවේශ', 'हिन्दी']],
    ['我們喜歡音樂。', ['我们', '喜欢', '音乐', '.']],
    ['أَحْمَد ١٢', ['احمد', '12']],
    ['Stra\u00adße 👍🏽', ['strasse', '👍🏽']],
  ])('%s', (text, forms) => expect(tokenize(text).map((token) => token.form)).toEqual(forms));

  test('keep their place in the original', () => {
    const property = fc.property(anyText, (text) => {
      let last = 0;
      for (const { start, end, form } of tokenize(text)) {
        expect(start).toBeGreaterThanOrEqual(last);
        expect(end).toBeGreaterThan(start);
        expect(normalize(text.slice(start, (last = end)))).toBe(form);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  test('a long run of Chinese is cut only between words', () => {
    expect(new Set(tokenize('啊' + '我们喜欢音乐'.repeat(200)).map((token) => token.form))).toEqual(
      new Set(['啊', '我们', '喜欢', '音乐']),
    );
  });
});

describe('numbers', () => {
  const compare = (a, b) => compareNumbers(numbersIn(a), numbersIn(b));
  test.each([
    ['06', '6'],
    ['2,5', '2.5'],
    ['1.000', '1 000'],
    ['1.234,50', '1,234.5'],
    ['١٢', '12'],
    ['sub-21', '21'],
    ['500 mil', '500,000'],
    ['150万', '1.5 million'],
    ['um 20.30 Uhr', 'at 8:30 pm'],
    ['los años 80', 'the 1980s'],
    ['9月30日', 'September 30'],
    ['03.04.2026', '3/4/2026'],
    ['1952 und 1953', '1952/53'],
    ['1 ½ m', '1,50 m'],
    ['1,00,000', '100,000'],
    ['ganó 3:10', 'won 3-10'],
  ])('%s agrees with %s', (a, b) => {
    expect(compare(a, b)).toMatchObject({ onlySource: 0, onlyTarget: 0 });
    expect(compare(a, b).matched).toBeGreaterThan(0);
  });

  test.each([
    ['12%', '17%'],
    ['2,5', '2.7'],
    ['10', '100'],
    ['2019', '2021'],
    ['1.2', '12'],
    ['1 200', '1 300'],
  ])('%s conflicts with %s', (a, b) =>
    expect(compare(a, b)).toEqual({ matched: 0, onlySource: 1, onlyTarget: 1, conflict: true }),
  );

  test('a year on one side and a count on the other are no conflict', () =>
    expect(compare('tres goles en 2019', '3 goals last year').conflict).toBe(false));
});

describe('languages', () => {
  test.each(['ES', 'spa', 'es_MX', 'es-419', ' Spanish ', 'español'])('%s is es', (tag) =>
    expect(languageCode(tag)).toBe('es'),
  );
  test.each(['', 'und', 'not a language'])('"%s" is none', (tag) => expect(languageCode(tag)).toBeUndefined());
  test.each(['es', 'es-es', 'es-en-fr'])('%s is no pair', (pair) =>
    expect(() => parseLanguagePair(pair)).toThrow(/such as es-en/),
  );

  test.each([
    ['El puente se cerró el lunes por las lluvias.', ['es', 'en'], 'es'],
    ['Merci à tous pour votre accueil https://example.org/the-best-of-the-day #thankyou', ['fr', 'en'], 'fr'],
    ['Die Brücke wurde am Montag wegen des Regens geschlossen.', ['es', 'en'], 'de'],
    ['Lo pont foguèt barrat diluns a causa de las pluèjas.', ['oc', 'en'], 'oc'],
    ['පාලම සඳුදා වසා දමන ලදී', ['si', 'en'], 'si'],
    ['12 345', ['es', 'en'], undefined],
  ])('detects %s', (text, expected, lang) => expect(languageDetector.detect(text, expected)).toBe(lang));

  test('only clear evidence contradicts a language', () => {
    expect(languageDetector.contradicts('The bridge was closed on Monday because of the rain.', 'es', 'en')).toBe(true);
    expect(languageDetector.contradicts('CIERRAN EL PUENTE DE LA CIUDAD', 'es', 'en')).toBe(false);
    expect(languageDetector.contradicts('Lo pont foguèt barrat diluns a causa de las pluèjas.', 'oc', 'es')).toBe(
      false,
    );
    expect(languageDetector.contradicts('Good morning', 'zh', 'en')).toBe(true);
  });
});

test('a pair id ignores case and spacing, but not which side a word is on', () => {
  expect(pairId('Hola  mundo', 'Hello')).toBe(pairId('hola mundo ', 'HELLO'));
  expect(pairId('a b', 'c')).not.toBe(pairId('a', 'b c'));
});
