import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { MinedPair } from '../../src/records/pairs.js';
import { selector } from '../../src/clean/selection.js';
import { exportShards, type ExportOptions } from '../../src/sinks/export/export.js';
import { asLines } from '../support/cli.js';
import { temporaryFolder } from '../support/logs.js';
import { pairOf } from './sample-pair.js';

const finder = 'import importlib.util, sys; sys.exit(not importlib.util.find_spec("datasets"))';
const hasDatasets = process.env.PARAMINE_TEST_NO_SKIP || spawnSync('python3', ['-c', finder]).status === 0;

/** The first two show as little as a pair can; the later ones, all that one can. */
const pairs = ['"NAN', 'NA', 'c', 'd', 'e', 'f'].map((text, n): MinedPair => {
  const pair = pairOf(`frase ${'uvwxyz'[n]}`, text, { score: n < 2 ? 1 : 0.5 }, `${n}`);
  if (n < 2) return { ...pair, source: { ...pair.source, url: undefined, publishedAt: '2026-03-02T09:00:00Z' } };
  const target = { ...pair.target, field: 'title' as const, publishedAt: '2026-03-02T09:00:00.250Z' };
  return { ...pair, flags: ['machine-translated'], target: { ...target, license: 'CC0' }, original: 'target' };
});

function exportTo(folder: string, list: MinedPair[], options: Partial<ExportOptions> = {}) {
  const read = async function* () {
    yield list.map((pair, offset) => ({ partition: 0, offset, pair }));
  };
  const feed = { read, selector: async () => selector({ mask: [] }) };
  return exportShards(feed, folder, { shardPairs: 2, shardIntervalMs: Infinity, warn() {}, ...options });
}

test.skipIf(!hasDatasets)('Hugging Face datasets loads every kind of export', async () => {
  const cwd = temporaryFolder();
  const calls: Record<string, string> = {};
  for (const format of ['jsonl', 'parquet', 'tsv'] as const) {
    await exportTo(join(cwd, `${format}-whole`), pairs, { format });
    await exportTo(join(cwd, `${format}-split`), pairs, { format, heldOutShare: 0.5, gzip: format !== 'parquet' });
    for (const name of [`${format}-whole`, `${format}-split`]) calls[name] = `"${name}"`;
  }
  await exportTo(join(cwd, 'chat'), pairs, { format: 'chat', bothDirections: true, heldOutShare: 0.5 });
  calls.glob = '"json", data_files="jsonl-whole/es-en-train-*.jsonl"';
  // Release 0.1 wrote each record as it stood, and nothing beside the manifest.
  await exportTo(join(cwd, 'begun'), pairs.slice(0, 2));
  writeFileSync(join(cwd, 'begun/es-en-train-000001.jsonl'), asLines(pairs.slice(0, 2)));
  rmSync(join(cwd, 'begun/.huggingface.yaml'));
  rmSync(join(cwd, 'begun/README.md'));
  await exportTo(join(cwd, 'begun'), pairs);
  calls.begun = '"begun"';
  const french = { ...pairs[0], source: { ...pairs[0].source, lang: 'fr' } };
  await exportTo(join(cwd, 'two'), [french, ...pairs]);
  calls.two = '"two", "es-en"';
  const [, snippet] = /```python\n(.*?)```/s.exec(readFileSync('docs/reference/output.md', 'utf8'))!;
  await exportTo(join(cwd, 'corpus'), pairs, { format: 'parquet' });

  const script = [
    snippet,
    'import json',
    'rows = lambda data: {split: data[split].to_list() for split in data}',
    `found = {${Object.entries(calls).map(([name, call]) => `"${name}": rows(load_dataset(${call}))`)}}`,
    'from huggingface_hub import DatasetCard',
    'found["card"] = DatasetCard.load("chat/README.md").data.to_dict()',
    'found["chat"] = rows(load_dataset("chat"))',
    'print(json.dumps({**found, "snippet": rows(data)}))',
  ];
  const env = { ...process.env, HF_HOME: join(cwd, 'cache'), HF_HUB_OFFLINE: '1' };
  const { status, stdout, stderr } = spawnSync('python3', ['-c', script.join('\n')], { cwd, env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  const found = JSON.parse(stdout.trim().split('\n').at(-1)!);
  for (const name of Object.keys(calls)) {
    expect(Object.keys(found[name]), name).toEqual(name.endsWith('split') ? ['train', 'validation'] : ['train']);
    const rows = Object.values(found[name]).flat() as { target_text?: string; target: { text: string } }[];
    expect(rows.map((row) => row.target_text ?? row.target.text).sort(), name).toEqual(
      pairs.map(({ target }) => target.text),
    );
  }
  for (const name of ['glob', 'begun', 'jsonl-whole']) expect(found[name].train[5]).toMatchObject(pairs[5]);
  expect(found.card).toMatchObject({ language: ['es', 'en'], configs: [{ config_name: 'es-en' }] });
  expect([...found.chat.train, ...found.chat.validation].map(({ messages }) => messages[1].role)).toEqual(
    Array(12).fill('assistant'),
  );
  expect(found.snippet.train[2].translation).toEqual({ es: 'frase w', en: 'c' });
});
