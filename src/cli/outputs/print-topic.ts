import { describeLoss } from '../../log/log.js';
import type { Decoded, FollowOptions, Stream } from '../../log/stream.js';
import { jsonLine } from '../../sinks/jsonl.js';
import { openOutput } from '../../sinks/output.js';
import { warnOnStandardError } from '../config/stream-settings.js';

/** Prints a line of JSON for each record, as `show` gives it. Returns how many there were. */
export async function printTopic<T>(
  stream: Stream,
  topic: string,
  options: FollowOptions,
  show: (record: Decoded<T>) => unknown,
): Promise<number> {
  const output = await openOutput();
  let printed = 0;
  for await (const { records, problems, losses } of stream.follow<T>(topic, options)) {
    for (const loss of losses) warnOnStandardError(describeLoss(loss, stream.prefix));
    for (const { origin, reason } of problems) warnOnStandardError(`skipped ${origin}: ${reason}`);
    if (records.length > 0) await output.write(records.map((record) => jsonLine(show(record))).join(''));
    printed += records.length;
  }
  return printed;
}
