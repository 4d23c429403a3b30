// Fits the judgement's weights on the labelled untouched sets and on damaged seed pairs, and writes them into the source.
// Usage: npm run fit-judgement -- DATA_FOLDER [--models FOLDER] [--labels FOLDER]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Data } from '../bench/mining/data.js';
import { writeWeights } from './fitting.js';
import { fitJudgement, gatherExamples } from './judgement/fit.js';

const TARGET = new URL('../src/extract/classifier/default-weights.ts', import.meta.url);
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { models: { type: 'string' }, labels: { type: 'string' } },
});
const scratch = mkdtempSync(join(tmpdir(), 'paramine-fit-'));
try {
  const data = new Data({ folder: positionals[0], scratch, models: values.models ?? scratch, labels: values.labels });
  const comment =
    'Written by scripts/fit-judgement.js, which fits them on four model-labelled sets and on damaged seed pairs.';
  await writeWeights(TARGET, 'defaultJudgeWeights', comment, fitJudgement(await gatherExamples(data)));
} finally {
  rmSync(scratch, { recursive: true });
}
