import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { afterEach, expect, test, vi } from 'vitest';
import { addMiningOptions, miningSettingsOf } from '../../src/cli/options/mining-options.js';
import { settingFlags } from '../../src/pipeline/setting-names.js';
import { withDefaults } from '../../src/pipeline/settings.js';

afterEach(() => vi.restoreAllMocks());

function warningsOf(settings) {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  withDefaults(settings);
  return warn.mock.calls.map(([message]) => message);
}

test('an unknown setting is named, with what was probably meant', () => {
  expect(warningsOf({ threshold: 0.9, pair: { window: 5, partners: 2, colour: 'red' } })).toEqual([
    'Paramine has no setting "threshold", and ignores it. Did you mean "extract.threshold"?',
    'Paramine has no setting "pair.window", and ignores it. Did you mean "pair.windowMs"?',
    'Paramine has no setting "pair.colour", and ignores it.',
  ]);
  expect(() => withDefaults({ preset: 'quirk' })).toThrow(/no preset "quirk".*quirk-precise/);
});

test('the library and the command have the same defaults and presets', async () => {
  expect(await miningSettingsOf({})).toEqual(withDefaults({ pair: { windowMs: undefined } }));
  const settings = await miningSettingsOf({ preset: 'quirk-recall', partners: 7 });
  expect(settings).toEqual(withDefaults({ preset: 'quirk-recall', pair: { partners: 7 } }));
  expect([settings.pair.partners, settings.extract.fragmentMethod]).toEqual([7, 'joint']);
  expect(warningsOf(settings)).toEqual([]);
});

test('the manual lists every setting beside its flag, and each flag exists', () => {
  const manual = readFileSync('docs/reference/library.md', 'utf8').split('\n');
  const flags = addMiningOptions(new Command()).options.map(({ long }) => long);
  for (const [part, settings] of Object.entries(settingFlags)) {
    for (const [name, flag] of Object.entries(settings)) {
      expect(
        manual.find((line) => line.startsWith(`| \`${part}.${name}\``)),
        name,
      ).toContain(flag ?? name);
      if (flag) expect(flags).toContain(flag);
    }
  }
});
