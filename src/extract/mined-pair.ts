import { alignWords } from '../model/align/align-words.js';
import { formatLinks, type Link } from '../model/align/symmetrize.js';
import type { Side } from '../model/model.js';
import type { Span } from '../records/document.js';
import { type DocumentPair, OPTED_OUT, type MinedPair, type PairSide, roundedScore } from '../records/pairs.js';
import { provenanceOf } from '../records/provenance.js';
import { MACHINE_TRANSLATED } from '../records/suspected-site.js';
import { stripSecretsWithin } from '../text/addresses.js';
import { pairId } from '../text/pair-id.js';
import type { Bitext } from './bitext.js';
import { statedOriginal } from './original.js';

/** What an extractor found, as ranges of tokens. */
export interface Finding extends Pick<MinedPair, 'kind' | 'method' | 'score'> {
  source: Span;
  target: Span;
  /** Counted from the start of each range; found by the HMM if not given. */
  links?: Link[];
}

function sideOf({ pair, texts }: Bitext, side: Side, tokens: Span): PairSide {
  const document = side === 0 ? pair.source : pair.target;
  const { id, lang, url, publishedAt } = document;
  const { text, starts, ends, bodyStart } = texts[side];
  const [start, end] = [starts[tokens.start], ends[tokens.end - 1]];
  const origin = start < bodyStart ? 0 : bodyStart;
  const result: PairSide = { doc: id, lang, text: text.slice(start, end), start: start - origin, end: end - origin };
  if (start < bodyStart) result.field = 'title';
  if (url !== undefined) result.url = url;
  if (publishedAt !== undefined) result.publishedAt = publishedAt;
  return Object.assign(result, provenanceOf(document, stripSecretsWithin));
}

function flagsOf({ source, target }: DocumentPair): string[] {
  const metas = [source.meta, target.meta];
  return [
    ...(metas.some((meta) => meta?.machineTranslated === 'true') ? [MACHINE_TRANSLATED] : []),
    ...(metas.some((meta) => meta?.optOut) ? [OPTED_OUT] : []),
  ];
}

export function minedPairOf(bitext: Bitext, finding: Finding): MinedPair {
  const [source, target] = [sideOf(bitext, 0, finding.source), sideOf(bitext, 1, finding.target)];
  const flags = flagsOf(bitext.pair);
  const original = statedOriginal(bitext.pair);
  return {
    id: pairId(source.text, target.text),
    kind: finding.kind,
    method: finding.method,
    score: roundedScore(finding.score),
    model: bitext.model.id,
    alignment: formatLinks(finding.links ?? alignWords(bitext, finding.source, finding.target)),
    origin: bitext.pair.source.kind,
    ...(flags.length > 0 && { flags }),
    source,
    target,
    ...(original && { original }),
  };
}
