import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { asLines, paramine, start } from '../../test/support/cli.js';
import { reportingUsage, usageIn } from '../measure.js';

const dayMs = 86_400_000;
const windowDays = 5;

/** Times a whole process, without blocking this one, which may be looking after a broker. */
async function measure(args, env = {}) {
  const startedMs = performance.now();
  const { stderr } = await paramine(args, { env: { ...env, ...reportingUsage } });
  return { seconds: (performance.now() - startedMs) / 1000, ...usageIn(stderr) };
}

/** A file of `days` of news: the documents again and again, under new ids and later dates. */
function fileOfDays({ documents, folder }, days) {
  const times = documents.map(({ publishedAt }) => Date.parse(publishedAt));
  const [firstMs, spanMs] = [Math.min(...times), Math.max(...times) - Math.min(...times) + 1];
  const rounds = Array.from({ length: Math.ceil((days * dayMs) / spanMs) }, (_, round) =>
    documents.flatMap((document, i) => {
      const timeMs = times[i] + round * spanMs;
      const copy = { ...document, id: `${round}-${document.id}`, publishedAt: new Date(timeMs).toISOString() };
      return timeMs < firstMs + days * dayMs ? copy : [];
    }),
  );
  const path = join(folder, `${days}-days.jsonl`);
  writeFileSync(path, asLines(rounds.flat()));
  return path;
}

const measured = new Map();

/** One run of `mine` or of a log's backlog over some windows of news. Speed and memory share the long ones. */
async function runOf(inputs, runner, newLog, windows, workers = 2) {
  const key = `${runner} ${windows} ${workers}`;
  if (measured.has(key)) return measured.get(key);
  const file = fileOfDays(inputs, windows * windowDays);
  const mining = ['--model', inputs.model, '--workers', String(workers)];
  const { flags, env } = newLog?.() ?? {};
  if (flags) await paramine(['ingest', file, ...flags], { env });
  const call = flags ? ['run', ...flags, '--until-idle'] : ['mine', file, '--out', join(inputs.folder, 'out.jsonl')];
  return measured.set(key, await measure([...call, ...mining], env)).get(key);
}

const show = ({ seconds, cpuSeconds }) => `${seconds.toFixed(1)} s (${cpuSeconds.toFixed(1)} s of CPU)`;

export async function* measureSpeed(inputs, newLogs) {
  const [one, two] = [await runOf(inputs, 'mine', undefined, 10, 1), await runOf(inputs, 'mine', undefined, 10)];
  yield `mine: one worker ${show(one)}, two ${show(two)}: ${(one.seconds / two.seconds).toFixed(2)} times`;
  for (const [name, newLog] of Object.entries(newLogs)) {
    const run = await runOf(inputs, name, newLog, 10);
    yield `${name}: a backlog in ${show(run)}: ${(two.seconds / run.seconds).toFixed(2)} of the speed of mine`;
  }
}

export async function* measureMemory(inputs, newLogs) {
  for (const [name, newLog] of Object.entries({ mine: undefined, ...newLogs })) {
    const short = (await runOf(inputs, name, newLog, 2)).megabytes;
    const long = (await runOf(inputs, name, newLog, 10)).megabytes;
    yield `${name}: peak ${Math.round(short)} MB over 2 windows, ${Math.round(long)} MB over 10: ${(long / short).toFixed(2)} times`;
  }
}

export async function* measureStart(inputs) {
  const file = fileOfDays(inputs, windowDays);
  const timesMs = [];
  for (let i = 0; i < 5; i++) {
    const [startedMs, mining] = [performance.now(), start(['mine', file, '--model', inputs.model])];
    await Promise.race([once(mining.child.stdout, 'data'), mining.ended]);
    if (mining.stdout === '') throw new Error(`mine gave no pair:\n${mining.stderr}`);
    timesMs.push(performance.now() - startedMs);
    await mining.stop('SIGKILL');
  }
  yield `mine: first pair after ${Math.round(timesMs.sort((a, b) => a - b)[2])} ms (median of 5)`;
}
