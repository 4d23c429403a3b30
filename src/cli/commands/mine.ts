import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { Model } from '../../model/model.js';
import { mineDocuments } from '../../pipeline/mine-documents.js';
import { loadModel, saveModel } from '../../pipeline/model-file.js';
import { UsageError } from '../../records/errors.js';
import type { DocumentPair } from '../../records/pairs.js';
import { formatNames } from '../../sinks/formats.js';
import { jsonLine } from '../../sinks/jsonl.js';
import { openSink } from '../../sinks/open.js';
import { openOutput } from '../../sinks/output.js';
import { parseLanguagePair } from '../../text/language-tag.js';
import { oneOf } from '../config/values.js';
import { EndingProgress } from '../ending-progress.js';
import { wholeNumber } from '../flag-values.js';
import { formatFunnel } from '../funnel.js';
import {
  addMiningOptions,
  miningSettingsOf,
  roundDocumentsOf,
  workersOf,
  type MiningFlags,
} from '../mining-options.js';
import { addReadOptions, readOptionsOf, type ReadFlags } from '../read-options.js';
import { Reading } from '../reading.js';
import { COLD_START_PASSES, defaultPasses, teachFromInput } from '../self-teaching.js';
import { keepHeapTight } from '../tight-heap.js';

interface Flags extends MiningFlags, ReadFlags {
  model?: string;
  langs?: string;
  out?: string;
  format?: string;
  documentPairs?: string;
  passes?: number;
  saveModel?: string;
}

async function modelOf(flags: Flags): Promise<Model> {
  const languages = flags.langs === undefined ? undefined : parseLanguagePair(flags.langs);
  if (flags.model === undefined) {
    if (languages) return Model.empty(languages);
    throw new UsageError('Give --model FILE from "paramine train", or --langs es-en to start from nothing.');
  }
  const model = await loadModel(flags.model);
  const { source, target } = model.languages;
  if (languages && (languages.source !== source || languages.target !== target)) {
    throw new UsageError(`${flags.model} is a model of ${source}-${target}, not ${flags.langs}. Leave --langs out.`);
  }
  return model;
}

function refuseToOverwrite(inputs: (string | undefined)[], outputs: (string | undefined)[]): void {
  const identity = (path: string | undefined): string | undefined => {
    const found = path === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
    return found?.isFile() ? `${found.dev}:${found.ino}` : undefined;
  };
  const read = new Set(inputs.map(identity));
  const clash = outputs.find((path) => identity(path) !== undefined && read.has(identity(path)));
  if (clash) throw new UsageError(`${clash} is an input too. Write to another file.`);
}

function documentPairLine({ source, target, score, via }: DocumentPair): string {
  const [from, to] = [source, target].map(({ id, lang, url }) => ({ doc: id, lang, url }));
  return jsonLine({ source: from, target: to, score, via });
}

async function mine(paths: string[], flags: Flags): Promise<void> {
  keepHeapTight();
  readOptionsOf(flags);
  const settings = await miningSettingsOf(flags);
  const base = await modelOf(flags);
  const { languages } = base;
  const reading = new Reading('mining', paths);
  refuseToOverwrite([...paths, flags.model], [flags.out, flags.documentPairs]);
  refuseToOverwrite(paths, [flags.saveModel]);
  const sink = await openSink({ out: flags.out, format: flags.format, languages });
  const documentPairs = flags.documentPairs === undefined ? undefined : await openOutput(flags.documentPairs);
  const ending = new EndingProgress(reading.tally);
  try {
    const read = reading.read(flags, [languages.source, languages.target]);
    const passes = flags.passes ?? defaultPasses(flags.model !== undefined, settings);
    const { model, inputs } =
      passes > 0 ? await teachFromInput(base, read, passes, settings) : { model: base, inputs: read };
    const final = await mineDocuments(ending.watch(inputs), {
      model,
      settings,
      workers: workersOf(flags),
      roundDocuments: roundDocumentsOf(flags),
      count: reading.count,
      report: reading.report,
      onPairs: (pairs) => sink.write(pairs),
      onDocumentPairs: (pairs) => {
        ending.add(pairs.length);
        return documentPairs?.write(pairs.map(documentPairLine).join(''));
      },
    });
    if (flags.saveModel !== undefined) await saveModel(flags.saveModel, final);
  } finally {
    reading.progress.finish();
    ending.finish();
    await Promise.all([sink.close(), documentPairs?.close()]);
  }
  reading.finish();
  process.stderr.write(formatFunnel(reading.tally));
}

export function define(command: Command): void {
  command
    .description('find the parallel text in files of documents')
    .argument('<file...>', 'files, folders or archives of documents; - for standard input')
    .option('--model <file>', 'a model from "paramine train"')
    .option('--langs <pair>', 'with no model: the two languages, such as es-en')
    .option('--out <file>', 'where to write the pairs (default: standard output)')
    .option(
      '--format <name>',
      `${formatNames.join(', ')} (default: by the ending of --out, else jsonl)`,
      oneOf(...formatNames),
    )
    .option('--document-pairs <file>', 'also write which documents were paired, as JSON Lines')
    .option(
      '--passes <n>',
      `the most rounds of learning from the input itself (default: ${COLD_START_PASSES} with no model, else 0)`,
      wholeNumber(0),
    )
    .option('--save-model <file>', 'keep the model with all that it learned')
    .addHelpText('after', '\nExample:\n  paramine mine news.jsonl.gz --model es-en.model --out pairs.tsv');
  addReadOptions(addMiningOptions(command)).action(mine);
}
