import { existsSync, fstatSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import type { Verifier } from '../../encoder/verifier.js';
import { COLD_START_PASSES, FEW_TRANSLATIONS } from '../../learn/sample.js';
import { Model } from '../../model/model.js';
import { type Census, countIn, hasTurnedUp, pairsFound } from '../../pipeline/language-pairs.js';
import {
  mineDocuments,
  type MineDocumentsOptions,
  minePrepared,
  poolOf,
  prepareAll,
} from '../../pipeline/mine-documents.js';
import { saveModel } from '../../pipeline/model-file.js';
import type { MiningSettings } from '../../pipeline/settings.js';
import type { LanguagePairReport } from '../../pipeline/status/report.js';
import { UsageError } from '../../records/errors.js';
import { type LanguagePair, languagesOf } from '../../records/pairs.js';
import { type Count, countInto, type Tally } from '../../records/tally.js';
import { checkEnding } from '../../sinks/formats.js';
import { allOrNothing, type Closable } from '../../sinks/output.js';
import { formatCount } from '../../text/format-count.js';
import { languagePairName } from '../../text/language-tag.js';
import { countLanguages, isFolder, type Lane, type Wanted, wantedInFiles } from '../inputs/mine-models.js';
import { openVerifier } from '../inputs/open-verifier.js';
import { Reading } from '../inputs/reading.js';
import { defaultPasses, teachFromInput, tooLittleNote } from '../inputs/self-teaching.js';
import { EndingProgress } from '../messages/ending-progress.js';
import { formatFunnel } from '../messages/funnel.js';
import { languagePairLines, passedOverLines } from '../messages/language-pairs.js';
import { Progress } from '../messages/progress.js';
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
import { counted, named } from '../status/words.js';
import { tuneEngine } from '../process/engine-flags.js';

interface Flags extends MiningFlags, ReadFlags, OutputFlags {
  model?: string[];
  langs?: string[];
  passes?: number;
  wait?: number;
  saveModel?: string;
}

interface Job extends Wanted {
  paths: string[];
  flags: Flags;
  settings: MiningSettings;
  verifier?: Verifier;
  reading: Reading;
  /** What is written appears only if all succeeds. */
  opened: Closable[];
}

/** A worker keeps what it has worked out about each model's words, so its place is taken after this many. */
const LANES_A_POOL = 8;

/** A pipe or a device may never end. */
function isLive(path: string): boolean {
  const stats = path === '-' ? fstatSync(0) : statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

const areSeveral = ({ lanes, patterns }: Wanted): boolean => lanes.length > 1 || patterns.length > 0;

function modelPath(
  { flags: { saveModel: path }, ...wanted }: Pick<Job, 'flags'> & Wanted,
  pair: LanguagePair,
): string | undefined {
  const isInFolder = path !== undefined && (areSeveral(wanted) || isFolder(path) || path.endsWith('/'));
  return isInFolder ? join(path, `${languagePairName(pair)}.model`) : path;
}

/** Where these language pairs are written. It refuses what cannot be. */
async function outputsFor(job: Pick<Job, 'paths' | 'flags'> & Wanted, pairs: LanguagePair[]): Promise<MineOutputs> {
  const { paths, flags } = job;
  const outputs = new MineOutputs(flags, pairs, areSeveral(job));
  const written = await outputs.paths();
  const inputs = [...paths, ...(flags.exclude ?? []), ...(flags.excludeHostFile ?? [])];
  // --save-model may name --model: that updates the model.
  await checkOutputs({ inputs, outputs: [...written, ...pairs.map((pair) => modelPath(job, pair))] });
  await checkOutputs({ inputs: flags.model ?? [], outputs: written });
  return outputs;
}

/** What every language pair is mined with. Its suspected sites are added to `notes`. */
function miningOptionsOf(
  { flags, settings, verifier, reading }: Job,
  { sink, documentPairs }: Awaited<ReturnType<MineOutputs['open']>>,
  notes: string[],
): Omit<MineDocumentsOptions, 'model'> {
  return {
    ...{ settings, verifier, roundDocuments: roundDocumentsOf(flags), report: reading.report },
    onDecision: ({ verdict, reason }) => reading.progress.note(`A learnt model was ${verdict}. ${reason}`),
    onPairs: (pairs) => sink.write(pairs),
    onSuspects: (sites) => notes.push(...suspectLines(sites)),
    onDocumentPairs: documentPairs && ((pairs) => documentPairs.write(pairs.map(documentPairLine).join(''))),
  };
}

const linesOf = (lines: string[]): string => lines.map((line) => `${line}\n`).join('');

/** Mines the input as it is read, and returns the summary. */
async function mineOne(job: Job, outputs: MineOutputs): Promise<string> {
  const { paths, flags, settings, verifier, reading } = job;
  const [lane] = job.lanes;
  const { languages } = lane.model;
  const ending = new EndingProgress(reading.tally);
  const seen = new Map<string, number>();
  const notes: string[] = [];
  let translations: number | undefined;
  try {
    const read = countLanguages(lane, reading.read(flags, [languages.source, languages.target]), seen);
    const passes = flags.passes ?? defaultPasses(lane.isTrained, settings);
    const { model, inputs } =
      passes > 0
        ? await teachFromInput(lane.model, read, passes, settings, verifier)
        : { model: lane.model, inputs: read };
    const final = await mineDocuments(ending.watch(inputs), {
      ...miningOptionsOf(job, await outputs.open(0, job.opened), notes),
      model,
      workers: workersOf(flags),
      isUnseeded: !lane.isTrained && passes === 0,
      waitPairs: flags.wait ?? (paths.some(isLive) ? undefined : Infinity),
      onTaught: (found) => (translations = found),
      count: reading.count,
      onMined: (mined) => ending.add(mined),
    });
    const note = translations !== undefined && tooLittleNote(translations);
    if (note) reading.progress.note(note);
    reading.finish();
    if (flags.saveModel !== undefined) await saveModel(modelPath(job, languages)!, final);
  } finally {
    ending.finish();
  }
  const missing = missingLanguages(seen, languages);
  const funnel = formatFunnel(reading.tally);
  // The funnel's last line is its own advice, which a missing language makes wrong.
  return linesOf(notes) + (missing ? funnel.replace(/^\S.*\n$/m, `${missing}\n`) : funnel);
}

function modelNote({ isTrained, model }: Lane, translations: number): string {
  if (isTrained) return model.id;
  const few = translations < FEW_TRANSLATIONS ? ': too little to learn from' : '';
  return `self-taught from about ${counted(translations, 'translation')}${few}`;
}

/** Prepares the input once, and mines each language pair from that in turn, so that no order depends on timing. */
async function mineSeveral(job: Job): Promise<string> {
  const { flags, settings, verifier, reading, patterns, opened } = job;
  const [{ DocumentStore }, { teachAll }] = await Promise.all([
    import('../../pipeline/document-store.js'),
    import('../../pipeline/teach-all.js'),
  ]);
  const store = new DocumentStore();
  let pool = poolOf(settings, workersOf(flags));
  try {
    const census: Census = {};
    const models = job.lanes.map(({ model }) => model);
    const languages = languagesOf(models, patterns);
    const preparing = { settings, models, languages, pool, count: reading.count, report: reading.report };
    await prepareAll(reading.read(flags, languages), preparing, (document, labelled) => {
      countIn(census, document, patterns.length > 0 ? labelled : document.lang);
      store.add(document);
    });
    reading.finish();

    const found = pairsFound(
      patterns,
      census,
      models.map(({ languages }) => languages),
    );
    const lanes = [...job.lanes, ...found.map((pair) => ({ model: Model.empty(pair), isTrained: false }))];
    const pairs = lanes.map(({ model }) => model.languages);
    const outputs = await outputsFor(job, pairs.length > 0 ? pairs : patterns);
    if (pairs.length === 0 && outputs.isShared) await outputs.open(0, opened);
    const pupils = lanes.map(({ model, isTrained }) => ({
      model,
      passes: flags.passes ?? defaultPasses(isTrained, settings),
    }));
    const learning = new Progress('learning', { total: lanes.length, unit: 'language pairs' });
    const { taught, triangulation } = await teachAll(store, pupils, {
      ...{ settings, verifier },
      onPass: (done, pair, pass, found) =>
        learning.update(done, `${languagePairName(pair)}, pass ${pass}: about ${formatCount(found)} translations`),
    }).finally(() => learning.finish());

    const [rows, notes]: [LanguagePairReport[], string[]] = [[], []];
    const seen = new Map(Object.keys(census).map((lang) => [lang, store.sizeOf(lang)]));
    for (const [at, lane] of lanes.entries()) {
      const [name, both] = [languagePairName(pairs[at]), [pairs[at].source, pairs[at].target]];
      const documents = both.map((lang) => store.sizeOf(lang));
      const tally: Tally = {};
      const count: Count = (what, amount) => [reading.count, countInto(tally)].forEach((add) => add(what, amount));
      if (at > 0 && at % LANES_A_POOL === 0) pool = await pool.close().then(() => poolOf(settings, workersOf(flags)));
      const mining = new Progress(`mining ${name}`, { total: documents[0] + documents[1], unit: 'documents' });
      const final = await minePrepared(mining.over(documents.includes(0) ? [] : store.read(both)), {
        ...miningOptionsOf(job, await outputs.open(at, opened), notes),
        // A view of its own, whose words leave memory with it.
        ...{ model: Model.open(taught[at].model.bytes), pool, count, waitPairs: flags.wait ?? Infinity },
        calibration: triangulation?.calibration(),
        isUnseeded: !lane.isTrained && pupils[at].passes === 0,
        onTaught: (translations) => (taught[at].translations = translations),
      }).finally(() => mining.finish());
      if (flags.saveModel !== undefined) await saveModel(modelPath(job, pairs[at])!, final);
      const model = documents.includes(0)
        ? `no document is in ${named(both[documents.indexOf(0)])}`
        : modelNote(lane, taught[at].translations);
      rows.push({
        languages: name,
        documents,
        documentPairs: tally['document-pairs'] ?? 0,
        kept: tally.kept ?? 0,
        model,
      });
    }

    const mined = languagesOf(lanes.map(({ model }) => model));
    const others = [...seen].filter(([lang]) => !mined.includes(lang));
    for (const [, size] of others) reading.count('dropped.pair.other-language', size);
    const passedOver =
      patterns.length > 0
        ? passedOverLines(
            Object.fromEntries(others.filter(([lang]) => !hasTurnedUp(census, lang) && !languages.includes(lang))),
          )
        : [];
    const none =
      lanes.length === 0 ? [`No two languages of the input fit --langs ${patterns.map(languagePairName).join()}.`] : [];
    return linesOf(notes) + formatFunnel(reading.tally) + linesOf([...languagePairLines(rows), ...none, ...passedOver]);
  } finally {
    await pool.close();
  }
}

async function mine(paths: string[], flags: Flags): Promise<void> {
  tuneEngine();
  readOptionsOf(flags);
  const settings = await miningSettingsOf(flags);
  const wanted = await wantedInFiles(flags);
  const { lanes, patterns } = wanted;
  checkEnding(flags.saveModel, 'a model');
  if (
    areSeveral(wanted) &&
    flags.saveModel !== undefined &&
    !isFolder(flags.saveModel) &&
    (existsSync(flags.saveModel) || flags.saveModel.endsWith('.model'))
  )
    throw new UsageError('With several language pairs, --save-model names a folder, which gets a model for each.');
  const outputs = await outputsFor({ paths, flags, ...wanted }, [
    ...lanes.map(({ model }) => model.languages),
    ...patterns,
  ]);
  const reading = new Reading(areSeveral(wanted) ? 'reading' : 'mining', paths);
  const verifier = await openVerifier(flags);
  try {
    let summary = '';
    await allOrNothing(async (opened) => {
      const job = { ...wanted, paths, flags, settings, verifier, reading, opened };
      summary = await (areSeveral(wanted) ? mineSeveral(job) : mineOne(job, outputs));
    });
    process.stderr.write(summary);
  } finally {
    reading.progress.finish();
    await verifier?.close();
  }
}

export function define(command: Command): void {
  command
    .description('find the parallel text in files of documents')
    .argument('<file...>', 'files, folders or archives of documents; - for standard input')
    .option('--model <file>', 'a model from "paramine train", or a folder of models; may be repeated', repeated)
    .option(
      '--langs <pair>',
      "with no model: the two languages, such as es-en, or '*-en' or '*-*' for all that turn up; may be repeated",
      repeated,
    );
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
    .option('--save-model <file>', 'keep the model with all that it learned; a folder, for several language pairs')
    .addHelpText('after', '\nExample:\n  paramine mine news.jsonl.gz --model es-en.model --out pairs.tsv');
  addConfigOption(addReadOptions(addMiningOptions(command))).action(mine);
}
