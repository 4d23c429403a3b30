// What the window costs in memory, and what splitting it into shards costs in further document pairs.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { contextOf } from '../../dist/pipeline/flow/context.js';
import { Line } from '../../dist/pipeline/flow/line.js';
import { between } from '../../dist/pipeline/flow/topology.js';
import { loadModel } from '../../dist/pipeline/model-file.js';

function liveBytes() {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  // The second pass frees the buffers that the first found dead.
  collect();
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** Memory is the slope over the second half of the input, which leaves out the model and what is set up once. */
async function runShard(model, lines, shard) {
  const context = contextOf({ models: [model], shard });
  let pairs = 0;
  const count = async (items) => void (pairs += items.filter(({ value }) => value).length);
  const line = new Line(between('inputs', 'document-pairs', context), count, 2);
  const marks = [];
  for (const half of [lines.slice(0, lines.length >> 1), lines.slice(lines.length >> 1)]) {
    for (const text of half) await line.add({ value: JSON.parse(text), origin: {} });
    await line.drain();
    marks.push({ bytes: liveBytes(), articles: context.states.pairer.size });
  }
  await line.add({ signal: { signal: 'flush' }, origin: {} });
  await line.drain();
  line.close();
  return { pairs, bytes: (marks[1].bytes - marks[0].bytes) / (marks[1].articles - marks[0].articles) };
}

export async function* window(data) {
  const [model, lines] = [await loadModel(data.model('wire-es')), data.lines(data.input('wire-es'))];
  const whole = await runShard(model, lines);
  yield `An article of wire-es takes ${(whole.bytes / 1000).toFixed(0)} KB in the window.`;
  yield* ['| shards | document pairs to mine | against one shard |', '|---|---|---|', `| 1 | ${whole.pairs} | 1 |`];
  for (const count of [2, 4, 8]) {
    let pairs = 0;
    for (let index = 0; index < count; index++) pairs += (await runShard(model, lines, { index, count })).pairs;
    yield `| ${count} | ${pairs} | ${(pairs / whole.pairs).toFixed(1)} |`;
  }
}
