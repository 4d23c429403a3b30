import { expect, test } from 'vitest';
import type { Location } from '../support/logs.js';
import { afterUpgrade } from '../support/upgrade-news.js';
import { commandsFor } from './run-contract.js';

/** Release 0.1 is commit 87b32ff. */
const RELEASES = ['0.1', 'c74f2b9'];

/** `released` gives a log as a release left it, with records unread in every topic; see scripts/upgrade-fixtures.js. */
export function upgradeContract(released: (fixture: string) => Promise<Location>): void {
  test.each(RELEASES)('goes on where release %s stopped, and pairs documents across the upgrade', async (release) => {
    const { ingest, run, tail } = await commandsFor(await released(`release-${release}-midstream`));
    const before = await tail();
    expect(new Set(before.map(({ source }) => source.doc))).toEqual(new Set(['1-0-es', '1-1-es', '1-2-es']));
    await ingest(afterUpgrade);
    await run();
    await run();
    const all = await tail();
    expect(all.slice(0, before.length)).toEqual(before);
    expect(new Set(all.map(({ id }) => id)).size).toBe(all.length);
    for (let story = 0; story < 24; story++) {
      const own = all.filter(({ source, target }) => source.doc === `1-${story}-es` && target.doc === `1-${story}-en`);
      // The last of its four sentences may repeat another story's.
      expect(own.length, `story ${story}`).toBeGreaterThanOrEqual(3);
    }
    expect(await tail('documents')).toHaveLength(48);
    const paired = (await tail<{ source: { id: string }; target: { id: string } }>('document-pairs')).map(
      ({ source, target }) => `${source.id} ${target.id}`,
    );
    expect(new Set(paired).size).toBe(paired.length);
    expect(await tail('dead-letters')).toEqual([]);
  });
}
