import { describe, expect, it } from 'vitest';
import { optOutOfField } from '../../src/sources/opt-outs/signals.js';

describe('a header or a meta tag', () => {
  it.each([
    ['TDM-Reservation', ' 1', 'tdm-reservation'],
    ['tdm-reservation', '0', undefined],
    ['tdm-reservation', '10', undefined],
    ['robots', 'index, NoAI, noimageai', 'noai'],
    ['robots', 'noimageai, noindex', undefined],
    ['description', 'noai', undefined],
    ['paramine', 'noai', 'noai'],
    ['x-robots-tag', 'otherbot: nofollow, noai', undefined],
    ['x-robots-tag', 'otherbot: nofollow\nnoai', 'noai'],
    ['x-robots-tag', 'otherbot: nofollow, Paramine: noai', 'noai'],
    ['x-robots-tag', 'max-snippet: 20, unavailable_after: 25 Jun 2030 15:00:00 PST, noai', 'noai'],
    ['content-usage', 'search=y, train-ai=n;why="x"', 'content-usage'],
    ['content-usage', 'train-ai=n, train-ai=y', undefined],
    ['content-usage', 'train-ai;allow=n', undefined],
    ['content-usage', 'search=n, ai-use=n', undefined],
    ['content-usage', 'bots=n', 'content-usage'],
    ['content-usage', 'bots=n, train-ai=y', undefined],
    ['content-signal', 'search=yes,ai-train=no', 'content-signal'],
    ['content-signal', 'ai-train=yes, ai-input=no', undefined],
  ])('%s: %j opts out by %s', (name, value, signal) => expect(optOutOfField(name, value)).toBe(signal));
});
