import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/logs.js';

const linesOf = (text: string): string[] => text.trim().split('\n');

/** The files that Docker would be sent. The list leaves out everything, and then names what it takes. */
function buildContext(): string {
  const [first, ...taken] = linesOf(readFileSync('.dockerignore', 'utf8'));
  expect([first, ...taken.filter((line) => !/^![\w./-]+$/.test(line))]).toEqual(['*']);
  const context = temporaryFolder();
  for (const line of taken) cpSync(line.slice(1), join(context, line.slice(1)), { recursive: true });
  return context;
}

/** A folder stands in for a stage's /app, and the packages installed here for `npm ci`. */
function copyStage(stage: string, context: string, built?: string): string {
  const app = temporaryFolder();
  symlinkSync(resolve('node_modules'), join(app, 'node_modules'));
  for (const line of linesOf(stage).filter((line) => line.startsWith('COPY ') && !line.includes('node_modules'))) {
    const words = line.split(' ').slice(1);
    const [from, names, to] = words[0].startsWith('--from=')
      ? [built!, words.slice(1, -1).map((path) => path.replace('/app/', '')), words.at(-1)!]
      : [context, words.slice(0, -1), words.at(-1)!];
    mkdirSync(join(app, to), { recursive: true });
    for (const name of names) cpSync(join(from, name), join(app, to === './' ? name : to), { recursive: true });
  }
  return app;
}

test("the Dockerfile's stages copy all that it takes to build and to mine", { timeout: 300_000 }, () => {
  const [, first, second] = readFileSync('deploy/Dockerfile', 'utf8').split(/^FROM .*$/m);
  const context = buildContext();
  const built = copyStage(first, context);
  execFileSync('npm', ['run', 'build'], { cwd: built, stdio: 'pipe' });
  const app = copyStage(second, context, built);

  const main = /^ENTRYPOINT \["node", "\/app\/(.*)"\]$/m.exec(second)![1];
  const paramine = (...args: string[]) =>
    execFileSync(process.execPath, [join(app, main), ...args], { cwd: app, encoding: 'utf8', stdio: 'pipe' });
  paramine('train', '--langs', 'es-en', '--corpus', resolve('examples/seed.es-en.tsv'), '--out', 'es-en.model');
  paramine('ingest', resolve('examples/news.jsonl'));
  paramine('run', '--model', 'es-en.model', '--until-idle');
  expect(paramine('tail', '--from-beginning', '--until-idle')).toContain('Firefighters took 120 residents');
});
