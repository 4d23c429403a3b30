// This build beside release 0.1, as whole processes that take turns, so that the machine's moods fall on both.
import { once } from 'node:events';
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LocalBroker } from '../../test/support/broker.js';
import { main, start } from '../../test/support/cli.js';
import { execute, measure } from '../measure.js';
import { measureLive, newKafkaLog } from '../streaming/live.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const RELEASE = '87b32ff';

/** The release's program: the one given, or else built from this repository's history. */
function releaseOf(data) {
  if (data.release) return resolve(data.release);
  const folder = join(data.scratch, 'release');
  if (!existsSync(folder)) {
    mkdirSync(folder);
    execute('git', ['-C', ROOT, 'archive', '--output', `${folder}.tar`, RELEASE]);
    execute('tar', ['-xf', `${folder}.tar`, '-C', folder]);
    execute('npm', ['ci', '--prefix', folder]);
  }
  return join(folder, 'dist/cli/main.js');
}

const middle = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs each in turn, `rounds` times, and gives the median of each figure for each. */
async function inTurns(rounds, runs) {
  const results = runs.map(() => []);
  for (let round = 0; round < rounds; round++) for (const [at, run] of runs.entries()) results[at].push(await run());
  return results.map((all) =>
    Object.fromEntries(Object.keys(all[0]).map((name) => [name, middle(all.map((one) => one[name]))])),
  );
}

const row = (name, theirs, ours, unit, digits = 1) =>
  `| ${name} | ${theirs.toFixed(digits)} ${unit} | ${ours.toFixed(digits)} ${unit} | ${(theirs / ours).toFixed(2)} |`;
const HEAD = ['| measure | release | this build | ratio |', '|---|---|---|---|'];

/** Both mine with the same model, which has the release's format. */
export async function* release(data) {
  const programs = [releaseOf(data), main];
  const mining =
    (program, set, ...flags) =>
    () =>
      measure(['mine', data.input(set), '--model', data.model(set), '--out', data.out, ...flags], program);
  const both = (...call) => programs.map((program) => mining(program, ...call));
  yield* HEAD;
  const [theirs, ours, alone] = await inTurns(3, [...both('wire-es'), mining(main, 'wire-es', '--workers', '1')]);
  yield row('wire-es', theirs.seconds, ours.seconds, 's');
  yield row('wire-es, peak memory', theirs.megabytes, ours.megabytes, 'MB', 0);
  for (const [rounds, ...call] of [
    [3, 'wire-es', '--extract', 'sentences'],
    [5, 'news-de'],
  ])
    yield row(call.join(' '), ...(await inTurns(rounds, both(...call))).map(({ seconds }) => seconds), 's');

  const demo = join(data.scratch, 'demo.model');
  measure(['train', '--langs', 'es-en', '--corpus', join(ROOT, 'examples/seed.es-en.tsv'), '--out', demo]);
  const firstPair = (program) => async () => {
    const startedMs = performance.now();
    const running = start(['mine', join(ROOT, 'examples/news.jsonl'), '--model', demo], { program });
    await Promise.race([once(running.child.stdout, 'data'), running.ended]);
    const ms = performance.now() - startedMs;
    if ((await running.ended).stdout === '') throw new Error(`mine gave no pair:\n${running.stderr}`);
    return { ms };
  };
  yield row('first pair of the demo', ...(await inTurns(11, programs.map(firstPair))).map(({ ms }) => ms), 'ms', 0);

  const seeds = ['corpus', 'dictionary'].flatMap((flag) => [
    `--${flag}`,
    join(data.folder, flag === 'corpus' ? 'seed' : flag, 'es-en.tsv.gz'),
  ]);
  const training = (program) => () =>
    measure(['train', '--langs', 'es-en', ...seeds, '--out', join(data.scratch, 'timed.model')], program);
  yield row('training es-en', ...(await inTurns(5, programs.map(training))).map(({ seconds }) => seconds), 's');
  yield `Two workers against one on wire-es: ${(alone.seconds / ours.seconds).toFixed(2)} times; one takes ${alone.seconds.toFixed(1)} s and ${alone.cpuSeconds.toFixed(1)} s of CPU.`;
}

export async function* releaseLatency(data) {
  const inputs = { documents: data.documents('news-de'), model: data.model('news-de') };
  const programs = [releaseOf(data), main];
  const broker = await LocalBroker.create();
  try {
    const results = await inTurns(
      5,
      programs.map((program) => () => measureLive(inputs, newKafkaLog(broker), { program })),
    );
    yield* HEAD;
    for (const share of ['p50', 'p99'])
      yield row(`arrival to pair on Kafka, ${share}`, ...results.map((one) => one[share]), 'ms', 0);
  } finally {
    await broker.remove();
  }
}
