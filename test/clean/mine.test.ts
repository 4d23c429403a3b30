import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { temporaryFolder } from '../support/logs.js';

/** Model-written, and rich in names and numbers, so that it is mined with no model. */
const story = {
  es: 'El festival internacional de Valencia presenta 48 conciertos en 2026.\nLa información del programa está en info@festival.example desde el 12 de abril.',
  en: 'The international festival of Valencia presents 48 concerts in 2026.\nThe programme information is at info@festival.example from 12 April.',
};

function mine(...flags: string[]) {
  const cwd = temporaryFolder();
  const documents = ['first', 'reprint'].flatMap((link) =>
    Object.entries(story).map(([lang, text]) =>
      JSON.stringify({
        id: `${link}-${lang}`,
        link,
        lang,
        url: `https://${lang}.${link}.example/1`,
        sentences: text.split('\n'),
      }),
    ),
  );
  writeFileSync(join(cwd, 'news.jsonl'), documents.join('\n'));
  writeFileSync(join(cwd, 'test.en'), story.en.split('\n')[0]);
  writeFileSync(join(cwd, 'hosts.txt'), 'WWW.Reprint.Example.');
  writeFileSync(join(cwd, 'run.yaml'), 'excludeHostFile: hosts.txt\nexcludeHost: en.first.example\nshards: 2');
  const call = [resolve('dist/cli/main.js'), 'mine', 'news.jsonl', '--langs', 'es-en', ...flags];
  return spawnSync(process.execPath, call, { cwd, encoding: 'utf8' });
}

it('excludes, masks and removes duplicates on the way out', () => {
  const { stdout, stderr } = mine('--format', 'tsv', '--exclude', 'test.en', '--mask', 'all', '--dedup-hold', '100');
  expect(stdout).toMatch(/^La información del programa está en \[EMAIL\] .*\t.* at \[EMAIL\] from 12 April\.\n$/);
  expect(stderr).toMatch(/dropped by clean: excluded\n[^]*dropped by dedup: exact/);
});

afterEach(() => vi.unstubAllEnvs());

it('masks by default, and adds the test sets of the environment to those of its flags', () => {
  expect(mine('--mask', 'none').stdout).toContain('info@festival');
  vi.stubEnv('PARAMINE_EXCLUDE', 'test.en');
  const { stdout } = mine('--format', 'tsv', '--exclude', 'hosts.txt');
  expect(stdout).toMatch(/^La información del programa está en \[EMAIL\] .*\n$/);
});

it('gives valid empty output, and says why, when every pair is filtered out', () => {
  const { status, stdout, stderr } = mine('--format', 'tmx', '--max-words', '1');
  expect(status).toBe(0);
  expect(stdout).toMatch(/<body>\s*<\/body>\s*<\/tmx>\n$/);
  expect(stderr).toMatch(/dropped by clean: too-long\n +0 +kept\nEvery mined pair was dropped/);
});

it('leaves out the sites of a flag, a file and a config file', () => {
  const sitesOf = (...flags: string[]) => [...new Set(mine('--no-dedup', ...flags).stdout.match(/es\.\w+\.example/g))];
  expect(sitesOf('--exclude-host', 'first.example')).toEqual(['es.reprint.example']);
  expect(sitesOf('--exclude-host-file', 'hosts.txt')).toEqual(['es.first.example']);
  const { stdout, stderr } = mine('--config', 'run.yaml', '--exclude-host', 'other.example');
  expect({ stdout, stderr }).toEqual({ stdout: '', stderr: expect.stringContaining('excluded-host') });
});
