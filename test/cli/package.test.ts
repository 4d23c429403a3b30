import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { asLines, jsonLines } from '../support/cli.js';
import { emptyModelFile } from '../support/empty-model.js';
import { generatedNews } from '../support/generated-news.js';
import { temporaryFolder } from '../support/logs.js';

test('the packed files run a pipeline, and the programs of docs/reference/library.md compile and run against them', async () => {
  const cwd = temporaryFolder();
  const call = (command: string, args: string[], input = '') =>
    execFileSync(command, args, { cwd, input, encoding: 'utf8', stdio: 'pipe' });
  const installed = join(cwd, 'node_modules/paramine');
  mkdirSync(installed, { recursive: true });
  call('npm', ['pack', resolve('.'), '--ignore-scripts', '--silent']);
  call('tar', [
    '-xzf',
    readdirSync(cwd).find((file) => file.endsWith('.tgz'))!,
    '-C',
    installed,
    '--strip-components=1',
  ]);
  for (const name of readdirSync('node_modules'))
    symlinkSync(resolve('node_modules', name), join(cwd, 'node_modules', name));
  await emptyModelFile(cwd);

  const paramine = (line: string, input?: string) =>
    call(process.execPath, [join(installed, 'dist/cli/main.js'), ...line.split(' ')], input);
  paramine('ingest -', asLines([...generatedNews({ stories: 8 })]));
  paramine('run --model es-en.model --workers 2 --until-idle');
  expect(jsonLines(paramine('tail --from-beginning --until-idle')).length).toBeGreaterThan(15);

  const programs = [...readFileSync('docs/reference/library.md', 'utf8').matchAll(/```ts\n(.*?)```/gs)].map(
    ([, code], i) => {
      writeFileSync(join(cwd, `program${i}.mts`), code);
      return `program${i}`;
    },
  );
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2023', '--types', 'node', '--skipLibCheck'];
  call(process.execPath, ['node_modules/typescript/bin/tsc', ...options, ...programs.map((name) => `${name}.mts`)]);
  const printed = programs.map((name) => call(process.execPath, [`${name}.mjs`]));
  expect(printed[0]).toMatch(/^El festival de Valencia .* \| The Valencia festival .*\n$/);
  expect(printed[2]).toBe("[ 'clean.numbers' ]\n");
});
