// Kills, freezes and restarts a pipeline, and checks that its output equals an undisturbed run's.
// usage: npm run chaos -- [DATA_FOLDER] [--model FILE] [--only kafka|embedded|full-disk] [--faults 200] [--kills 30]
//                         [--seed 1] [--shards N] [--learn] [--three-languages]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { emptyModelFile } from '../test/support/empty-model.js';
import { clusterChaos } from './chaos/cluster-faults.js';
import { embeddedChaos, fullDisk } from './chaos/scenarios.js';
import { loadInputs } from './streaming/inputs.js';

const text = (value) => ({ type: 'string', default: value });
const options = {
  model: text(),
  only: text(),
  faults: text('200'),
  kills: text('30'),
  seed: text('1'),
  shards: text('1'),
};
const { values, positionals } = parseArgs({
  options: { ...options, learn: { type: 'boolean' }, 'three-languages': { type: 'boolean' } },
  allowPositionals: true,
});
const scenarios = { kafka: clusterChaos, embedded: embeddedChaos, 'full-disk': fullDisk };
const [faults, kills, seed] = [values.faults, values.kills, values.seed].map(Number);
if (!Number.isInteger(faults + kills + seed) || !((values.only ?? 'kafka') in scenarios)) {
  console.error(
    `--faults, --kills and --seed take whole numbers, and --only one of ${Object.keys(scenarios).join(', ')}.`,
  );
  process.exit(2);
}

// Ending through `exit` lets the broker and every process be killed with us.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
setTimeout(() => (console.error('Gave up after three hours.'), process.exit(1)), 3 * 3_600_000).unref();

const folder = mkdtempSync(join(tmpdir(), 'paramine-chaos-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const languages = values['three-languages'] ? ['es', 'en', 'fr'] : undefined;
if (languages && positionals[0]) {
  console.error('--three-languages is for generated news, so give no DATA_FOLDER.');
  process.exit(2);
}
const { name, documents, model } = await loadInputs(
  { data: positionals[0], model: values.model, seed, languages },
  folder,
);
const runFlags = ['--model', model, '--workers', '1', ...(values.learn ? ['--learn'] : [])];
if (languages) runFlags.push('--model', await emptyModelFile(folder, 'fr', 'en'));
console.log(`${name}: ${documents.length} documents, seed ${seed}`);

for (const [scenario, run] of Object.entries(scenarios).filter(([key]) => (values.only ?? key) === key)) {
  const startedMs = Date.now();
  const say = (step) => console.error(`  ${scenario}, ${Math.round((Date.now() - startedMs) / 1000)} s: ${step}`);
  const env = { PARAMINE_SHARDS: values.shards };
  const result = await run({ documents, runFlags, env, faults, kills, seed, folder, say });
  console.log(`${scenario}: ${result.message}`);
  const readers = result.byTail ? { kcat: result, tail: result.byTail } : { tail: result };
  for (const [reader, { pairs, lost, repeated, extra }] of Object.entries(readers)) {
    console.log(`${scenario}, read by ${reader}: ${pairs} pairs, ${lost} lost, ${repeated} repeated, ${extra} extra`);
    if (pairs === 0 || lost + repeated + extra > 0) process.exitCode = 1;
  }
}
