import { expect, it } from 'vitest';
import { maskPair } from '../../src/clean/mask.js';
import { maskNames } from '../../src/clean/settings.js';
import { pairId } from '../../src/text/pair-id.js';
import { pairOf } from '../sinks/sample-pair.js';

function masked(source: string, target = ''): string[] {
  const pair = maskPair(pairOf(source, target), [...maskNames]);
  return [pair.source.text, pair.target.text];
}

it.each([
  ['Escriba a info.año+1@correo.example.org.', 'Escriba a [EMAIL].'],
  ['请发邮件至info@example.org联系', '请发邮件至[EMAIL]联系'],
  ['Gracias, @museo_ciudad y @museo@social.example.', 'Gracias, [HANDLE] y [HANDLE].'],
  ['感谢@museum的支持', '感谢[HANDLE]的支持'],
  ['Es el +1 (202) 555-0142.', 'Es el [PHONE].'],
  ['La oficina (202-555-0142) abre.', 'La oficina ([PHONE]) abre.'],
  ['Sur le 01 99 00 12 34.', 'Sur le [PHONE].'],
  ['Llame al 600 000 000.', 'Llame al [PHONE].'],
  ['செல்போன் 9000000001 ல்', 'செல்போன் [PHONE] ல்'],
  ['মোবাইল ৯০০০০ ০০০০১', 'মোবাইল [PHONE]'],
  ['या 1800-100-0001 पर', 'या [PHONE] पर'],
  ['Write to ana[at]example[dot]org or bo (at) example.org.', 'Write to [EMAIL] or [EMAIL].'],
  ['الرقم ٠٢٠٧٩٤٦٠٠٠٠', 'الرقم [PHONE]'],
])('masks %s', (text, expected) => expect(masked(text)[0]).toBe(expected));

it.each([
  'Costó 120 000 000 euros, o 1.250.000 al mes.',
  'Entre 2019-2023, el 03.04.2026 y el 2026-04-03 10:30.',
  'Ganó 6-4 6-3 7-5 6-2 con 0.1234567 de ventaja.',
  'On 01.06.20/2330 it cost 1250000000, says news.example/a-new-law-00110389.',
  'Hola a tod@s, de 09.00-17.30.',
])('leaves %s', (text) => expect(masked(text)[0]).toBe(text));

it('masks a number on both sides when only one shows it to be a phone', () => {
  expect(masked('Es el 600 000 000.', 'It is +34 600000000.')).toEqual(['Es el [PHONE].', 'It is [PHONE].']);
});

it('masks only what was asked for, and moves the id and the links', () => {
  const pair = maskPair(pairOf('@yo a@b.org hoy', 'today a@b.org', { alignment: '2-1 3-2 4-3 7-0' }), ['email']);
  expect(pair).toMatchObject({
    id: pairId('@yo [EMAIL] hoy', 'today [EMAIL]'),
    alignment: '3-2 5-0',
    flags: ['masked'],
  });
});
