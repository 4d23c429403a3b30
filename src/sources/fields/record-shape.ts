import type { InputDocument } from '../../records/document.js';
import type { ReadOptions } from '../options.js';
import type { Fields } from './document.js';

/** A JSON record of a known service. `convert` gives nothing for a record that holds no text of its own. */
export interface RecordShape {
  matches(record: Fields): boolean;
  convert(record: Fields, options: ReadOptions): InputDocument[];
}
