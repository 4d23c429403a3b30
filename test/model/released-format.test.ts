import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { loadModel } from '../../src/pipeline/model-file.js';
import { stemKey } from '../../src/text/stem.js';
import { temporaryFolder } from '../support/logs.js';

/** Trained on the model-written sample seed. Never train it again: it stands for the files that users already have. */
const released = gunzipSync(readFileSync('test/fixtures/format-1.model.gz'));

test('a model of format 1 opens, and still knows its words', async () => {
  const path = join(temporaryFolder(), 'released.model');
  writeFileSync(path, released);
  const { terms, languages } = await loadModel(path);
  expect(languages).toEqual({ source: 'es', target: 'en' });
  expect(terms[0].of('Río').translations[0]).toBe(stemKey('river'));
  expect(terms[0].of('escuelas').translations[0]).toBe(stemKey('school'));
  expect(terms[1].of('night').translations[0]).toBe(stemKey('noche'));
});
