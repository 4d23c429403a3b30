import { describe, expect, it } from 'vitest';
import { createCleaner } from '../../src/clean/cleaner.js';
import { defaultCleanSettings, type RuleName } from '../../src/clean/settings.js';
import { countInto, type Tally } from '../../src/records/tally.js';
import { pairOf } from '../sinks/sample-pair.js';

/** All texts here are model-written. */
type Case = [source: string, target: string, sourceLang?: string];

const cleaner = await createCleaner(defaultCleanSettings);
const misread = (text: string): string => Buffer.from(text).toString('latin1');
const verdictOf = ([source, target, lang = 'es']: Case, judge = cleaner): RuleName | undefined =>
  judge.verdict(source, target, { source: lang, target: 'en' });

const kept: Case[] = [
  ['Llegó el día 06.', 'It came on day 6.'],
  ['Subió un 2,5 %.', 'It rose 2.5%.'],
  ['Vinieron 1.000 personas.', 'Some 1 000 people came.'],
  ['وصل ١٢ طالبا إلى المدرسة', '12 students reached the school', 'ar'],
  ['Ganó la selección sub-21.', 'The under 21 team won.'],
  ['Hubo tres heridos en 2019.', 'There were 3 injured in 2019.'],
  ['L’été était très chaud.', 'The summer was very hot.', 'fr'],
  ['Il a dit «\u00a0un bel été\u00a0» hier.', 'He said "a fine summer" yesterday.', 'fr'],
  ['Er ging „zu Fuß“ nach Hause.', 'He went home "on foot".', 'de'],
  ['“ATÉ AMANHÃ”, disse a IRMÃ de SÃO Paulo.', '"See you tomorrow", said the sister from Sao Paulo.', 'pt'],
  ['Úžasný výhled z věže.', 'An amazing view from the tower.', 'cs'],
  ['EL GOBIERNO APRUEBA LA REFORMA DE LAS PENSIONES', 'GOVERNMENT APPROVES THE REFORM OF PENSIONS'],
  ['Caminó 16 kilómetros con 9 kilos a cuestas.', 'She walked 10 miles with a 20-pound pack.'],
  ['Abre la feria #Feria26pic.twitter.com/a1b', 'The fair opens #Fair2026pic.twitter.com/c2d'],
  ['Llueve mucho.', 'Heavy rain.'],
  ['市政府今天宣布了新的交通计划。', 'The city government announced a new transport plan today.', 'zh'],
  ['谢谢！', 'Thank you!', 'zh'],
  ['วันนี้อากาศดีมาก', 'The weather is very good today', 'th'],
  [
    'Lo govèrn a anonciat de mesuras novèlas per las escòlas.',
    'The government announced new measures for schools.',
    'oc',
  ],
  ['¡Feliz año a todos! 🎉🇪🇸 #2026 @ciudad https://example.org/a/very/long/path?with=query', 'Happy new year, all! 🎉'],
  ['de la reforma del puerto', 'of the port reform'],
  ['Es muy, muy, muy bueno.', 'It is very, very, very good.'],
  ['La nueva ley del agua | Diario del Puerto', 'The new water law | Harbour Daily'],
  ['Vea The Lord of the Rings: The Return of the King.', 'See The Lord of the Rings: The Return of the King.'],
  ['Una frase\u0085con\u000bsaltos \ud83d', 'A sentence with breaks'],
];

const dropped: Record<RuleName, Case[]> = {
  'too-long': [
    ['palabra '.repeat(6000), 'word '.repeat(6000)],
    ['市政府今天宣布了新的交通计划'.repeat(40), 'The city announced a plan.', 'zh'],
  ],
  garbled: [
    ['La piedrÃ¡ cayó.', 'The stone fell.'],
    ['Él no vino.', 'He didnâ€™t come.'],
    ['Il va Ã  Paris.', 'He goes to Paris.', 'fr'],
    [misread('Привет, мир'), 'Hello, world', 'ru'],
    [misread('你好世界'), 'Hello, world', 'zh'],
    ['РџСЂРёРІРµС‚', 'Hello', 'ru'],
    ['Íîâûé ñòàðèííûé äîì', 'A new old house', 'ru'],
    ['El ni\ufffdo come.', 'The boy eats.'],
    ['La piedra cay\ufffd.', 'The stone fell.'],
    ['Il va \ufffd Paris.', 'He goes to Paris.', 'fr'],
    ['TurquieÂ : une nouvelle vague', 'Turkey: a new wave', 'fr'],
    ['La piedra cay√≥.', 'The stone fell.'],
    ['La piedra cay├│.', 'The stone fell.'],
  ],
  symbols: [
    ['*** 12 / 34 -- (a) ###', '*** 12 / 34 -- (b) ###'],
    ['Ver https://example.org/a https://example.org/b', 'See https://example.org/a https://example.org/b'],
    ['', 'Nothing.'],
  ],
  identical: [['Read the full story here!', 'read the full story here']],
  untranslated: [
    ['Nota: the server must be restarted after each change', 'The server must be restarted after each change'],
  ],
  looping: [
    ['Fue el el el el el día.', 'It was the day.'],
    ['Gracias.', 'Thank you so much, thank you so much, thank you so much.'],
    ['我们的我们的我们的我们的我们的计划', 'Our plan', 'zh'],
  ],
  menu: [
    ['Inicio | Noticias | Quiénes somos | Contacto', 'Home | News | About us | Contact'],
    ['Inicio » Deportes » Fútbol', 'Home » Sport » Football'],
    ['Inicio Noticias Deportes Tiempo Tienda Contacto', 'Home News Sport Weather Shop Contact'],
    ['首页｜新闻｜联系我们', 'Home, news, contact us', 'zh'],
  ],
  numbers: [
    ['subió un 12%', 'rose 17%'],
    ['Caminó 40 kilómetros.', 'She walked 10 miles.'],
    ['وصل ١٢ طالبا', '13 students came', 'ar'],
  ],
  language: [
    ['The council will vote on the new budget next week.', 'Councillors are to decide on spending soon.'],
    ['Die Regierung hat sich auf ein neues Gesetz geeinigt und will nicht warten.', 'The government agreed a law.'],
    ['Le conseil municipal a approuvé lundi un nouveau budget pour 2025.', 'The council approved a budget for 2025.'],
    ['Правительство приняло новый закон.', 'The government passed a new law.'],
    ['This line was left in English.', 'Nobody has translated it.', 'zh'],
  ],
};

it.each(kept)('keeps %s', (...texts) => expect(verdictOf(texts)).toBeUndefined());

describe.each(Object.entries(dropped) as [RuleName, Case[]][])('%s', (rule, cases) => {
  it('drops its kind of fault', () => expect(cases.map((texts) => verdictOf(texts))).toEqual(cases.map(() => rule)));

  it('can be switched off', async () => {
    const lenient = await createCleaner({ ...defaultCleanSettings, skipRules: [rule] });
    expect(cases.map((texts) => verdictOf(texts, lenient))).not.toContain(rule);
  });
});

it('counts a drop by its reason, and leaves a kept pair as it was', () => {
  const tally: Tally = {};
  const good = pairOf('L’été subió un 12%', 'L’été rose 12%');
  expect(cleaner.clean(good, countInto(tally))).toBe(good);
  expect(cleaner.clean(pairOf('subió un 12%', 'rose 17%'), countInto(tally))).toBeUndefined();
  expect(tally).toEqual({ 'dropped.clean.numbers': 1 });
});
