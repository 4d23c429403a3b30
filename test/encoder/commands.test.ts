import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { from, lastValueFrom, toArray } from 'rxjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { configOf } from '../../src/cli/config/stream-settings.js';
import { mine, Model, Verifier } from '../../src/index.js';
import { commandsFor, news } from '../pipeline/run-contract.js';
import { jsonLines, paramine, start } from '../support/cli.js';
import { encoderFolder } from '../support/encoder.js';
import { temporaryFolder } from '../support/logs.js';
import { encoderContract } from './run-contract.js';

// Model-written: a translation, and one that adds a clause.
const ROWS = [
  'Los bomberos sacaron a los vecinos de sus casas.\tFirefighters took the residents out of their homes.\n',
  'El museo abre el lunes en la ciudad.\tThe museum opens on Monday in the city, despite angry protests.\n',
].join('');

async function sampleModel(): Promise<string[]> {
  const path = join(temporaryFolder(), 'es-en.model');
  await paramine(['train', '--langs', 'es-en', '--corpus', 'examples/seed.es-en.tsv', '--out', path]);
  return ['--model', path];
}

test('without its packages all else works, and --encoder gives the command that installs them', async () => {
  const root = temporaryFolder();
  for (const part of ['dist', 'package.json']) cpSync(part, join(root, part), { recursive: true });
  mkdirSync(join(root, 'node_modules'));
  const peers = Object.keys(manifest.peerDependencies).map((name) => name.split('/')[0]);
  for (const name of readdirSync('node_modules').filter((each) => !peers.includes(each)))
    symlinkSync(resolve('node_modules', name), join(root, 'node_modules', name));
  const options = { program: join(root, 'dist/cli/main.js'), env: { NODE_PATH: '' } };
  const call = ['mine', 'examples/news.jsonl', ...(await sampleModel())];
  expect((await paramine(call, options)).stdout).toContain('Firefighters');
  await paramine([], { ...options, program: join(root, 'dist/index.js') });
  const { status, stderr } = await start([...call, '--encoder', root], options).ended;
  expect([status, stderr]).toEqual([1, expect.stringMatching(/=skip npm install .*"onnxruntime-node@/)]);
});

test('in a config file a folder is relative to the file, and a name is left as it is', async () => {
  const folder = temporaryFolder();
  const config = join(folder, 'paramine.yaml');
  mkdirSync(join(folder, 'models/bert'), { recursive: true });
  const encoderOf = async (value: string, environment = {}) => {
    writeFileSync(config, `encoder: ${value}\n`);
    return (await configOf({ config }, environment)).encoder;
  };
  expect(await encoderOf('models/bert')).toBe(join(folder, 'models/bert'));
  expect(await encoderOf('acme/bert')).toBe('acme/bert');
  expect(await encoderOf('acme/bert', { PARAMINE_ENCODER: 'acme/other' })).toBe('acme/other');
});

describe.skipIf(!encoderFolder)('with a real encoder', () => {
  const encoder = ['--encoder', encoderFolder];

  encoderContract(temporaryFolder);

  test('score tells a translation from a partial one', async () => {
    const call = ['score', '-', '--format', 'jsonl', ...(await sampleModel())];
    const scores = async (...flags: string[]): Promise<number[]> =>
      jsonLines((await paramine([...call, ...flags], { input: `${ROWS}no pair\n` })).stdout).map(({ score }) => score);
    const [plain, verified] = [await scores(), await scores(...encoder)];
    expect(verified[0]).not.toBe(plain[0]);
    expect(verified[0]).toBeGreaterThan(0.5);
    expect(verified[1]).toBeLessThan(0.5);
    expect(verified[2]).toBe(0);
  });

  test('filter applies its threshold to the verified score, whether that is higher or lower', async () => {
    const call = ['filter', 'examples/seed.es-en.tsv', ...(await sampleModel())];
    const kept = async (threshold: number, ...flags: string[]) =>
      jsonLines((await paramine([...call, '--threshold', String(threshold), ...flags])).stdout);
    const plain = new Map<string, number>((await kept(0)).map(({ id, score }) => [id, score]));
    const verified = await kept(0, ...encoder);
    const { score: threshold } = verified.find(({ id, score }) => score > plain.get(id)!);
    expect(verified.some(({ id, score }) => score < threshold && plain.get(id)! >= threshold)).toBe(true);
    expect(await kept(threshold, ...encoder)).toEqual(verified.filter(({ score }) => score >= threshold));
  });

  test.each([
    ['exits while the encoder is at work', 'work(); await verifier.evidenceOf([]); process.exit(0);'],
    ['closes it while it is at work', 'work().catch(() => {}); await verifier.close();'],
    ['never closes it', ''],
  ])('a program that %s ends well', (_, ending) => {
    const program = `import { Verifier } from './dist/index.js';
      const verifier = await Verifier.open(process.argv[1]);
      const work = () => verifier.evidenceOf(Array.from({ length: 12 }, (_, n) => [n + ' sí'.repeat(200), 'yes']));
      ${ending}`;
    const { status, stderr } = spawnSync(process.execPath, ['--input-type=module', '--eval', program, encoderFolder]);
    expect([status, String(stderr)]).toEqual([0, '']);
  });

  test('the library gives the scores that the command gives', async () => {
    const verifier = await Verifier.open(encoderFolder);
    onTestFinished(() => verifier.close());
    const model = Model.empty({ source: 'es', target: 'en' });
    const pairs = await lastValueFrom(from(news(8)).pipe(mine({ model, verifier }), toArray()));
    const command = await (await commandsFor(temporaryFolder())).mine(news(8), ...encoder);
    expect(pairs.length).toBeGreaterThan(0);
    expect(pairs.map(({ score }) => score)).toEqual(command.map(({ score }) => score));
  });
});
