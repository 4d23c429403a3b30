import { releasedState } from '../support/released-state.js';
import { upgradeContract } from './upgrade-contract.js';

upgradeContract(async () => releasedState('release-0.1-midstream.mdb.gz'));
