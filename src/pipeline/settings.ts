import type { SpotterSettings } from '../clean/republishers/settings.js';
import { defaultCleanSettings, type CleanSettings } from '../clean/settings.js';
import { defaultExtractSettings, type ExtractSettings, isJudged, UNJUDGED_THRESHOLD } from '../extract/settings.js';
import { defaultPairSettings, type PairSettings } from '../pair/settings.js';
import type { ReportProblem } from '../records/errors.js';
import type { Count } from '../records/tally.js';

/** Everything that decides which pairs are mined. Plain data, the same for all three runners. */
export interface MiningSettings {
  pair: PairSettings;
  extract: ExtractSettings;
  clean: CleanSettings & SpotterSettings;
}

export interface MiningOptions {
  /** Any setting left out has its default. */
  settings?: { [Part in keyof MiningSettings]?: Partial<MiningSettings[Part]> };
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

export function withDefaults({ pair, extract, clean }: MiningOptions['settings'] = {}): MiningSettings {
  const chosen = { ...defaultExtractSettings, ...extract };
  return {
    pair: { ...defaultPairSettings, skipReprints: clean?.dedup ?? true, ...pair },
    extract: isJudged(chosen, 'sentence') ? chosen : { ...chosen, threshold: extract?.threshold ?? UNJUDGED_THRESHOLD },
    clean: { ...defaultCleanSettings, ...clean },
  };
}
