import type { Verdicts } from '../clean/verdicts.js';
import type { Correction } from '../records/labels.js';
import { successorOf } from '../records/replacement.js';
import { isMachineTranslated } from '../records/suspected-site.js';
import { isLeftOut, sides, type GivenVerdict, type ShownPair, type Standing } from './api.js';
import type { Feed } from './feed.js';
import type { LabelFile } from './label-file.js';
import { hostsOf, type StandingOf } from './pair-store.js';

/** As they stand at one request. */
export interface Notes {
  labels: LabelFile;
  standingOf: StandingOf;
}

export interface TakenBack {
  /** The ids and addresses of documents. */
  retracted?: ReadonlySet<string>;
  /** The ids of pairs. */
  withdrawn?: ReadonlySet<string>;
}

/** What the labels make of a pair. An export asks the same `Verdicts`, so the two cannot disagree. */
export function givenTo(pair: ShownPair, verdicts: Verdicts): GivenVerdict {
  if (!verdicts.mayConcern(pair)) return {};
  const { verdict, pair: right, isCorrected, isAligned } = verdicts.apply(pair);
  const changed = sides.filter((side) => isCorrected && right[side].text !== pair[side].text);
  const correction: Correction = Object.fromEntries(changed.map((side) => [side, right[side].text]));
  return { verdict, isAligned, correction: isCorrected ? correction : undefined };
}

/** All that the page knows against a pair. A scan passes the pair's `hosts`, which it has at hand. */
export function standingsOf(feed: Feed, verdicts: Verdicts, { retracted, withdrawn }: TakenBack = {}): StandingOf {
  const suspects = feed.suspectedHosts;
  const own: StandingOf = (pair, hosts = hostsOf(pair)) => {
    const standing: Standing = givenTo(pair, verdicts);
    if (isMachineTranslated(pair) || hosts.some((host) => suspects.has(host))) standing.isMachineTranslated = true;
    if (retracted?.size && sides.some((side) => [pair[side].doc, pair[side].url].some((name) => retracted.has(name!))))
      standing.isRetracted = true;
    if (withdrawn?.has(pair.id)) standing.isWithdrawn = true;
    return standing;
  };
  const { replacers } = feed.store;
  return (pair, hosts) => {
    const standing = own(pair, hosts);
    const next =
      !standing.correction && replacers.has(pair.id) && successorOf(pair, replacers, (one) => !isLeftOut(own(one)));
    if (next) standing.replacedBy = { id: next.id, doc: next.source.doc };
    return standing;
  };
}
