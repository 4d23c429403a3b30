import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Codec } from '../../dist/log/avro/codec.js';
import { LocalBroker } from '../../test/support/broker.js';
import { asLines, jsonLines, paramine, start } from '../../test/support/cli.js';
import { seededRandom } from '../../test/support/generated-news.js';
import { kcatValues } from '../../test/support/kcat.js';
import { Trial } from './trial.js';

const sessionTimeoutMs = 3000;

/** An idle flush follows the clock, so the pauses that faults cause would make it a different input. */
const steady = { PARAMINE_IDLE_FLUSH: 'never', PARAMINE_KAFKA_SESSION_TIMEOUT: `${sessionTimeoutMs}ms` };

async function undisturbed({ documents, runFlags }, log, env) {
  await paramine(['ingest', '-', ...log], { env, input: asLines(documents) });
  await paramine(['run', ...log, ...runFlags, '--until-idle'], { env });
}

/** Whole records are compared, so a pair that came from another document or model counts as lost. */
export function compare(expected, actual) {
  const [wanted, got] = [expected, actual].map((pairs) => pairs.map((pair) => JSON.stringify(pair)));
  const [wantedSet, gotSet] = [new Set(wanted), new Set(got)];
  return {
    pairs: wanted.length,
    lost: wanted.filter((pair) => !gotSet.has(pair)).length,
    repeated: got.length - gotSet.size,
    extra: [...gotSet].filter((pair) => !wantedSet.has(pair)).length,
  };
}

async function tailOf(log) {
  return jsonLines((await paramine(['tail', ...log, '--from-beginning', '--until-idle'])).stdout);
}

/** Three processes on a broker of our own: kills, a freeze, a process added and removed, and a broker restart. */
export async function kafkaChaos(options) {
  const { kills, seed, say = () => {} } = options;
  const random = seededRandom(seed);
  const broker = await LocalBroker.create();
  const log = ['--brokers', broker.address];
  const env = { ...steady, ...options.env };
  const location = { brokers: [broker.address], prefix: '', sessionTimeoutMs, connectTimeoutMs: 30_000 };
  const trial = new Trial({ ...options, log, location, env, random, steps: kills + 5 });
  const faults = {
    async 'freeze a process past its session timeout'() {
      await trial.recover();
      await trial.feed();
      const frozen = trial.pick();
      frozen.child.kill('SIGSTOP');
      await sleep(2 * sessionTimeoutMs);
      await trial.recover();
      await trial.feed();
      frozen.child.kill('SIGCONT');
    },
    'add a process': () => trial.feed().then(() => trial.add()),
    'remove a process': () =>
      trial
        .recover()
        .then(() => trial.feed())
        .then(() => trial.drain(trial.pick())),
    async 'kill and restart the broker'() {
      await trial.recover();
      await trial.feed();
      await broker.stop('SIGKILL');
      await broker.start();
      await trial.recover();
    },
  };
  const killSteps = Array.from({ length: kills }, (_, i) => [`kill ${i + 1}`, () => trial.kill()]);
  const places = Object.keys(faults).map(() => Math.floor(random() * (kills + 1)));
  const steps = [...killSteps];
  places.sort((a, b) => a - b).forEach((place, i) => steps.splice(place + i, 0, Object.entries(faults)[i]));
  try {
    await undisturbed(options, log, { ...env, PARAMINE_KAFKA_PREFIX: 'calm.' });
    await trial.begin(3);
    for (const [name, step] of steps) await (say(name), step());
    await trial.finish();
    const codec = new Codec('mined-pair');
    const read = async (topic) => Promise.all((await kcatValues(broker.address, topic)).map((v) => codec.decode(v)));
    return {
      kills: trial.kills,
      busyKills: trial.busyKills,
      ...compare(await read('calm.parallel'), await read('parallel')),
    };
  } finally {
    await trial.close();
    await broker.remove();
  }
}

export async function embeddedChaos(options) {
  const { kills, seed, folder, say = () => {} } = options;
  const [calm, location] = [join(folder, 'calm'), join(folder, 'killed')];
  const [log, env] = [['--state', location], { ...steady, ...options.env }];
  const trial = new Trial({ ...options, log, location, env, random: seededRandom(seed), steps: kills });
  try {
    await undisturbed(options, ['--state', calm], env);
    await trial.begin(1);
    for (let i = 1; i <= kills; i++) await (say(`kill ${i}`), trial.kill());
    await trial.finish();
    return {
      kills: trial.kills,
      busyKills: trial.busyKills,
      ...compare(await tailOf(['--state', calm]), await tailOf(log)),
    };
  } finally {
    await trial.close();
  }
}

/** A limit on file size stands in for a full disk, since it needs no privileges. It is met partway through the run. */
export async function fullDisk(options) {
  const { folder, documents, runFlags } = options;
  const [calm, full] = ['roomy', 'full'].map((name) => ['--state', join(folder, name)]);
  const env = { ...steady, ...options.env };
  await undisturbed(options, calm, env);
  await paramine(['ingest', '-', ...full], { env, input: asLines(documents) });
  const [before, after] = [full, calm].map(([, state]) => statSync(join(state, 'log.mdb')).size);
  const wrap = ['bash', '-c', `ulimit -f ${Math.round((before + after) / 2 / 1024)}; exec "$@"`, 'bash'];
  const { status, stderr } = await start(['run', ...full, ...runFlags, '--until-idle'], { env, wrap }).ended;
  const message = /paramine: .*/.exec(stderr)?.[0];
  if (status !== 1 || !/is full/.test(message)) throw new Error(`A full disk gave ${status}:\n${stderr.slice(-2000)}`);
  await paramine(['run', ...full, ...runFlags, '--until-idle'], { env });
  return { message, ...compare(await tailOf(calm), await tailOf(full)) };
}
