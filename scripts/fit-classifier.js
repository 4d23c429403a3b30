// Fits the classifier's weights on the labelled untouched sets and on the seeds, and writes them into the source.
// Usage: npm run fit-classifier -- DATA_FOLDER [--models FOLDER] [--labels FOLDER] [--encoder NAME_OR_FOLDER]...
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Data } from '../bench/mining/data.js';
import { fitClassifier, gatherExamples, writeFitted } from './classifier/fit.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { models: { type: 'string' }, labels: { type: 'string' }, encoder: { type: 'string', multiple: true } },
});
const scratch = mkdtempSync(join(tmpdir(), 'paramine-fit-'));
try {
  const data = new Data({ folder: positionals[0], scratch, models: values.models ?? scratch, labels: values.labels });
  const fitted = await fitClassifier(await gatherExamples(data), { encoders: values.encoder });
  await writeFitted(new URL('../src/extract/classifier/', import.meta.url), fitted);
} finally {
  rmSync(scratch, { recursive: true });
}
