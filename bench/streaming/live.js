import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Stream } from '../../dist/log/stream.js';
import { start, until } from '../../test/support/cli.js';

const [articlesASecond, warmUpArticles, measuredArticles] = [40, 200, 800];
/** The pipeline has caught up when no pair has come for this long. */
const quietMs = 2500;

/** Seconds of CPU that a process has used, over all its threads (proc(5), fields 14 and 15). Linux only. */
function cpuSeconds(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

/** From the moment the later article is handed to the log to the moment another process reads its pair; then idle CPU. */
export async function measureLive({ documents, model }, { flags, env, location }, { program, idleSeconds = 0 } = {}) {
  const stream = await Stream.open({ location });
  const running = start(['run', ...flags, '--model', model, '--settle', '0', '--port', '0'], { env, program });
  const stop = new AbortController();
  const [sentMs, latenciesMs] = [new Map(), []];
  let [measureFromMs, lastPairMs] = [Infinity, 0];
  const following = (async () => {
    for await (const { records } of stream.follow('parallel', { signal: stop.signal })) {
      for (const { value } of records) {
        const arrivedMs = Math.max(sentMs.get(value.source.doc), sentMs.get(value.target.doc));
        lastPairMs = performance.now();
        if (arrivedMs >= measureFromMs) latenciesMs.push(performance.now() - arrivedMs);
      }
    }
  })();
  try {
    const { url } = await until('the server', () => running.logged('listening')[0]);
    await until('readiness', async () => (await fetch(`${url}/readyz`)).ok);
    const queue = documents.slice(0, warmUpArticles + measuredArticles);
    const startedMs = performance.now();
    const dueMs = (i) => startedMs + (1000 * i) / articlesASecond;
    measureFromMs = dueMs(warmUpArticles);
    // Timed from when each was due, so a slow append counts against us.
    queue.forEach(({ id }, i) => sentMs.set(id, dueMs(i)));
    for (let sent = 0, due = 0; sent < queue.length; sent = due) {
      await sleep(Math.max(0, dueMs(sent) - performance.now()));
      while (due < queue.length && dueMs(due) <= performance.now()) due++;
      await stream.append('news', queue.slice(sent, due));
    }
    for (lastPairMs = performance.now(); performance.now() < lastPairMs + quietMs;) await sleep(100);
    const before = cpuSeconds(running.child.pid);
    await sleep(idleSeconds * 1000);
    const idlePercent = (100 * (cpuSeconds(running.child.pid) - before)) / idleSeconds;
    latenciesMs.sort((a, b) => a - b);
    const at = (share) => Math.round(latenciesMs[Math.ceil(share * latenciesMs.length) - 1]);
    return { p50: at(0.5), p99: at(0.99), pairs: latenciesMs.length, idlePercent };
  } finally {
    stop.abort();
    await Promise.all([following, running.stop()]);
    await stream.close();
  }
}

let logs = 0;

/** Topics of their own on a broker. */
export function newKafkaLog({ address }) {
  const prefix = `bench-${logs++}.`;
  const location = { brokers: [address], prefix, sessionTimeoutMs: 10_000, connectTimeoutMs: 30_000 };
  return { flags: ['--brokers', address], env: { PARAMINE_KAFKA_PREFIX: prefix }, location };
}
