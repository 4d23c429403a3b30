import type { CleanSettings } from '../clean/settings.js';
import type { ExtractSettings } from '../extract/settings.js';
import type { PairSettings } from '../pair/settings.js';

/** Every setting of the library, with the flag that sets it on the command line, if one does. */
export const settingFlags: Record<string, Record<string, string | undefined>> = {
  pair: {
    windowMs: '--window',
    postWindowMs: '--post-window',
    graceMs: '--grace',
    settleMs: '--settle',
    retentionMs: '--link-retention',
    idleMs: undefined,
    maxDocuments: '--max-documents',
    maxArticles: undefined,
    minArticles: undefined,
    maxArchived: undefined,
    archivedMs: undefined,
    partners: '--partners',
    minScore: undefined,
    minShareOfBest: undefined,
    translations: undefined,
    bm25: undefined,
    twins: '--twins',
    siteMemory: '--site-memory',
    skipReprints: undefined,
  } satisfies Record<keyof PairSettings, unknown>,
  extract: {
    extract: '--extract',
    sentenceMethod: '--sentence-method',
    fragmentMethod: '--fragment-method',
    judge: '--no-judge',
    threshold: '--threshold',
    fragmentThreshold: undefined,
    asPublished: undefined,
    filter: undefined,
  } satisfies Record<keyof ExtractSettings, unknown>,
  clean: {
    skipRules: '--skip-rules',
    maxWords: '--max-words',
    mask: '--mask',
    exclusions: '--exclude',
    excludedHosts: '--exclude-host',
    excludeMachineTranslated: '--no-exclude-machine-translated',
    ignoreOptOuts: '--ignore-opt-outs',
    dedup: '--no-dedup',
    dedupHorizonPairs: '--dedup-horizon',
    dedupHoldPairs: '--dedup-hold',
  } satisfies Record<keyof CleanSettings, unknown>,
};

const lettersOf = (name: string): string => name.replace(/[^a-z\d]/gi, '').toLowerCase();

/** People give a setting under the wrong part, in the wrong case, or by the name of its flag. */
function meantBy(name: string): string | undefined {
  for (const [part, flags] of Object.entries(settingFlags))
    for (const [setting, flag] of Object.entries(flags))
      if ([setting, flag ?? setting].map(lettersOf).includes(lettersOf(name))) return `${part}.${setting}`;
  return undefined;
}

/** A sentence for each name among `settings` that is no setting. */
export function unknownSettings(settings: object): string[] {
  const unknown = Object.entries(settings).flatMap(([part, values]) =>
    Object.hasOwn(settingFlags, part)
      ? Object.keys(values ?? {}).flatMap((name) => (Object.hasOwn(settingFlags[part], name) ? [] : `${part}.${name}`))
      : part,
  );
  return unknown.map((name) => {
    const meant = meantBy(name.split('.').at(-1)!);
    return `Paramine has no setting "${name}", and ignores it.${meant ? ` Did you mean "${meant}"?` : ''}`;
  });
}
