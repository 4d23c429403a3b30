// Latency, idle cost, memory and speed of the three runners, as whole processes.
// usage: npm run bench:streaming -- [DATA_FOLDER] [--model FILE] [--only start,speed,memory,live] [--logs embedded,kafka]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { LocalBroker } from '../test/support/broker.js';
import { measureMemory, measureSpeed, measureStart } from './streaming/batch.js';
import { loadInputs } from './streaming/inputs.js';
import { measureLive, newKafkaLog } from './streaming/live.js';

const text = (value) => ({ type: 'string', default: value });
const options = { model: text(), only: text('start,speed,memory,live'), logs: text('embedded,kafka') };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

const folder = mkdtempSync(join(tmpdir(), 'paramine-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const inputs = { folder, ...(await loadInputs({ data: positionals[0], model: values.model, stories: 2400 }, folder)) };
const broker = values.logs.includes('kafka') ? await LocalBroker.create() : undefined;

let logs = 0;
const allLogs = {
  embedded() {
    const location = join(folder, `state-${logs++}`);
    return { flags: ['--state', location], env: {}, location };
  },
  kafka: () => newKafkaLog(broker),
};
const newLogs = Object.fromEntries(Object.entries(allLogs).filter(([name]) => values.logs.includes(name)));

const benchmarks = {
  start: measureStart,
  speed: measureSpeed,
  memory: measureMemory,
  async *live() {
    for (const [name, newLog] of Object.entries(newLogs)) {
      const { p50, p99, pairs, idlePercent } = await measureLive(inputs, newLog(), { idleSeconds: 30 });
      yield `${name}: p50 ${p50} ms, p99 ${p99} ms over ${pairs} pairs; idle ${idlePercent.toFixed(1)}% of a core`;
    }
  },
};

console.log(inputs.name);
try {
  for (const [name, run] of Object.entries(benchmarks).filter(([key]) => values.only.includes(key))) {
    for await (const line of run(inputs, newLogs)) console.log(`${name.padEnd(7)}${line}`);
  }
} finally {
  await broker?.remove();
}
