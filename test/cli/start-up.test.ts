import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { main } from '../support/cli.js';
import { temporaryFolder } from '../support/logs.js';

const node = (...args: string[]) => spawnSync(process.execPath, args, { encoding: 'utf8' });

const isBytecodeRefused = (...flags: string[]): string =>
  node(
    ...flags,
    '--input-type=module',
    '--eval',
    "import { compileBundle } from './dist/cli/process/bundle.js'; console.log(String(compileBundle().cachedDataRejected));",
  ).stdout.trim();

test('V8 takes the bytecode that the build kept', () => {
  expect(isBytecodeRefused()).toBe('false');
});

test('the command mines the same when V8 refuses the bytecode, and when Node cannot require an ES module', () => {
  const model = join(temporaryFolder(), 'es-en.model');
  node(main, 'train', '--langs', 'es-en', '--corpus', 'examples/seed.es-en.tsv', '--out', model);
  const mine = (...flags: string[]) => {
    const { status, stdout, stderr } = node(...flags, main, 'mine', 'examples/news.jsonl', '--model', model);
    return { status, stdout, stderr };
  };
  const usual = mine();
  expect(usual).toMatchObject({ status: 0, stdout: expect.stringContaining('Firefighters took 120 residents') });
  expect(isBytecodeRefused('--no-lazy')).toBe('true');
  expect(mine('--no-lazy')).toEqual(usual);
  expect(mine('--no-experimental-require-module')).toEqual(usual);
});

test('a Node that cannot require an ES module still loads the commands whose packages are ES modules', () => {
  const { status, stdout } = node('--no-experimental-require-module', main, '--help');
  expect([status, stdout]).toEqual([0, expect.stringContaining('wiki-dictionary')]);
});

test('a package that cannot be loaded stops the command, and no document is blamed', () => {
  const input = join(temporaryFolder(), 'unmarked.jsonl');
  writeFileSync(input, `${JSON.stringify({ text: 'El puente nuevo abrirá en verano, dijo ayer la alcaldesa.' })}\n`);
  const mine = [main, 'mine', input, '--langs', 'es-en'];
  expect(node(...mine).status).toBe(0);
  const { status, stderr } = node('--no-experimental-require-module', ...mine);
  expect([status, stderr]).toEqual([1, expect.stringContaining('A package cannot be loaded')]);
});

test('a command that is left waiting for something that never comes does not exit with 0', () => {
  const stuck = `import files from 'node:fs/promises'; files.open = () => new Promise(() => {});`;
  const mine = ['mine', 'examples/news.jsonl', '--model', 'examples/seed.es-en.tsv'];
  expect(node('--import', `data:text/javascript,${stuck}`, main, ...mine).status).toBe(13);
});
