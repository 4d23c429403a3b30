// The window: what the order of the input, a crowd of other articles and shards each cost.
import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../dist/model/arrays/random.js';
import { contextOf } from '../../dist/pipeline/flow/context.js';
import { Line } from '../../dist/pipeline/flow/line.js';
import { between } from '../../dist/pipeline/flow/topology.js';
import { loadModel } from '../../dist/pipeline/model-file.js';
import { measure } from '../measure.js';

const HAY = 200_000;

function mine(data, input) {
  const flags = ['--model', data.model('wire-es'), '--workers', '1', '--no-exclude-machine-translated'];
  const usage = measure(['mine', input, ...flags, '--out', data.out]);
  return { ...usage, lines: readFileSync(data.out, 'utf8').trimEnd().split('\n') };
}

function parallelWords(data, set, lines) {
  const { sentences, fragments } = data.score(set, data.write('scored.jsonl', lines));
  return sentences.parallel_words + fragments.parallel_words;
}

const percent = (part, whole) => `${((100 * part) / whole).toFixed(1)}%`;

export function* order(data) {
  const sorted = data.documents('world').filter(({ lang }) => lang === 'es' || lang === 'en');
  const orders = {
    sorted,
    shuffled: new Random(1).shuffle([...sorted]),
    'one language after the other': sorted.toSorted((a, b) => b.lang.localeCompare(a.lang)),
  };
  let first;
  for (const [name, documents] of Object.entries(orders)) {
    const { lines, cpuSeconds } = mine(data, data.write('ordered.jsonl', documents.map(JSON.stringify)));
    const all = lines.reduce((sum, line) => sum + JSON.parse(line).target.text.split(/\s+/).length, 0);
    const parallel = parallelWords(data, 'world', lines);
    first ??= { all, parallel };
    yield `${name}: ${percent(all, first.all)} of the words, ${percent(parallel, first.parallel)} of the scored parallel words, ${cpuSeconds.toFixed(0)} s of CPU`;
  }
}

export function* haystack(data) {
  const path = join(data.scratch, 'haystack.jsonl');
  const file = openSync(path, 'w');
  execFileSync('python3', [join(data.folder, '..', 'make-haystack'), String(HAY)], { stdio: ['ignore', file, 2] });
  closeSync(file);
  const [alone, hidden] = [data.input('wire-es'), path].map((input) => mine(data, input));
  const found = hidden.lines.filter((line) => !line.includes('"doc":"hay'));
  const words = [found, alone.lines].map((lines) => parallelWords(data, 'wire-es', lines));
  yield `wire-es among ${HAY} more articles: ${percent(...words)} of its parallel words`;
  yield `${Math.round(hidden.megabytes)} MB against ${Math.round(alone.megabytes)}, and ${hidden.cpuSeconds.toFixed(0)} s of CPU`;
}

async function documentPairsOf(model, lines, shard) {
  let pairs = 0;
  const count = async (items) => void (pairs += items.filter(({ value }) => value).length);
  const line = new Line(between('inputs', 'document-pairs', contextOf({ models: [model], shard })), count, 2);
  for (const text of lines) await line.add({ value: JSON.parse(text), origin: {} });
  await line.add({ signal: { signal: 'flush' }, origin: {} });
  await line.drain();
  line.close();
  return pairs;
}

export async function* window(data) {
  const [model, lines] = [await loadModel(data.model('wire-es')), data.lines(data.input('wire-es'))];
  const whole = await documentPairsOf(model, lines);
  yield* ['| shards | document pairs to mine | against one shard |', '|---|---|---|', `| 1 | ${whole} | 1 |`];
  for (const count of [2, 4, 8]) {
    let pairs = 0;
    for (let index = 0; index < count; index++) pairs += await documentPairsOf(model, lines, { index, count });
    yield `| ${count} | ${pairs} | ${(pairs / whole).toFixed(1)} |`;
  }
}
