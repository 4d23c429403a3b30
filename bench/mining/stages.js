// What each stage of the topology costs, by running the stages one after another on one thread.
import { Line } from '../../dist/pipeline/flow/line.js';
import { contextOf } from '../../dist/pipeline/flow/context.js';
import { loadModel } from '../../dist/pipeline/model-file.js';
import { tuneEngine } from '../../dist/cli/process/engine-flags.js';

/** Each stage, and whether more threads share its work. */
const STAGES = {
  prepare: true,
  screen: false,
  describe: true,
  pair: false,
  propose: true,
  clean: true,
  choose: false,
  spot: false,
  dedup: false,
};

export async function* stages(data) {
  tuneEngine();
  const context = contextOf({ models: [await loadModel(data.model('wire-es'))] });
  const documents = data.documents('wire-es');
  const items = [...documents.map((value) => ({ value })), { signal: { signal: 'flush' } }].map((item) => ({
    ...item,
    origin: {},
  }));
  const costs = {};
  for (const name of Object.keys(STAGES)) {
    const stage = (await import(`../../dist/pipeline/flow/stages/${name}.js`))[name](context);
    const [inputs, before] = [items.splice(0), process.cpuUsage()];
    const line = new Line(stage, async (more) => void items.push(...more), 2);
    for (const item of inputs) await line.add(item);
    await line.drain();
    const { user, system } = process.cpuUsage(before);
    costs[name] = (user + system) / 1000 / documents.length;
  }
  const total = Object.values(costs).reduce((sum, ms) => sum + ms);
  yield* ['| stage | CPU for each article of wire-es | share | threads |', '|---|---|---|---|'];
  for (const [name, ms] of Object.entries(costs))
    yield `| ${name} | ${ms.toFixed(2)} ms | ${((100 * ms) / total).toFixed(1)}% | ${STAGES[name] ? 'any' : 'one'} |`;
  const { size } = context.states.pairer;
  yield `${total.toFixed(2)} ms in all. The window ends with ${size} articles.`;
}
