import { sigmoid } from '../../model/arrays/numeric.js';
import { type Both, both } from '../../model/model.js';
import type { Count } from '../../records/tally.js';
import { alignRuns } from '../align-runs.js';
import type { Bitext } from '../bitext.js';
import { openingsOf } from '../openings.js';
import { type ScoredBead, sizeOf } from '../sentences/bead.js';
import { findCandidates } from '../sentences/candidates.js';
import type { ExtractSettings } from '../settings.js';
import { alignStructure } from './align-structure.js';
import { type Chunk, chunksOf } from './chunks.js';

/** The least share of the smaller page's tags that must match. A partial translation passes; another template does not. */
const LEAST_AGREEMENT = 0.6;
/** What standing in the same place adds to a link's log-odds, in pages that prove unrelated and in ones that prove parallel. */
const LEAST_PRIOR = 1;
const MOST_PRIOR = 6;

/** Whether both documents came from HTML, with a paragraph of text for each chunk of their structure. */
export function hasStructure({ pair }: Bitext): boolean {
  return [pair.source, pair.target].every(
    ({ meta, text }) => meta?.structure?.split('#').length === text.split('\n\n').length + 1,
  );
}

export function itemsOf({ pair }: Bitext): Both<Int32Array> {
  const tags = new Map<string, number>();
  return both((side) => {
    let chunk = 0;
    const items = (side === 0 ? pair.source : pair.target).meta!.structure.split(' ');
    return Int32Array.from(items, (item) =>
      item === '#' ? chunk++ : (tags.get(item) ?? tags.set(item, -1 - tags.size).get(item)!),
    );
  });
}

/** Like lengths gain a little and unlike ones lose; shared words, or the very same text, gain much. */
function chunkGains(bitext: Bitext, chunks: Both<Chunk[]>): (source: number, target: number) => number {
  const chunkOf = both((side) => {
    const numbers = new Int32Array(bitext.sizes[side]).fill(-1);
    chunks[side].forEach(({ sentences }, chunk) => numbers.fill(chunk, sentences.start, sentences.end));
    return numbers;
  });
  const overlaps = chunks[0].map(() => new Map<number, number>());
  for (const { source, target, overlap } of findCandidates(bitext, 3, 0.1)) {
    const [row, column] = [overlaps[chunkOf[0][source]], chunkOf[1][target]];
    row?.set(column, (row.get(column) ?? 0) + overlap ** 2);
  }
  const logLengths = both((side) =>
    chunks[side].map(({ text }) => Math.log(text.length * (side === 0 ? bitext.ratios.characters : 1) + 20)),
  );
  return (source, target) => {
    if (chunks[0][source].text === chunks[1][target].text) return 3;
    return (
      0.6 -
      1.5 * Math.abs(logLengths[0][source] - logLengths[1][target]) +
      6 * Math.sqrt(overlaps[source].get(target) ?? 0)
    );
  };
}

/** The sentence links inside chunks that stand in the same place; `undefined` if the pages' structures disagree. */
export function alignPages(bitext: Bitext, { threshold }: ExtractSettings, count: Count): ScoredBead[] | undefined {
  const chunks = both((side) => chunksOf(bitext, side));
  const items = itemsOf(bitext);
  const alignment = alignStructure(items, chunkGains(bitext, chunks));
  if (alignment.matchedTags < LEAST_AGREEMENT * Math.min(...both((side) => items[side].length - chunks[side].length))) {
    count('dropped.extract.structure-disagrees', 1, () => openingsOf(bitext.pair, bitext.model.id));
    return undefined;
  }
  const groups = alignment.chunks.flatMap(([i, j]) => {
    const [source, target] = [chunks[0][i], chunks[1][j]];
    if (source.text === target.text) count('dropped.extract.untranslated');
    else if (source.isLinks && target.isLinks) count('dropped.extract.boilerplate');
    else if (sizeOf(source.sentences) > 0 && sizeOf(target.sentences) > 0) {
      return {
        beads: alignRuns(bitext, source.sentences, target.sentences, MOST_PRIOR),
        most: Math.min(sizeOf(source.sentences), sizeOf(target.sentences)),
      };
    }
    return [];
  });
  // Two stories in one template have the same structure too, so place counts only as far as the words bear it out.
  const proofOf = (some: typeof groups): [proven: number, possible: number] => [
    some.flatMap(({ beads }) => beads).reduce((sum, { logit }) => sum + sigmoid(logit + 3), 0),
    some.reduce((sum, { most }) => sum + most, 0),
  ];
  const [proven, possible] = proofOf(groups);
  count('candidates', possible);
  return groups.flatMap((group) => {
    const [provenHere, possibleHere] = proofOf([group]);
    const prior =
      LEAST_PRIOR + ((MOST_PRIOR - LEAST_PRIOR) * (provenHere + (2 * proven) / (possible + 1))) / (possibleHere + 2);
    return group.beads
      .map(({ source, target, logit }) => ({ source, target, score: sigmoid(logit + prior) }))
      .filter(({ score }) => score >= threshold);
  });
}
