import { maskPair } from '../../clean/mask.js';
import { machineTranslatedGiven } from '../../clean/republishers/spotter.js';
import { maskNames, type MaskName } from '../../clean/settings.js';
import type { Verdicts } from '../../clean/verdicts.js';
import type { SuspectedSite } from '../../records/suspected-site.js';
import type { Curate } from '../../sinks/export/selection.js';
import { hostListOf } from '../../text/hosts.js';

/** What a user may choose anew at each call of `export`, unlike the settings that a folder fixes. */
export interface Curation {
  excludedHosts?: readonly string[];
  excludeMachineTranslated?: boolean;
  dropPartial?: boolean;
  /** For a corrected text, which did not pass the miner's masking. */
  mask?: MaskName[];
}

export function curatorOf(verdicts: Verdicts, curation: Curation, suspects: readonly SuspectedSite[] = []): Curate {
  const { excludedHosts, excludeMachineTranslated, dropPartial, mask = [] } = curation;
  const isMachineTranslated = machineTranslatedGiven(suspects);
  const hosts = hostListOf(excludedHosts);
  return (mined) => {
    if (hosts.holdsEitherSide(mined)) return 'excluded-host';
    if (excludeMachineTranslated && isMachineTranslated(mined)) return 'machine-translated';
    const { verdict, pair, isCorrected } = verdicts.apply(mined);
    if (isCorrected) {
      const masked = maskPair(pair, mask.length === 0 && pair.flags?.includes('masked') ? [...maskNames] : mask);
      return { ...masked, flags: [...new Set(masked.flags)] };
    }
    return verdict === 'wrong' || (verdict === 'partial' && dropPartial) ? `judged-${verdict}` : pair;
  };
}
