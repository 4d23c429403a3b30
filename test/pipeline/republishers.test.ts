import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { asLines, jsonLines, paramine } from '../support/cli.js';
import { temporaryFolder } from '../support/logs.js';
import { commandsFor, news } from './run-contract.js';

/** Odd stories are a broadcaster's own two editions. Even ones are some paper's, which one site has in English soon after. */
const documents = news(12, { sentences: 6 }).map((document, n) => {
  const [story, isEnglish] = [n >> 1, document.lang === 'en'];
  const paper = ['alba', 'bruma', 'cierzo', 'duna', 'estero', 'faro'][story >> 1];
  const host = story % 2 ? `${document.lang}.radio.example` : `${isEnglish ? 'copycat' : paper}.example`;
  const publishedAt = new Date(Date.parse(document.publishedAt) + (isEnglish ? 600_000 : 0)).toISOString();
  return { ...document, publishedAt, url: `https://${host}/${story}` };
});
const isCopied = ({ target }) => target.url.includes('copycat');

async function exportedBy({ call }, ...flags) {
  const out = temporaryFolder();
  await call('export', '--out', out, '--until-idle', ...flags);
  return jsonLines(readFileSync(join(out, 'es-en-train-000001.jsonl'), 'utf8'));
}

test('a republisher is left out, with its earlier pairs, however the input is cut and whatever the threshold', async () => {
  const commands = await commandsFor(temporaryFolder());
  for (const day of [documents.slice(0, 7), documents.slice(7)]) {
    await commands.ingest(day);
    await commands.run();
  }
  expect(JSON.parse((await commands.call('status', '--json')).stdout).suspectedSites).toMatchObject([
    { host: 'copycat.example', translations: 6, delayMinutes: 10 },
  ]);
  const [exported, mined] = [await exportedBy(commands), await commands.mine(documents)];
  expect(exported.map(({ id }) => id)).toEqual(mined.map(({ id }) => id));
  expect([mined.filter(isCopied), mined.length > 20]).toEqual([[], true]);
  const { stderr } = await paramine(['mine', '-', ...commands.model, '--threshold', '1'], {
    input: asLines(documents),
  });
  expect(stderr).toContain('copycat.example: 6 of 6');
});

test('where it is kept, its pairs are flagged from when it is suspected', async () => {
  const commands = await commandsFor(temporaryFolder());
  const keep = '--no-exclude-machine-translated';
  await commands.ingest(documents);
  await commands.run(keep);
  const pairs = await commands.tail();
  const flagged = pairs.filter(({ flags }) => flags?.includes('machine-translated'));
  expect(flagged.every(isCopied)).toBe(true);
  expect(flagged.length).toBeGreaterThan(10);
  expect(flagged.length).toBeLessThan(pairs.filter(isCopied).length);
  expect((await exportedBy(commands)).filter(isCopied)).toEqual([]);
  const kept = await exportedBy(commands, keep);
  expect(kept.map(({ id }) => id)).toEqual((await commands.mine(documents, keep)).map(({ id }) => id));
  expect(kept.filter(isCopied).length).toBeGreaterThan(flagged.length);
});
