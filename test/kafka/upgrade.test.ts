import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, inject } from 'vitest';
import { upgradeContract } from '../pipeline/upgrade-contract.js';
import { jsonLines } from '../support/cli.js';
import { kafkaLocation, openForTest, readAll } from '../support/logs.js';

const brokers = inject('brokers');

/** A checkpoint names each topic by its id too, and the topics that are written again have new ones. */
async function withNewIds(log, bytes) {
  if (!bytes?.includes('opicId')) return bytes;
  const checkpoint = JSON.parse(bytes);
  for (const position of Object.values(checkpoint.positions))
    position.topicId = (await log.describe(position.topic)).id;
  checkpoint.stateTopicId &&= (await log.describe('state')).id;
  return Buffer.from(JSON.stringify(checkpoint));
}

/** Writes the records again, each run in a transaction, whose marker leaves the gap that puts them at their old offsets. */
async function restored(fixture) {
  const location = kafkaLocation(brokers);
  const { log } = await openForTest(location);
  const saved = jsonLines(String(gunzipSync(readFileSync(`test/fixtures/${fixture}.kafka.jsonl.gz`))));
  for (const place of new Set(saved.map(({ topic, partition }) => `${topic}/${partition}`))) {
    const records = saved
      .filter(({ topic, partition }) => `${topic}/${partition}` === place)
      .map((record) => ({ ...record, value: record.value === null ? null : Buffer.from(record.value, 'base64') }));
    if (place.startsWith('checkpoints/'))
      for (const record of records) record.value = await withNewIds(log, record.value);
    // Nothing keeps a place in these two.
    if (/^(checkpoints|state)\//.test(place)) {
      await log.append(records);
      continue;
    }
    for (let start = 0, end = 1; end <= records.length; end++)
      if (records[end]?.offset !== records[end - 1].offset + 1) await log.append(records.slice(start, (start = end)));
    const written = await readAll(log, records[0].topic, records[0].partition);
    expect(written.map(({ offset }) => offset)).toEqual(records.map(({ offset }) => offset));
  }
  return location;
}

describe.skipIf(!brokers)('topics of earlier releases', () => upgradeContract(restored));
