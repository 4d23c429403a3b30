// Usage: npm run bench -- DATA_FOLDER [PART]... [--models FOLDER] [--scorer FILE]. See docs/performance.md.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Data } from './mining/data.js';
import { embeddings, training } from './mining/peers.js';
import { cold, learn, methods, quality } from './mining/quality.js';
import { scale } from './mining/scale.js';

const parts = { quality, cold, learn, methods, scale, embeddings, training };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { models: { type: 'string' }, scorer: { type: 'string' } },
});
const [folder, ...names] = positionals;
if (!folder || !existsSync(join(folder, 'sets')) || names.some((name) => !(name in parts))) {
  console.error(
    `Usage: npm run bench -- DATA_FOLDER [${Object.keys(parts).join('|')}]... [--models FOLDER] [--scorer FILE]`,
  );
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'paramine-bench-'));
const data = new Data({
  folder,
  scratch,
  models: values.models ?? scratch,
  scorer: values.scorer ?? join(folder, '..', 'score'),
});
try {
  for (const name of names.length > 0 ? names : Object.keys(parts)) {
    try {
      for (const line of parts[name](data)) console.log(line);
    } catch (error) {
      console.error(`${name} could not be measured: ${error.message}`);
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true });
}
