import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { temporaryFolder } from './logs.js';

/** A stored record is the length of its envelope in four bytes, then the envelope, which opens with the time of writing. */
const WRITTEN_AT = /(?<=\0\0[^]{2}\[)\d{13}(?=,(?:null|"))/g;

/**
 * A state folder from a fixture, as if its release had stopped a moment ago. Retention counts from when a record was
 * written, so with its own times a fixture would lose records as the days pass. No other byte changes.
 */
export function releasedState(fixture) {
  const bytes = gunzipSync(readFileSync(new URL(`../fixtures/${fixture}`, import.meta.url))).toString('latin1');
  const ageMs = Date.now() - Math.max(...bytes.match(WRITTEN_AT).map(Number));
  const state = temporaryFolder();
  writeFileSync(
    join(state, 'log.mdb'),
    bytes.replace(WRITTEN_AT, (atMs) => String(Number(atMs) + ageMs)),
    'latin1',
  );
  return state;
}
