import type { Verdict } from '../records/labels.js';
import { type MinedPair, OPTED_OUT } from '../records/pairs.js';
import { isMachineTranslated, type SuspectedSite } from '../records/suspected-site.js';
import { withoutSecretsIn } from '../text/addresses.js';
import { hostListOf, siteOf } from '../text/hosts.js';
import { sentencesIn } from '../text/passage.js';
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
  /** For pairs from a log, whose addresses may hold secrets: those of the settings. Others are known by their form. */
  secrets?: readonly string[];
}

/** Whether each pair on its own may stand in a corpus, and in what form. `mine`, `run`, `filter` and `export` all ask here. */
export function selector(settings: SelectionSettings, hindsight: Hindsight = {}): Select {
  const { exclusions, excludeMachineTranslated, ignoreOptOuts, dropPartial, mask } = settings;
  const { verdicts, suspects = [], retracted, withdrawn, secrets } = hindsight;
  const hosts = hostListOf(settings.excludedHosts);
  const suspected = new Set<string | undefined>(suspects.map(({ host }) => host));

  const shown = (pair: MinedPair): MinedPair => (secrets ? withoutSecretsIn(pair, secrets) : pair);

  const isFaulty = (verdict?: Verdict): boolean =>
    verdict === 'wrong' || (verdict === 'partial' && dropPartial === true);

  const faultOfOrigin = (pair: MinedPair): string | undefined => {
    const sides = [pair.source, pair.target];
    if (retracted && sides.some(({ doc, url }) => retracted.has(doc) || retracted.has(url!))) return 'retracted';
    if (withdrawn?.has(pair.id)) return 'withdrawn';
    if (hosts.holdsEitherSide(pair)) return 'excluded-host';
    if (!ignoreOptOuts && pair.flags?.includes(OPTED_OUT)) return OPTED_OUT;
    const isSuspect = suspected.size > 0 && sides.some((side) => suspected.has(siteOf(side)));
    return excludeMachineTranslated && (isSuspect || isMachineTranslated(pair)) ? 'machine-translated' : undefined;
  };

  return (given) => {
    const stripped = shown(given);
    // A document may be retracted by the name that it is stored under, or by the one that an export showed.
    const fault = faultOfOrigin(given) ?? (secrets && faultOfOrigin(stripped));
    if (fault) return fault;
    const { verdict, pair = given, isCorrected } = verdicts?.apply(given) ?? {};
    if (!isCorrected && isFaulty(verdict)) return `judged-${verdict}`;
    const sentences = verdicts?.isEmpty === false || exclusions ? sentencesIn(pair) : [];
    for (const sentence of verdicts ? sentences : []) {
      const ruling = verdicts!.apply(sentence, false);
      // The passage has the sentence as it was before any correction.
      if (ruling.isCorrected) return 'replaced';
      if (isFaulty(ruling.verdict)) return `judged-${ruling.verdict}`;
    }
    const sides = [pair, ...sentences].flatMap(({ source, target }) => [source, target]);
    if (exclusions && sides.some((side) => isExcluded(side, exclusions))) return 'excluded';
    // A correction may have been made from the document, which is not masked.
    const names = pair !== given && mask.length === 0 && pair.flags?.includes('masked') ? maskNames : mask;
    return maskPair(pair === given ? stripped : shown(pair), names);
  };
}
