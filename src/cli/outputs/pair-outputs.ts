import type { Command } from 'commander';
import type { LanguagePair } from '../../records/pairs.js';
import type { Layout } from '../../sinks/encoder.js';
import { checkEnding, chooseFormat, endingOf, formatNames, promiseOf } from '../../sinks/formats.js';
import { openSink, pathsOfSink, type Sink } from '../../sinks/open.js';
import { allOrNothing, openOutput, type Output } from '../../sinks/output.js';
import { oneOf } from '../config/values.js';
import { warn } from '../messages/language-warnings.js';
import { wholeNumber } from '../options/flag-values.js';
import { checkOutputs } from './check-outputs.js';

export interface PairOutputFlags extends Layout {
  out?: string;
  format?: string;
}

export function addPairOutputOptions(command: Command): Command {
  command
    .option('--out <file>', 'where to write the pairs (default: standard output)')
    .option(
      '--format <name>',
      `${formatNames.join(', ')} (default: by the ending of --out, else jsonl)`,
      oneOf(...formatNames),
    );
  return addWritingOptions(command);
}

export function addWritingOptions(command: Command): Command {
  return command
    .option('--both-directions', 'write each pair a second time, with its sides exchanged')
    .option('--prompt <text>', 'for chat: the request, with {source_language}, {target_language}, {text} and {context}')
    .option('--context <pairs>', 'for chat: show the text of up to this many pairs before', wholeNumber(1));
}

export const layoutOf = ({ bothDirections, prompt, context }: Layout): Layout => ({ bothDirections, prompt, context });

export function formatOf({ out, format }: PairOutputFlags): string {
  const chosen = chooseFormat(format, out);
  if ((promiseOf(out) ?? endingOf(chosen)) !== endingOf(chosen) && chosen !== 'moses')
    warn(`${out} will hold ${chosen}, as --format says.`);
  return chosen;
}

interface Outputs extends PairOutputFlags {
  /** A file of JSON Lines for what does not go to `out`. */
  rest?: string;
  inputs: (string | undefined)[];
  languages: LanguagePair;
}

/** Checks and opens both outputs for `work`; they appear together, and only if it succeeds. */
export async function withPairOutputs<T>(
  { rest, inputs, languages, ...flags }: Outputs,
  work: (outputs: { sink: Sink; rest?: Output; hasWordLinks: boolean }) => Promise<T>,
): Promise<T> {
  const plan = { out: flags.out, format: formatOf(flags), languages, ...layoutOf(flags) };
  checkEnding(rest, 'JSON Lines', 'jsonl');
  await checkOutputs({ inputs, outputs: [...(await pathsOfSink(plan)), rest] });
  return allOrNothing(async (opened) => {
    const sink = await openSink(plan);
    opened.push(sink);
    const output = rest === undefined ? undefined : await openOutput(rest);
    if (output) opened.push(output);
    return work({ sink, rest: output, hasWordLinks: !['tsv', 'moses', 'tmx', 'chat'].includes(plan.format) });
  });
}
