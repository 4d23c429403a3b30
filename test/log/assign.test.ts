import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assignTasks } from '../../src/log/kafka/assign.js';

const extracts = ['extract.0', 'extract.1', 'extract.2', 'extract.3'];
const tasks = ['prepare', 'pair.es-en', 'dedup.es-en', ...extracts];

test('a newcomer takes its share of extract, and no window moves', () => {
  const shares = assignTasks([
    { memberId: 'new', tasks, running: [] },
    { memberId: 'old', tasks, running: tasks },
  ]);
  expect(shares.get('new')).toEqual(['extract.2', 'extract.3']);
});

test('every task goes to exactly one member that offers it, and a second round moves none', () => {
  const member = fc.record({ tasks: fc.subarray(tasks), running: fc.subarray(tasks) });
  const property = fc.property(fc.array(member, { minLength: 1, maxLength: 6 }), (members) => {
    const offers = members.map((offer, i) => ({ ...offer, memberId: `m${i}` }));
    const shares = assignTasks(offers);
    expect([...shares.values()].flat().sort()).toEqual([...new Set(offers.flatMap((offer) => offer.tasks))].sort());
    for (const offer of offers) expect(offer.tasks).toEqual(expect.arrayContaining(shares.get(offer.memberId)!));
    const alike = offers.map((offer) => ({ ...offer, tasks }));
    const first = assignTasks(alike);
    const second = assignTasks(alike.map((offer) => ({ ...offer, running: first.get(offer.memberId)! })));
    for (const [id, share] of first) expect(second.get(id)!.sort()).toEqual(share.sort());
  });
  fc.assert(property, { seed: 1 });
});
