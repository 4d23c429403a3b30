import type { ListedPair } from '../../records/pairs.js';
import type { ShownPair } from '../api.js';

/** A pair as a file gave it: two texts, and other fields that are not yet checked. */
export type ReadPair = ListedPair & Partial<Omit<ShownPair, 'source' | 'target'>>;
