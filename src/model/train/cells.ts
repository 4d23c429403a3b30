import { groupBy, runOfEach, withRoom } from '../arrays/numeric.js';
import type { Both } from '../model.js';
import type { StemmedSide } from './corpus.js';

/**
 * Every pair of stems that share a sentence pair is a parameter, and a source stem's parameters are one row. Each cell
 * of each sentence pair holds its place in that row, found once, so that EM does no hashing.
 */
export interface CellIndex {
  sides: Both<StemmedSide>;
  /** Where each sentence pair's cells start; they lie source token by source token. */
  cellStarts: Int32Array;
  cells: Uint16Array;
}

/** Stems past this many in one row share its last place; only the commonest words meet so many. */
const LAST_PLACE = 0xffff;

/** Fills the cells of every `shards`-th source stem, and returns those rows' lengths and target stems. */
export function indexCells(
  { sides: [source, target], cellStarts, cells }: CellIndex,
  shard: number,
  shards: number,
): { lengths: Int32Array; columns: Int32Array } {
  const sentenceOf = runOfEach(source.offsets);
  const { starts, order } = groupBy(source.stems, source.stemKeys.length);
  const lengths = new Int32Array(source.stemKeys.length);
  const placeOf = new Int32Array(target.stemKeys.length).fill(-1);
  const { stems, offsets } = target;
  let columns = new Int32Array(1 << 17);
  let used = 0;
  for (let stem = shard; stem < lengths.length; stem += shards) {
    columns = withRoom(columns, used + LAST_PLACE + 1);
    let length = 0;
    for (let at = starts[stem]; at < starts[stem + 1]; at++) {
      const n = sentenceOf[order[at]];
      const end = offsets[n + 1];
      let cell = cellStarts[n] + (order[at] - source.offsets[n]) * (end - offsets[n]);
      for (let token = offsets[n]; token < end; token++) {
        let place = placeOf[stems[token]];
        if (place < 0 && length > LAST_PLACE) place = LAST_PLACE;
        else if (place < 0) columns[used + (place = placeOf[stems[token]] = length++)] = stems[token];
        cells[cell++] = place;
      }
    }
    for (let place = 0; place < length; place++) placeOf[columns[used + place]] = -1;
    used += lengths[stem] = length;
  }
  return { lengths, columns: columns.slice(0, used) };
}
