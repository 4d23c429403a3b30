import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { languagesInCard } from '../../src/encoder/files/model-card.js';
import { modelFolderOf } from '../../src/encoder/files/model-folder.js';
import { answer, type Routes, serve } from '../sources/loopback.js';
import { start } from '../support/cli.js';
import { temporaryFolder } from '../support/logs.js';

const CONFIG = {
  model_type: 'bert',
  hidden_size: 8,
  num_attention_heads: 2,
  num_hidden_layers: 3,
  max_position_embeddings: 16,
};
const FILES = {
  'README.md': 'A card',
  'config.json': JSON.stringify(CONFIG),
  'model.safetensors': 'weights',
  'tokenizer.json': '{}',
};
const routeOf = (file: string): string => `/acme/bert/resolve/main/${file}`;

async function hub(changes: Routes = {}, variables = {}) {
  const files = Object.entries({ ...FILES, ...changes }).map(([file, route]) => [routeOf(file), route]);
  const server = await serve(Object.fromEntries(files));
  const env = { HF_ENDPOINT: server.origin, HF_HOME: temporaryFolder(), ...variables };
  const cached = () => readdirSync(join(env.HF_HOME, 'paramine/acme--bert')).sort();
  return { ...server, env, cached, get: (onDownload?) => modelFolderOf('acme/bert', onDownload, env) };
}

test('a model is downloaded once, with progress, and then needs no hub', async () => {
  const { get, cached, requests } = await hub({ 'model.safetensors': answer(200, { 'content-length': '3' }, 'abc') });
  const progress: unknown[] = [];
  const folder = await get((step) => progress.push(step));
  expect(cached()).toEqual(Object.keys(FILES));
  expect(progress).toContainEqual({ file: 'model.safetensors', bytes: 3, totalBytes: 3 });
  expect([await get(), requests.length]).toEqual([folder, 4]);
});

test('a download that breaks off leaves nothing, and the next call fetches only what is missing', async () => {
  const { get, cached, routes, requests } = await hub({
    'model.safetensors': (response) =>
      response.writeHead(200, { 'content-length': 100 }).write('half', () => response.destroy()),
  });
  await expect(get()).rejects.toThrow('Cannot download model.safetensors of acme/bert');
  expect(cached()).toEqual(['config.json', 'tokenizer.json']);
  routes[routeOf('model.safetensors')] = 'whole';
  expect(readFileSync(join(await get(), 'model.safetensors'), 'utf8')).toBe('whole');
  expect(requests.slice(3)).toEqual(['model.safetensors', 'README.md'].map(routeOf));
});

test.each([
  ['config.json', answer(401), /answered 401.*HF_TOKEN/],
  ['model.safetensors', answer(404), /model.safetensors of acme\/bert.*answered 404/],
  ['README.md', answer(503), /answered 503. Try again/],
  ['tokenizer.json', answer(200, { 'content-type': 'text/html' }, '<p>Log in'), /a web page/],
])('a refusal of %s is explained, and is not kept', async (file, route, message) => {
  const { get, cached } = await hub({ [file]: route });
  await expect(get()).rejects.toThrow(message);
  expect(cached()).not.toContain(file);
});

test('a model needs no card', async () => {
  const { get } = await hub({ 'README.md': answer(404, {}, 'Entry not found') });
  expect(await languagesInCard(await get())).toBeUndefined();
});

test('a model that is no BERT is refused before its weights are fetched', async () => {
  const { get, requests } = await hub({ 'config.json': '{"model_type": "xlm-roberta"}' });
  await expect(get()).rejects.toThrow(/must be a BERT.*model_type is "xlm-roberta"/);
  expect(requests).toHaveLength(1);
});

test('the token goes to the hub, and not to the store that it redirects to', async () => {
  const store = await serve({ '/blob': (response, { headers }) => response.end(String(headers.authorization)) });
  const { get } = await hub(
    {
      'README.md': (response, { headers }) => response.end(headers.authorization),
      'model.safetensors': answer(302, { location: `${store.origin}/blob` }),
    },
    { HF_TOKEN: 'made-up' },
  );
  const folder = await get();
  const sent = ['README.md', 'model.safetensors'].map((file) => readFileSync(join(folder, file), 'utf8'));
  expect(sent).toEqual(['Bearer made-up', 'undefined']);
});

test("offline, only a cache serves, and that of Hugging Face's own clients will do", async () => {
  const { get, env, requests } = await hub({}, { HF_HUB_OFFLINE: '1' });
  await expect(get()).rejects.toThrow('HF_HUB_OFFLINE is set');
  const root = join(env.HF_HOME, 'hub/models--acme--bert');
  for (const folder of ['refs', 'snapshots/abc']) mkdirSync(join(root, folder), { recursive: true });
  writeFileSync(join(root, 'refs/main'), 'abc');
  for (const [file, text] of Object.entries(FILES)) writeFileSync(join(root, 'snapshots/abc', file), text);
  expect([await get(), requests]).toEqual([join(root, 'snapshots/abc'), []]);
});

test('a folder is told what it lacks, and a path is never taken for a name', async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'config.json'), '{}');
  await expect(modelFolderOf(folder)).rejects.toThrow('lacks tokenizer.json and model.safetensors');
  await expect(modelFolderOf('./no/such')).rejects.toThrow('is no folder');
});

test('the command announces a download, and names weights that it cannot read', async () => {
  const { env } = await hub();
  const mine = ['mine', 'examples/news.jsonl', '--langs', 'es-en', '--encoder', 'acme/bert'];
  const { status, stdout, stderr } = await start(mine, { env }).ended;
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^Downloading the encoder acme\/bert.*\n.*model.safetensors is not a whole safetensors file/);
});

test.each([
  ['language:\n- multilingual\n- no\n- es\nlanguage_bcp47: [zh-cn]', ['no', 'es', 'zh']],
  ['language: en', ['en']],
  ['language: multilingual', undefined],
  ['license: mit', undefined],
])('the languages of a card with %j', async (fields, languages) => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'README.md'), `---\n${fields}\n---\n\nlanguage: fr\n`);
  expect(await languagesInCard(folder)).toEqual(languages && new Set(languages));
});
