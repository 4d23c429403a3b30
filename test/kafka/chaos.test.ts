import { expect, inject, test } from 'vitest';
import { compare, kafkaChaos } from '../../bench/chaos/scenarios.js';
import { commandsFor, news } from '../pipeline/run-contract.js';

test('the comparison sees a lost, a repeated and a changed pair', () => {
  const [a, b, c] = [{ id: 'a' }, { id: 'b' }, { id: 'c' }];
  expect(compare([a, b, c], [a, a, { ...c, score: 1 }])).toEqual({ pairs: 3, lost: 2, repeated: 1, extra: 1 });
});

test.skipIf(!inject('java') || !inject('kcat'))(
  'kills, a freeze, a process added and removed and a broker restart lose and repeat nothing',
  { timeout: 600_000 },
  async () => {
    const { model } = await commandsFor('');
    const result = await kafkaChaos({ documents: news(150), runFlags: model, kills: 4, seed: 1 });
    expect(result).toMatchObject({ kills: 4, lost: 0, repeated: 0, extra: 0 });
    expect(result.pairs).toBeGreaterThan(400);
  },
);
