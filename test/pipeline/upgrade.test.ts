import { releasedState } from '../support/released-state.js';
import { upgradeContract } from './upgrade-contract.js';

upgradeContract(async (fixture) => releasedState(`${fixture}.mdb.gz`));
