import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { temporaryFolder } from '../support/logs.js';
import { upgradeContract } from './upgrade-contract.js';

upgradeContract(async () => {
  const state = temporaryFolder();
  writeFileSync(join(state, 'log.mdb'), gunzipSync(readFileSync('test/fixtures/release-0.1-midstream.mdb.gz')));
  return state;
});
