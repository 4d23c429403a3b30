import type { Command } from 'commander';
import { defaultPairSettings } from '../../pair/settings.js';
import { SiteMemory } from '../../pair/site-memory.js';
import type { Document } from '../../records/document.js';
import { InputError } from '../../records/errors.js';
import { noJournal } from '../../records/journal.js';
import { checkEnding } from '../../sinks/formats.js';
import { jsonLine } from '../../sinks/jsonl.js';
import { withOutput } from '../../sinks/output.js';
import { prepareDocument } from '../../sources/prepare.js';
import { Reading } from '../inputs/reading.js';
import { formatCounts } from '../messages/count-table.js';
import { languagePairOf } from '../messages/language-warnings.js';
import { addOptOutOption } from '../options/clean-options.js';
import { addReadOptions, readOptionsOf, type ReadFlags } from '../options/read-options.js';
import { checkOutputs } from '../outputs/check-outputs.js';
import { tuneLoadedEngine } from '../process/engine-flags.js';

interface Flags extends ReadFlags {
  langs?: string;
  out?: string;
  ignoreOptOuts?: boolean;
}

const BATCH_CHARS = 65536;

async function* documentsOf(reading: Reading, flags: Flags, languages?: string[]): AsyncGenerator<Document> {
  const sites = new SiteMemory(defaultPairSettings.siteMemory, noJournal);
  for await (const input of reading.read(flags, languages)) {
    try {
      const prepared = await prepareDocument(input, {
        languages: languages ?? [],
        count: reading.count,
        ignoreOptOuts: flags.ignoreOptOuts,
      });
      yield* prepared.map((document) => sites.mark(document));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      reading.count('dropped.prepare.unreadable');
      reading.report({ origin: `document ${input.id ?? input.url ?? 'with no id'}`, reason: error.message });
    }
  }
}

async function read(paths: string[], flags: Flags): Promise<void> {
  readOptionsOf(flags);
  const pair = flags.langs === undefined ? undefined : languagePairOf(flags.langs);
  checkEnding(flags.out, 'JSON Lines', 'jsonl');
  await checkOutputs({ inputs: paths, outputs: [flags.out ?? '-'] });
  const reading = new Reading('reading', paths);
  const kinds = new Map<string, number>();
  await withOutput(flags.out, async (output) => {
    let lines = '';
    for await (const document of documentsOf(reading, flags, pair && [pair.source, pair.target])) {
      if (kinds.size === 0) tuneLoadedEngine();
      const kind = `${document.publishedAt ? '' : 'undated '}${document.kind}s in ${document.lang}`;
      kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
      lines += jsonLine(document);
      if (lines.length < BATCH_CHARS) continue;
      await output.write(lines);
      lines = '';
    }
    await output.write(lines);
    reading.finish();
    if (kinds.size === 0 && reading.tally['dropped.prepare.unreadable'])
      throw new InputError('No document could be read.');
  });
  const found = [...kinds].sort((a, b) => b[1] - a[1]).map(([kind, count]) => [count, kind] as const);
  const skipped = Object.entries(reading.tally)
    .filter(([name]) => name.startsWith('dropped.'))
    .map(([name, count]) => [count, `skipped: ${name.split('.').at(-1)}`] as const);
  process.stderr.write(formatCounts([...(found.length > 0 ? found : [[0, 'documents'] as const]), ...skipped]));
}

export function define(command: Command): void {
  command
    .description('print documents as the miner sees them, as JSON Lines')
    .argument('<file...>', 'files, folders or archives of documents; - for standard input')
    .option('--langs <pair>', 'the languages to be mined, which settle close calls of detection')
    .option('--out <file>', 'where to write (default: standard output)')
    .addHelpText('after', '\nExample:\n  paramine read crawl.warc.gz --out documents.jsonl');
  addOptOutOption(addReadOptions(command)).action(read);
}
