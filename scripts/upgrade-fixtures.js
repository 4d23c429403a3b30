// Has a released build write the fixtures of test/pipeline/upgrade-contract.ts, on both logs.
// usage: node scripts/upgrade-fixtures.js RELEASE/dist/cli/main.js NAME
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { followRecords } from '../dist/log/follow.js';
import { Stream } from '../dist/log/stream.js';
import { LocalBroker } from '../test/support/broker.js';
import { asLines, paramine } from '../test/support/cli.js';
import { emptyModelFile } from '../test/support/empty-model.js';
import { beforeUpgrade } from '../test/support/upgrade-news.js';

const [program, release] = [resolve(process.argv[2]), `release-${process.argv[3]}`];
const folder = mkdtempSync(join(tmpdir(), 'paramine-'));
const model = await emptyModelFile(folder);
const save = (name, bytes) => writeFileSync(new URL(`../test/fixtures/${name}.gz`, import.meta.url), gzipSync(bytes));

async function fill(...log) {
  for (const [documents, stages] of beforeUpgrade) {
    await paramine(['ingest', '-', ...log], { program, input: asLines(documents) });
    if (stages) await paramine(['run', ...log, '--model', model, '--stages', stages, '--until-idle'], { program });
  }
}

const broker = await LocalBroker.create();
try {
  await fill('--state', join(folder, 'state'));
  save(`${release}-midstream.mdb`, readFileSync(join(folder, 'state/log.mdb')));

  await fill('--brokers', broker.address);
  const location = { brokers: [broker.address], prefix: '', sessionTimeoutMs: 10_000, connectTimeoutMs: 30_000 };
  const stream = await Stream.connect({ location });
  const all = [];
  for (const { name } of stream.topics) {
    if (!(await stream.log.describe(name))) continue;
    for await (const { records } of followRecords(stream.log, name, { untilIdle: true }))
      for (const { topic, partition, offset, key, headers, value } of records)
        all.push({ topic, partition, offset, key, headers, value: value?.toString('base64') ?? null });
  }
  await stream.close();
  save(`${release}-midstream.kafka.jsonl`, asLines(all));
} finally {
  await broker.remove();
  rmSync(folder, { recursive: true });
}
