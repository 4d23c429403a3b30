import type { Command } from 'commander';
import type { Retraction } from '../../pipeline/retractions.js';
import { keyOf } from '../../pipeline/run/inputs.js';
import { findMatches, type Match } from '../../pipeline/run/matches.js';
import { InputError, UsageError } from '../../records/errors.js';
import { readLines } from '../../sources/lines.js';
import { formatCount } from '../../text/format-count.js';
import { openStream } from '../config/stream-settings.js';
import { addStreamOptions, type StreamFlags } from '../options/log-options.js';

const RECORDS_AN_APPEND = 500;

interface Flags extends StreamFlags {
  from?: string;
  reason?: string;
  check: boolean;
}

function lineOf(name: string, { pairs, isKnown, alike, copies }: Match): string {
  if (pairs > 0) return `${name}: ${formatCount(pairs)} ${pairs === 1 ? 'pair' : 'pairs'}`;
  if (copies.size > 0)
    return `${name}: no pairs, but its text was mined from ${[...copies].join(' and ')}; retract that too to withdraw the text`;
  if (isKnown) return `${name}: a document with no pairs so far`;
  return `${name}: matches nothing${alike.size > 0 ? `; did you mean ${[...alike].join(' or ')}` : ''}`;
}

function report(matches: Map<string, Match>): void {
  for (const [name, match] of matches) console.error(lineOf(name, match));
  const unknown = [...matches.values()].filter(({ isKnown }) => !isKnown).length;
  if (unknown === 0) return;
  throw new InputError(
    `No document in the log has ${formatCount(unknown)} of the ${formatCount(matches.size)} names. All are on record, ` +
      'and hold for documents that come later. Give each exactly as the pairs do, or add --no-check.',
  );
}

async function run(named: string[], { from, reason, check, ...flags }: Flags): Promise<void> {
  if (named.length === 0 && from === undefined) throw new UsageError('Name a document by id or URL, or give --from.');
  const batches = [named];
  if (from !== undefined) for await (const lines of readLines(from)) batches.push(lines.map((line) => line.trim()));
  const documents = [...new Set(batches.flat())].filter(Boolean);
  if (documents.length === 0) throw new InputError(`${from ?? 'The call'} names no document.`);

  const at = new Date().toISOString();
  const retractions = documents.map((document): Retraction => ({ document, at, reason }));
  // A mistyped folder must not swallow a take-down, so the log has to exist.
  const stream = await openStream(flags, { topics: ['retractions', ...(check ? ['parallel'] : [])] });
  try {
    for (let start = 0; start < retractions.length; start += RECORDS_AN_APPEND) {
      await stream.append('retractions', retractions.slice(start, start + RECORDS_AN_APPEND), ({ document }) =>
        keyOf(document),
      );
    }
    // Only now, so that a take-down never waits for the search, or fails with it.
    if (check) report(await findMatches(stream, documents));
  } finally {
    await stream.close();
  }
  console.error(`Documents retracted: ${formatCount(documents.length)}. Shards already written keep their pairs.`);
}

export function define(command: Command): void {
  addStreamOptions(command)
    .description("keep documents' pairs out of all later exports, as for a deleted post or a take-down")
    .argument('[documents...]', 'ids or URLs, exactly as the pairs give them')
    .option('--from <file>', 'a file of ids or URLs, one a line; - is standard input')
    .option('--reason <text>', 'why, for the record')
    .option('--no-check', 'do not search the log for what each name matches, as for documents that have yet to come')
    .addHelpText('after', '\nExample:\n  paramine retract --state state https://example.org/post/7 --reason deleted')
    .action(run);
}
