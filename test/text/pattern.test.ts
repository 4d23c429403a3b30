import { expect, test } from 'vitest';
import { Pattern, pattern } from '../../src/text/pattern.js';

const CHARACTERS = Array.from({ length: 0x2100 }, (_, code) => String.fromCharCode(code)).concat('漢', 'ー', '😀');
const PROPERTIES = 'L Lu Ll Lo M Nd Nl Cc Cf Emoji_Modifier sc=Latn sc=Latin sc=Cyrl scx=Han scx=Latn P S'.split(' ');

test.each(PROPERTIES)('%s matches what it does in a plain expression, alone and in a class', (property) => {
  for (const source of [`\\p{${property}}`, `[_\\p{${property}}]`, `[^\\p{${property}}]`, `\\P{${property}}`]) {
    const [ours, plain] = [new Pattern(source), new RegExp(source, 'u')];
    expect(CHARACTERS.filter((char) => ours.test(char) !== plain.test(char))).toEqual([]);
  }
});

test('an escaped bracket opens no class, and groups are kept', () => {
  const note = pattern`\[(\p{L}+)[\]\p{Nd}]${'!'}`;
  expect(['[año]!', '[год7!', '[año!'].map((text) => note.exec(text)?.[1])).toEqual(['año', 'год', undefined]);
});
