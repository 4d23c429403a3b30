import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ChainEnds } from '../../src/extract/chain-ends.js';

const TARGETS = 100;
const REACH = 6;
const MEMORY = 3;

test('the bits around a token are the chains that lately ended there, as a search of each finds them', () => {
  const ends = new ChainEnds();
  const rows = fc.array(fc.uniqueArray(fc.nat(TARGETS - 1), { maxLength: 12 }), { maxLength: 20 });
  const property = fc.property(rows, (matches) => {
    ends.open(TARGETS);
    const latest = new Map();
    matches.forEach((targets, source) => {
      ends.forgetBefore(source - MEMORY);
      const expected = Array.from({ length: TARGETS }, (_, target) => {
        let bits = 0;
        for (let offset = -REACH; offset <= REACH; offset++)
          if (offset !== 0 && latest.get(target + offset) >= source - MEMORY) bits |= 1 << (offset + REACH);
        return bits;
      });
      expect(expected.map((_, target) => ends.around(target, REACH))).toEqual(expected);
      for (const target of targets) {
        ends.add(source, target);
        latest.set(target, source);
      }
    });
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
