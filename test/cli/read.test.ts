import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { english, jsonLines, newsPage, save, spanish } from '../sources/helpers.js';
import { jsonLines as parsed, paramine } from '../support/cli.js';

const deep = { id: 'deep', html: '<div>'.repeat(5000) };

it('prints each document with its text, language and date, and names those that it cannot read', async () => {
  const { paths } = save({
    'story.html': newsPage('A new library', english),
    'more.jsonl': jsonLines(deep, { id: 'b', text: spanish[0] }),
  });
  const { stdout, stderr } = await paramine(['read', ...paths]);
  expect(parsed(stdout)).toMatchObject([
    { kind: 'article', lang: 'en', publishedAt: '2026-03-02T08:00:00Z', text: english.join('\n\n') },
    { id: 'b', lang: 'es', text: spanish[0] },
  ]);
  expect(stderr).toMatch(
    /skipped document deep: its elements nest[^]*1 {2}articles in en\n +1 {2}undated articles in es/,
  );
});

it('writes a file, of the kind that is asked for', async () => {
  const { folder, paths } = save({ 'a.jsonl': jsonLines({ text: spanish[0] }) });
  await paramine(['read', ...paths, '--kind', 'post', '--out', join(folder, 'out.jsonl')]);
  expect(parsed(readFileSync(join(folder, 'out.jsonl'), 'utf8'))).toMatchObject([{ kind: 'post', lang: 'es' }]);
});

it('fails if nothing can be read', async () => {
  await expect(paramine(['read', ...save({ 'a.jsonl': jsonLines(deep) }).paths])).rejects.toThrow(/No document could/);
});
