import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { labelsFor, parallelTexts } from '../../learn/labelled.js';
import { DEFAULT_FILTER_RECALL, type TrainOptions, trainModel } from '../../learn/train.js';
import { saveModel } from '../../pipeline/model-file.js';
import { withTrainingThread } from '../../pipeline/threads/training-thread.js';
import { InputError, UsageError } from '../../records/errors.js';
import { type Label, readLabels } from '../../records/labels.js';
import type { LanguagePair } from '../../records/pairs.js';
import { checkEnding } from '../../sinks/formats.js';
import { filesBeside } from '../../sources/corpus.js';
import { readLines } from '../../sources/lines.js';
import { formatCount } from '../../text/format-count.js';
import {
  addResourceOptions,
  exportLanguageModels,
  readResources,
  type ResourceFlags,
  resourcePaths,
} from '../inputs/fragment-resources.js';
import { addLayoutOptions, readSeed, type SeedFlags } from '../inputs/read-seed.js';
import { languagePairOf } from '../messages/language-warnings.js';
import { formatDuration, Progress } from '../messages/progress.js';
import { repeated, share, wholeNumber } from '../options/flag-values.js';
import { checkOutputs } from '../outputs/check-outputs.js';

interface Flags extends SeedFlags, ResourceFlags {
  langs: string;
  out: string;
  labelled?: string[];
  filterRecall?: number;
  workers?: number;
}

async function readLabelFiles(paths: string[], languages: LanguagePair): Promise<Label[]> {
  const say = (message: string): unknown => process.stderr.write(`${message}\n`);
  let labels: Label[] = [];
  for (const path of paths) {
    const all = await readLabels(readLines(path), path, ({ origin, reason }) => say(`${origin}: ${reason}`));
    const ours = labelsFor(all, languages);
    say(`${path}: ${formatCount(ours.length)} of its ${formatCount(all.length)} labels are for this language pair.`);
    labels = labels.concat(ours);
  }
  return labels;
}

async function train(flags: Flags): Promise<void> {
  const startedMs = Date.now();
  const languages = languagePairOf(flags.langs);
  if (!flags.corpus && !flags.dictionary && !flags.labelled)
    throw new UsageError('Give a seed to learn from: --corpus, --dictionary or --labelled.');
  const { read, written } = resourcePaths(flags);
  const seeds = [...(flags.corpus ?? []), ...(flags.dictionary ?? [])];
  checkEnding(flags.out, 'a model');
  for (const path of written) checkEnding(path, 'an ARPA file');
  await checkOutputs({
    inputs: [...seeds, ...seeds.flatMap((path) => filesBeside(path, languages)), ...(flags.labelled ?? []), ...read],
    outputs: [flags.out, ...written],
  });
  const labels = await readLabelFiles(flags.labelled ?? [], languages);
  const resources = await readResources(flags, languages);
  // A classifier must not meet pairs that its lexicon has learned, so labels are seed only where there is no other.
  const seed = await readSeed(flags, languages, flags.corpus || flags.dictionary ? [] : labels.flatMap(parallelTexts));
  if (seed.size === 0)
    throw new InputError('The seed has no usable pair. Each line needs source text, a tab, then target text.');
  const entries = seed.isEntry.filter(Boolean).length;
  const progress = new Progress('training', { total: 1 });
  progress.note(
    `Training on ${formatCount(seed.size - entries)} sentence pairs and ${formatCount(entries)} dictionary entries.`,
  );
  const options: TrainOptions = {
    labels: flags.corpus || flags.dictionary ? labels : [],
    filterRecall: flags.filterRecall,
    resources,
    onProgress: (step, done) => progress.update(done, step),
  };
  const model = await ((flags.workers ?? availableParallelism()) > 1
    ? withTrainingThread((runElsewhere) => trainModel(languages, seed, { ...options, runElsewhere }))
    : trainModel(languages, seed, options));
  await saveModel(flags.out, model);
  await exportLanguageModels(flags, model);
  const megabytes = (model.bytes.byteLength / 1e6).toFixed(1);
  progress.note(
    `Wrote model ${model.id} to ${flags.out} (${megabytes} MB) in ${formatDuration(Date.now() - startedMs)}.`,
  );
}

export function define(command: Command): void {
  command
    .description('learn a model from a seed of sentence pairs, word pairs or both')
    .requiredOption('--langs <pair>', "the two languages, in the order of the seed's columns, such as es-en")
    .option(
      '--corpus <file>',
      'sentence pairs: TSV, CSV, |||, JSON Lines, Parquet, TMX, or each of two Moses files; may be repeated',
      repeated,
    )
    .option('--dictionary <file>', 'word pairs: TSV, MUSE or FreeDict; may be repeated', repeated)
    .option('--labelled <file>', 'judged pairs and aligned documents from "paramine review"; may be repeated', repeated)
    .option(
      '--filter-recall <share>',
      `true pairs that the candidate filter must keep (default: ${DEFAULT_FILTER_RECALL})`,
      share,
    )
    .option('--workers <n>', '1 keeps to one core; the model is the same', wholeNumber(1))
    .requiredOption('--out <file>', 'where to write the model')
    .addHelpText(
      'after',
      '\nExample:\n  paramine train --langs es-en --corpus seed.tsv.gz --dictionary words.tsv --out es-en.model',
    )
    .action(train);
  addResourceOptions(addLayoutOptions(command));
}
