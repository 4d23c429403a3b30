import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Bert } from '../../src/encoder/bert/bert.js';
import { WordPieces } from '../../src/encoder/bert/word-pieces.js';
import { type Candidate, LEAST_VERIFIED, Verifier } from '../../src/encoder/verifier.js';
import { defaultExtractSettings } from '../../src/extract/settings.js';
import type { TextPair } from '../../src/records/pairs.js';
import { encoderFolder } from '../support/encoder.js';

// The texts are model-written.
const SPANISH = 'Los vecinos pidieron más autobuses para llegar al hospital.';
const ENGLISH = 'The residents asked for more buses to get to the hospital.';
const PARTIAL = 'The residents asked for more buses to get to the hospital, but the mayor refused to meet them.';
const WRONG = 'The orchestra will play in the park on Sunday evening.';

const candidate = (target: string, { text = SPANISH, lang = 'es', ...more } = {}): Candidate => ({
  ...{ kind: 'sentence', score: 0.7, ...more },
  source: { lang, text },
  target: { lang: 'en', text: target },
});

describe.skipIf(!encoderFolder)('with a real encoder', () => {
  const warnings: string[] = [];
  let verifier: Verifier;
  beforeAll(async () => {
    verifier = await Verifier.open(encoderFolder, { warn: (message) => warnings.push(message) });
  });
  afterAll(() => verifier.close());

  test("the ids are the reference tokenizer's, and the vectors those of a forward pass in 32 bits", async () => {
    const wordPieces = new WordPieces(encoderFolder);
    const pieces = wordPieces.of('After the match, the coach thanked the spectators for their patience.');
    const ids = [wordPieces.frame[0], ...pieces.map(({ id }) => id), wordPieces.frame[1]];
    expect(ids).toEqual([0, 24372, 70, 14858, 4, 70, 53865, 51544, 297, 70, 6, 42706, 22230, 100, 2363, 201010, 5, 2]);
    const [, after] = await (await Bert.open(encoderFolder, 1)).vectorsOf(ids);
    const reference = [1.467, 0.181, 0.673, -1.012, 0.702, 0.071];
    expect([...after.subarray(0, 6)]).toEqual(reference.map((value) => expect.closeTo(value, 1)));
  });

  test('a translation rises, and a partial or wrong one falls', async () => {
    const scores = (await verifier.rescore([ENGLISH, PARTIAL, WRONG].map((text) => candidate(text)))).map(
      ({ score }) => score,
    );
    expect(scores[0]).toBeGreaterThan(0.7);
    expect(Math.max(scores[1], scores[2])).toBeLessThan(0.3);
  });

  test('evidence depends on neither the batch, the cache nor the threads', async () => {
    const pairs = Array.from({ length: 20 }, (_, n): TextPair => [`${n}: ${SPANISH}`, ENGLISH.slice(n)]);
    const together = await verifier.evidenceOf(pairs);
    const other = await Verifier.open(encoderFolder, { threads: 2 });
    onTestFinished(() => other.close());
    for (const at of [19, 3, 3]) expect(await other.evidenceOf([pairs[at]])).toEqual([together[at]]);
  });

  test("the end of a text that outruns the model's positions still counts", async () => {
    const [source, target] = [SPANISH, ENGLISH].map((text) => `${text} `.repeat(50));
    const [whole, added, endless] = await verifier.evidenceOf([
      [source, target],
      [source, target + WRONG],
      [source, target.repeat(10)],
    ]);
    expect(added.edgeMargin).toBeGreaterThan(whole.edgeMargin);
    expect(endless).toEqual({});
  });

  test('the unlikely keep their scores, and so do the pairs of a method that is not judged', async () => {
    const given = [candidate(ENGLISH, { score: LEAST_VERIFIED / 2 }), candidate(WRONG, { kind: 'fragment' })];
    expect(await verifier.rescore(given, { ...defaultExtractSettings, fragmentMethod: 'joint' })).toEqual(given);
    expect((await verifier.rescore(given, defaultExtractSettings))[1].score).toBeLessThan(given[1].score);
  });

  test('languages and texts that it does not know keep their scores, with one warning a language pair', async () => {
    const given = [
      candidate(ENGLISH, { lang: 'si' }),
      candidate(WRONG, { lang: 'si' }),
      candidate(ENGLISH, { text: '𐌰𐌱𐌲 𐌳𐌴𐌵 𐌶𐌷𐌸 12' }),
      candidate('…'),
    ];
    expect(await verifier.rescore(given)).toEqual(given);
    expect(warnings).toEqual([expect.stringMatching(/Sinhala.*si-en/), expect.stringMatching(/cannot read.*es-en/)]);
    expect(verifier.knows({ source: 'zh_Hant', target: 'pt_BR' })).toBe(true);
  });
});
