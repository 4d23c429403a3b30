import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ruleNames } from '../../src/clean/settings.js';
import { meaningOf, unitOf } from '../../src/dashboard/web/drops/reasons.js';

const root = new URL('../../src/', import.meta.url);
const files = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.ts'));

/** Where the source names a reason: the step, the files, and what stands around the name. */
const PLACES: [step: string, files: RegExp, name: RegExp][] = [
  ['', /./, /'dropped\.(\w+\.[\w-]+)'/g],
  ['read.', /^sources/, /\bskipped\('([\w-]+)'/g],
  ['read.', /formats.warc\.ts/, /return '([\w-]+)'/g],
  ['prepare.', /^sources.prepare/, /\bdrop\('([\w-]+)'/g],
  ['prepare.', /prepare-task/, /refusal: \{ kind: '([\w-]+)'/g],
  ['pair.', /pair-task/, /deadLetter\(.*, '([\w-]+)'\)/g],
  ['extract.', /extract-task|run.work/, /deadLetter\(.*, '([\w-]+)'\)/g],
  ['extract.', /agreement.(faults|substance)/, /(?:return|\?) '([\w-]+)'/g],
  ['dedup.', /^clean.duplicates/, /(?<=const reason = .*)'([\w-]+)'/g],
  ['export.', /export[/\\]|^clean.selection/, /(?:return|\bcount\(|\bdrop\() ?'(?!train|heldout)([\w-]+)'/g],
];

it.each(PLACES)('explains every reason of the step "%s" in %s', (step, paths, name) => {
  const texts = files.filter((path) => paths.test(path)).map((path) => readFileSync(new URL(path, root), 'utf8'));
  const reasons = texts.flatMap((text) => Array.from(text.matchAll(name), ([, reason]) => step + reason));
  expect(reasons.length).toBeGreaterThan(0);
  expect(reasons.filter((reason) => !meaningOf(reason))).toEqual([]);
});

it('explains every cleaning rule', () => {
  expect([...ruleNames, 'excluded', 'excluded-host'].filter((name) => !meaningOf(`clean.${name}`))).toEqual([]);
});

it('tells what a reason counts', () => {
  expect(['prepare.opted-out', 'extract.strangers', 'extract.boilerplate', 'dedup.contained'].map(unitOf)).toEqual([
    'Documents',
    'Document pairs',
    'Blocks of web pages',
    'Sentence and fragment pairs',
  ]);
});
