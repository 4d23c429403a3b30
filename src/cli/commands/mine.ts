import { fstatSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import type { Verifier } from '../../encoder/verifier.js';
import { COLD_START_PASSES } from '../../learn/sample.js';
import { mineDocuments } from '../../pipeline/mine-documents.js';
import { saveModel } from '../../pipeline/model-file.js';
import type { MiningSettings } from '../../pipeline/settings.js';
import { UsageError } from '../../records/errors.js';
import { checkEnding } from '../../sinks/formats.js';
import { allOrNothing } from '../../sinks/output.js';
import { Spool } from '../../sources/bytes/spool.js';
import { languagePairName } from '../../text/language-tag.js';
import { countLanguages, labelledFor, type Lane, lanesOf } from '../inputs/mine-models.js';
import { openVerifier } from '../inputs/open-verifier.js';
import { Reading } from '../inputs/reading.js';
import { defaultPasses, teachFromInput, tooLittleNote } from '../inputs/self-teaching.js';
import { EndingProgress } from '../messages/ending-progress.js';
import { formatFunnel } from '../messages/funnel.js';
import { missingLanguages } from '../messages/language-warnings.js';
import { suspectLines } from '../messages/suspected-sites.js';
import { addConfigOption } from '../options/config-option.js';
import { repeated, wholeNumber } from '../options/flag-values.js';
import {
  addMiningOptions,
  miningSettingsOf,
  roundDocumentsOf,
  workersOf,
  type MiningFlags,
} from '../options/mining-options.js';
import { addReadOptions, readOptionsOf, type ReadFlags } from '../options/read-options.js';
import { checkOutputs } from '../outputs/check-outputs.js';
import { documentPairLine, MineOutputs, type OutputFlags } from '../outputs/mine-outputs.js';
import { addPairOutputOptions } from '../outputs/pair-outputs.js';
import { tuneEngine } from '../process/engine-flags.js';

interface Flags extends MiningFlags, ReadFlags, OutputFlags {
  model?: string[];
  langs?: string[];
  passes?: number;
  wait?: number;
  saveModel?: string;
}

interface Job {
  paths: string[];
  flags: Flags;
  settings: MiningSettings;
  lanes: Lane[];
  verifier?: Verifier;
}

/** A pipe or a device may never end. */
function isLive(path: string): boolean {
  const stats = path === '-' ? fstatSync(0) : statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

/** Mines the input for one language pair, and returns the summary. */
async function mineLane(
  { paths, flags, settings, lanes, verifier }: Job,
  lane: Lane,
  open: () => ReturnType<MineOutputs['open']>,
): Promise<string> {
  const { languages } = lane.model;
  const reading = new Reading('mining', paths, lane !== lanes[0]);
  const ending = new EndingProgress(reading.tally);
  const seen = new Map<string, number>();
  let suspects = '';
  let translations: number | undefined;
  try {
    const all = reading.read(flags, [languages.source, languages.target]);
    const read = countLanguages(lane, lanes.length > 1 ? labelledFor(lanes, all) : all, seen);
    const passes = flags.passes ?? defaultPasses(lane.isTrained, settings);
    const { model, inputs } =
      passes > 0
        ? await teachFromInput(lane.model, read, passes, settings, verifier)
        : { model: lane.model, inputs: read };
    const { sink, documentPairs } = await open();
    const final = await mineDocuments(ending.watch(inputs), {
      model,
      settings,
      verifier,
      workers: workersOf(flags),
      roundDocuments: roundDocumentsOf(flags),
      isUnseeded: !lane.isTrained && passes === 0,
      waitPairs: flags.wait ?? (paths.some(isLive) ? undefined : Infinity),
      onTaught: (found) => (translations = found),
      count: reading.count,
      report: reading.report,
      onDecision: ({ verdict, reason }) => reading.progress.note(`A learnt model was ${verdict}. ${reason}`),
      onPairs: (pairs) => sink.write(pairs),
      onSuspects: (sites) => (suspects = [...suspectLines(sites), ''].join('\n')),
      onMined: (mined) => ending.add(mined),
      onDocumentPairs: documentPairs && ((pairs) => documentPairs.write(pairs.map(documentPairLine).join(''))),
    });
    const note = translations !== undefined && tooLittleNote(translations);
    if (note) reading.progress.note(note);
    reading.finish();
    if (flags.saveModel !== undefined) await saveModel(flags.saveModel, final);
  } finally {
    reading.progress.finish();
    ending.finish();
  }
  const missing = missingLanguages(seen, languages);
  // The funnel's last line is its own advice, which a missing language makes wrong.
  const funnel = missing
    ? formatFunnel(reading.tally).replace(/^\S.*\n$/m, `${missing}\n`)
    : formatFunnel(reading.tally);
  return lanes.length > 1 ? `${languagePairName(languages)}:\n${suspects}${funnel}` : suspects + funnel;
}

async function mine(given: string[], flags: Flags): Promise<void> {
  tuneEngine();
  readOptionsOf(flags);
  const settings = await miningSettingsOf(flags);
  const lanes = await lanesOf(flags);
  if (lanes.length > 1 && flags.saveModel !== undefined)
    throw new UsageError('--save-model keeps one model. Mine one language pair at a time to use it.');
  const outputs = new MineOutputs(
    flags,
    lanes.map(({ model }) => model.languages),
  );
  const [inputs, written] = [
    [...given, ...(flags.exclude ?? []), ...(flags.excludeHostFile ?? [])],
    await outputs.paths(),
  ];
  checkEnding(flags.saveModel, 'a model');
  // --save-model may name --model: that updates the model.
  await checkOutputs({ inputs, outputs: [...written, flags.saveModel] });
  await checkOutputs({ inputs: flags.model ?? [], outputs: written });
  const verifier = await openVerifier(flags);
  const spool = new Spool();
  try {
    // Each language pair reads the input in turn, so the order of the output does not depend on timing.
    const job = { paths: lanes.length > 1 ? await spool.keep(given) : given, flags, settings, lanes, verifier };
    let summary = '';
    await allOrNothing(async (opened) => {
      for (const [at, lane] of lanes.entries()) summary += await mineLane(job, lane, () => outputs.open(at, opened));
    });
    process.stderr.write(summary);
  } finally {
    spool.close();
    await verifier?.close();
  }
}

export function define(command: Command): void {
  command
    .description('find the parallel text in files of documents')
    .argument('<file...>', 'files, folders or archives of documents; - for standard input')
    .option('--model <file>', 'a model from "paramine train"; repeat it to mine several language pairs', repeated)
    .option('--langs <pair>', 'with no model: the two languages, such as es-en; may be repeated', repeated);
  addPairOutputOptions(command)
    .option('--document-pairs <file>', 'also write which documents were paired, as JSON Lines')
    .option(
      '--passes <n>',
      `the most rounds of learning from the input itself (default: ${COLD_START_PASSES} with no model, else 0)`,
      wholeNumber(0),
    )
    .option(
      '--wait <pairs>',
      'how many pairs wait in case later input undoes them (default: all, or 50000 from a pipe)',
      wholeNumber(0),
    )
    .option('--save-model <file>', 'keep the model with all that it learned')
    .addHelpText('after', '\nExample:\n  paramine mine news.jsonl.gz --model es-en.model --out pairs.tsv');
  addConfigOption(addReadOptions(addMiningOptions(command))).action(mine);
}
