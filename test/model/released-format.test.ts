import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { classifyTexts } from '../../src/extract/classify-texts.js';
import { loadModel } from '../../src/pipeline/model-file.js';
import { stemKey } from '../../src/text/stem.js';
import { temporaryFolder } from '../support/logs.js';

/** Trained on the model-written sample seed. Never train them again: they stand for the files that users already have. */
const RELEASED = ['format-1.model.gz', 'format-1.c74f2b9.model.gz'];

test.each(RELEASED)('%s opens, still knows its words, and scores', async (name) => {
  const path = join(temporaryFolder(), 'released.model');
  writeFileSync(path, gunzipSync(readFileSync(join('test/fixtures', name))));
  const model = await loadModel(path);
  const { terms, languages } = model;
  expect(languages).toEqual({ source: 'es', target: 'en' });
  expect(terms[0].of('Río').translations[0]).toBe(stemKey('river'));
  expect(terms[0].of('escuelas').translations[0]).toBe(stemKey('school'));
  expect(terms[1].of('night').translations[0]).toBe(stemKey('noche'));
  const scoreOf = (text) => classifyTexts(model, ['El río creció durante la noche.', text]).score;
  expect(scoreOf('The river rose during the night.')).toBeGreaterThan(0.75);
  expect(scoreOf('Many schools opened on Monday.')).toBeLessThan(0.75);
});
