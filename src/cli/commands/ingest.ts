import type { Command } from 'commander';
import { Stream } from '../../log/stream.js';
import { Ingester } from '../../pipeline/run/ingest.js';
import { inputTopics } from '../../pipeline/run/inputs.js';
import { InputError, type Problem } from '../../records/errors.js';
import { formatCount } from '../../text/format-count.js';
import { parseLanguagePair } from '../../text/language-tag.js';
import { configOf, streamSettingsOf, warnOnStandardError } from '../config/stream-settings.js';
import { Reading } from '../inputs/reading.js';
import { addStreamOptions, type StreamFlags } from '../options/log-options.js';
import { addReadOptions, readOptionsOf, type ReadFlags } from '../options/read-options.js';

interface Flags extends StreamFlags, ReadFlags {
  langs?: string;
}

/** A file that holds nothing but bad lines need not be copied into the log whole. */
const maxDeadLetters = 10_000;

async function ingest(paths: string[], flags: Flags): Promise<void> {
  readOptionsOf(flags);
  const languages = flags.langs === undefined ? undefined : Object.values(parseLanguagePair(flags.langs));
  const reading = new Reading('ingesting', paths);
  const written = [...Object.values(inputTopics), 'dead-letters'];
  const stream = await Stream.open(streamSettingsOf(await configOf(flags)), warnOnStandardError, written);
  const ingester = new Ingester(stream);
  const problems: Problem[] = [];
  let [documents, letters] = [0, 0];
  const keep = (problem: Problem): void => void (letters++ < maxDeadLetters && problems.push(problem));
  const sendProblems = async (): Promise<void> => {
    for (const problem of problems.splice(0)) await ingester.addUnreadable(problem);
  };
  try {
    for await (const document of reading.read(flags, languages, keep)) {
      try {
        await ingester.add(document);
        documents++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const problem = { origin: `document ${document.id}`, reason: error.message, raw: JSON.stringify(document) };
        for (const tell of [reading.report, keep]) tell(problem);
      }
      await sendProblems();
    }
    await sendProblems();
    await ingester.end();
  } finally {
    await stream.close();
  }
  reading.finish();
  const skipped = Object.entries(reading.tally).map(
    ([name, n]) => `; skipped ${formatCount(n)} ${name.split('.').at(-1)}`,
  );
  reading.progress.note(`Ingested ${formatCount(documents)} documents${skipped.join('')}.`);
}

export function define(command: Command): void {
  addReadOptions(addStreamOptions(command))
    .description('append files of documents to the input topics')
    .argument('<file...>', 'files, folders or archives of documents; - for standard input')
    .option('--langs <pair>', 'the languages wanted; settles doubtful code pages and picks Wikipedia links')
    .addHelpText('after', '\nExample:\n  paramine ingest news.jsonl.gz --state state')
    .action(ingest);
}
