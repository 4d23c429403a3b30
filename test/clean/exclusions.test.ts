import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createCleaner } from '../../src/clean/cleaner.js';
import { cleanSettingsOf } from '../../src/cli/options/clean-options.js';
import { countInto, type Tally } from '../../src/records/tally.js';
import { pairOf } from '../sinks/sample-pair.js';
import { temporaryFolder } from '../support/logs.js';

const LONG = 'The harbour board approved the plan to dredge the northern channel before winter.';

async function excluder(content: string | Buffer): Promise<(target: string, source?: string) => boolean> {
  const path = join(temporaryFolder(), 'test-set');
  writeFileSync(path, content);
  const cleaner = await createCleaner(await cleanSettingsOf({ exclude: [path], skipRules: ['language'] }));
  return (target, source = 'Otra cosa.') => {
    const tally: Tally = {};
    return !cleaner.clean(pairOf(source, target), countInto(tally)) && tally['dropped.clean.excluded'] === 1;
  };
}

it('keeps out a test sentence, its near copies, its parts and what contains it', async () => {
  const excludes = await excluder(`${LONG}\nPrices rose sharply.\nYes.\n市政府今天宣布了新的交通计划。\n`);
  const copies = [
    LONG.toUpperCase(),
    'to dredge the northern channel',
    'On Monday the harbour board approved the plan to dredge it.',
    'Prices rose sharply. Nobody knows why.',
    'Yes!',
  ];
  expect(copies.filter((text) => !excludes(text))).toEqual([]);
  expect(excludes('A new plan', '宣布了新的交通计划')).toBe(true);
  const others = ['The harbour board approved nothing at all this year.', 'Yes. We agree.', 'the plan'];
  expect(others.filter((text) => excludes(text))).toEqual([]);
});

it.each([
  ['TSV', 'Té y pan.\tTea & bread.\n'],
  ['|||', 'Té y pan. ||| Tea & bread.'],
  ['SGML', '<doc docid="1">\n<seg id="1">Tea &amp; bread.</seg>\n</doc>\n'],
  ['JSON Lines', '{"translation": {"es": "T\\u00e9 y pan.", "en": "Tea & bread."}}\n'],
  ['UTF-16', Buffer.from('\ufeffTea & bread.\r\n', 'utf16le')],
])('reads %s', async (_, content) => expect((await excluder(content))('Tea & bread.')).toBe(true));

it('refuses a file that would exclude nothing', async () => {
  await expect(excluder('\n')).rejects.toThrow(/test-set holds no text/);
});
