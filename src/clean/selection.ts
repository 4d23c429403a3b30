import { type MinedPair, OPTED_OUT } from '../records/pairs.js';
import { isMachineTranslated, type SuspectedSite } from '../records/suspected-site.js';
import { hostListOf, siteOf } from '../text/hosts.js';
import { isExcluded } from './exclusions.js';
import { maskPair } from './mask.js';
import { maskNames, type SelectionSettings } from './settings.js';
import type { Verdicts } from './verdicts.js';

/** Gives the pair as it is to go out, or the reason why it is not. */
export type Select = (pair: MinedPair) => MinedPair | string;

/** What has become known since the pairs were mined. */
export interface Hindsight {
  verdicts?: Verdicts;
  suspects?: readonly SuspectedSite[];
  /** The ids and addresses of documents. */
  retracted?: ReadonlySet<string>;
  /** The ids of pairs that quote what their document no longer says. */
  withdrawn?: ReadonlySet<string>;
}

/** Whether each pair on its own may stand in a corpus, and in what form. `mine`, `run`, `filter` and `export` all ask here. */
export function selector(settings: SelectionSettings, hindsight: Hindsight = {}): Select {
  const { exclusions, excludeMachineTranslated, ignoreOptOuts, dropPartial, mask } = settings;
  const { verdicts, suspects = [], retracted, withdrawn } = hindsight;
  const hosts = hostListOf(settings.excludedHosts);
  const suspected = new Set<string | undefined>(suspects.map(({ host }) => host));

  const faultOfOrigin = (pair: MinedPair): string | undefined => {
    const sides = [pair.source, pair.target];
    if (retracted && sides.some(({ doc, url }) => retracted.has(doc) || retracted.has(url!))) return 'retracted';
    if (withdrawn?.has(pair.id)) return 'withdrawn';
    if (hosts.holdsEitherSide(pair)) return 'excluded-host';
    if (!ignoreOptOuts && pair.flags?.includes(OPTED_OUT)) return OPTED_OUT;
    const isSuspect = suspected.size > 0 && sides.some((side) => suspected.has(siteOf(side)));
    return excludeMachineTranslated && (isSuspect || isMachineTranslated(pair)) ? 'machine-translated' : undefined;
  };

  const ruled: Select = (given) => {
    if (!verdicts) return given;
    const { verdict, pair, isCorrected } = verdicts.apply(given);
    // A correction may have been made from the document, which is not masked.
    if (isCorrected) return maskPair(pair, mask.length === 0 && pair.flags?.includes('masked') ? maskNames : mask);
    return verdict === 'wrong' || (verdict === 'partial' && dropPartial) ? `judged-${verdict}` : pair;
  };

  const unlessExcluded: Select = (pair) =>
    exclusions && [pair.source, pair.target].some((side) => isExcluded(side, exclusions)) ? 'excluded' : pair;

  // A pair that is masked here may have been judged in that form, in an earlier export.
  const masked: Select = (given) => {
    const pair = maskPair(given, mask);
    return pair === given ? pair : ruled(pair);
  };

  return (given) => {
    let pair: MinedPair | string = faultOfOrigin(given) ?? given;
    for (const step of [ruled, unlessExcluded, masked]) if (typeof pair !== 'string') pair = step(pair);
    return pair;
  };
}
