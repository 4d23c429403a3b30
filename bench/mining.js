// Usage: npm run bench -- DATA_FOLDER [PART]... [--models FOLDER] [--labels FOLDER] [--scorer FILE] [--release MAIN.js]. See docs/benchmarks.md.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { align, filter, filterLarge, republishers } from './mining/curation.js';
import { Data } from './mining/data.js';
import { languages } from './mining/languages.js';
import { crawl, pages } from './mining/pages.js';
import { embeddings, labse, realEmbeddings, training } from './mining/peers.js';
import { cold, learn, methods, papers, quality } from './mining/quality.js';
import { leftOut, real, realEncoder, realLearning, thresholds } from './mining/real.js';
import { release, releaseLatency } from './mining/release.js';
import { stages } from './mining/stages.js';
import { scale } from './mining/scale.js';
import { haystack, order, window } from './mining/window.js';

const parts = {
  real,
  'real-encoder': realEncoder,
  'left-out': leftOut,
  thresholds,
  'real-learn': realLearning,
  quality,
  cold,
  languages,
  learn,
  methods,
  papers,
  align,
  filter,
  'filter-large': filterLarge,
  republishers,
  release,
  'release-latency': releaseLatency,
  stages,
  pages,
  crawl,
  order,
  haystack,
  window,
  scale,
  embeddings,
  'real-embeddings': realEmbeddings,
  labse,
  training,
};
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    models: { type: 'string' },
    labels: { type: 'string' },
    scorer: { type: 'string' },
    release: { type: 'string' },
  },
});
const [folder, ...names] = positionals;
if (!folder || !existsSync(join(folder, 'sets')) || names.some((name) => !(name in parts))) {
  console.error(
    `Usage: npm run bench -- DATA_FOLDER [${Object.keys(parts).join('|')}]... [--models FOLDER] [--labels FOLDER] [--scorer FILE] [--release MAIN.js]`,
  );
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'paramine-bench-'));
const data = new Data({
  folder,
  scratch,
  models: values.models ?? scratch,
  labels: values.labels,
  release: values.release,
  scorer: values.scorer ?? join(folder, '..', 'score'),
});
try {
  for (const name of names.length > 0 ? names : Object.keys(parts)) {
    try {
      for await (const line of parts[name](data)) console.log(line);
    } catch (error) {
      console.error(`${name} could not be measured: ${error.message}`);
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true });
}
