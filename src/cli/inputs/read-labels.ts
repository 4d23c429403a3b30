import { InputError } from '../../records/errors.js';
import { type Label, readLabels } from '../../records/labels.js';
import { readLines } from '../../sources/lines.js';
import { warn } from '../messages/language-warnings.js';

/** A later label of the same pair replaces an earlier one. */
export async function labelsIn(paths: string[]): Promise<Label[]> {
  const labels: Label[][] = [];
  for (const path of paths) {
    let faults = 0;
    labels.push(
      await readLabels(readLines(path), path, ({ origin, reason }) => (faults++, warn(`${origin}: ${reason}`))),
    );
    if (faults > 0 && labels.at(-1)!.length === 0)
      throw new InputError(
        `${path} holds no label. Give the labels.jsonl that the dashboard or "paramine review" wrote.`,
      );
  }
  return labels.flat();
}
