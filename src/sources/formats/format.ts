import type { InputDocument } from '../../records/document.js';
import type { ReportProblem } from '../../records/errors.js';
import type { Count } from '../../records/tally.js';
import type { ReadOptions } from '../options.js';
import type { TextFile } from '../text-file.js';

export interface ReadContext extends ReadOptions {
  count: Count;
  report: ReportProblem;
  /** What to call once every file has been read. */
  atEnd?: (() => void)[];
}

/**
 * What each file of formats/ exports as `read`. It reports a bad record and goes on; it throws when the rest of the
 * file cannot be read, and the message is then reported under the file's name.
 */
export type Reader = (file: TextFile, context: ReadContext) => AsyncIterable<InputDocument>;
