import { defaultCleanSettings, type CleanSettings } from '../clean/settings.js';
import { defaultExtractSettings, type ExtractSettings, isJudged, UNJUDGED_THRESHOLD } from '../extract/settings.js';
import { defaultPairSettings, type PairSettings } from '../pair/settings.js';
import { type ReportProblem, UsageError } from '../records/errors.js';
import type { Count } from '../records/tally.js';
import { type Preset, type PresetName, presets } from './presets.js';
import { unknownSettings } from './setting-names.js';

/** Everything that decides which pairs are mined. Plain data, the same for all three runners. */
export interface MiningSettings {
  pair: PairSettings;
  extract: ExtractSettings;
  clean: CleanSettings;
}

export interface MiningOptions {
  /** Any setting left out has its default. */
  settings?: { [Part in keyof MiningSettings]?: Partial<MiningSettings[Part]> } & { preset?: PresetName };
  count?: Count;
  /** Told of each record that cannot be used, after which the rest goes on. Without it, such a record is an error. */
  report?: ReportProblem;
}

/** What mining on a log has beside those, for the command and the library alike. */
export const logDefaults = {
  sessionTimeoutMs: 10_000,
  connectTimeoutMs: 10_000,
  idleFlushMs: 30_000,
  timeoutMs: 300_000,
  maxRecordBytes: 64 << 20,
};

function given<T extends object>(values: T | undefined): Partial<T> {
  return Object.fromEntries(Object.entries(values ?? {}).filter(([, value]) => value !== undefined)) as Partial<T>;
}

/**
 * The settings given, over those of the preset, over the defaults. An unknown setting is a warning and no error, since
 * release 0.1 ran with one.
 */
export function withDefaults({ preset: name, ...parts }: MiningOptions['settings'] = {}): MiningSettings {
  for (const message of unknownSettings(parts)) process.emitWarning(message, { code: 'PARAMINE_UNKNOWN_SETTING' });
  if (name !== undefined && !Object.hasOwn(presets, name))
    throw new UsageError(`There is no preset "${name}". Choose from ${Object.keys(presets).join(', ')}.`);
  const preset: Partial<Preset> = name ? presets[name] : {};
  const extract = { ...preset.extract, ...given(parts.extract) };
  const chosen = { ...defaultExtractSettings, ...extract };
  const clean = { ...defaultCleanSettings, ...given(parts.clean) };
  const implied = given({ skipReprints: clean.dedup, maxArticles: parts.pair?.maxDocuments });
  return {
    pair: { ...defaultPairSettings, ...implied, ...preset.pair, ...given(parts.pair) },
    extract: isJudged(chosen, 'sentence') ? chosen : { ...chosen, threshold: extract.threshold ?? UNJUDGED_THRESHOLD },
    clean,
  };
}

/** An export cuts shards once this many pairs wait, or the first of them has waited this long. */
export const shardDefaults = { pairs: 50_000, intervalMs: 3_600_000 } as const;
