import type { Link } from '../../model/align/symmetrize.js';
import type { Count } from '../../records/tally.js';
import type { Bitext } from '../bitext.js';
import type { Finding } from '../mined-pair.js';
import { filteredBeads } from '../sentences/munteanu/filter.js';
import type { ExtractSettings } from '../settings.js';
import { findSentencePairs, sentencePairAt } from './candidates.js';
import { holds, type SpanPair, Unmined } from './fragment.js';
import { fragmentMethods } from './methods.js';
import { withPunctuation } from './punctuation.js';

/** The fragments in what `sentences` leave of a document pair: in source order. Unless as published, no word goes twice. */
export function findFragments(
  bitext: Bitext,
  sentences: readonly Finding[],
  settings: ExtractSettings,
  count: Count,
): Finding[] {
  const { fragmentMethod: method, filter, asPublished } = settings;
  const threshold = settings.fragmentThreshold ?? (method === 'best' ? settings.threshold : 0);
  const unmined = new Unmined(
    bitext,
    sentences.map(({ source, target }) => [source, target]),
  );
  const candidates = (): SpanPair[] => {
    const found =
      filter && method !== 'best'
        ? filteredBeads(bitext, filter)
            .flatMap(({ source, target }) => sentencePairAt(unmined, [source.start, target.start]))
            .filter((spans) => unmined.isFree(spans))
        : findSentencePairs(unmined);
    count('candidates', found.length);
    return found;
  };
  const findings: Finding[] = [];
  for (const { spans, score, links } of fragmentMethods[method](unmined, candidates, asPublished).sort(
    (a, b) => b.score - a.score,
  )) {
    if (score < threshold || !unmined.isFree(spans)) continue;
    const [source, target] = asPublished ? spans : withPunctuation(unmined, spans);
    if (!asPublished) unmined.take([source, target]);
    const ownLinks = links
      ?.filter(([i, j]) => holds(source, i) && holds(target, j))
      .map(([i, j]): Link => [i - source.start, j - target.start]);
    findings.push({ kind: 'fragment', method, score, source, target, links: ownLinks });
  }
  return findings.sort((a, b) => a.source.start - b.source.start);
}
