import type { SchedulerLike } from 'rxjs';
import type { Deduplicator } from '../../clean/duplicates.js';
import type { Originals } from '../../clean/originals.js';
import type { RepublisherSpotter } from '../../clean/republishers/spotter.js';
import type { Verifier } from '../../encoder/verifier.js';
import type { Calibration } from '../../extract/classifier/calibration.js';
import type { Model } from '../../model/model.js';
import type { Pairer, PairerOptions } from '../../pair/pairer.js';
import type { Screen } from '../../pair/screen.js';
import { InputError, type Problem } from '../../records/errors.js';
import { type Journal, noJournal } from '../../records/journal.js';
import { languagesOf } from '../../records/pairs.js';
import { type Count, noCount } from '../../records/tally.js';
import type { Versions } from '../../sources/versions.js';
import { type MiningOptions, type MiningSettings, withDefaults } from '../settings.js';
import type { Failure } from '../threads/jobs.js';
import { MiningPool } from '../threads/mining-pool.js';
import type { Origin } from './batch.js';
import type { OwnOperators } from './own-operators.js';

/** What the stateful stages hold. */
export interface States {
  versions: Versions;
  screen: Screen;
  pairer: Pairer;
  calibration: Calibration;
  spotter: RepublisherSpotter;
  originals: Originals;
  deduplicator: Deduplicator;
}

/** What a runner gives the stages for one run, or for one attempt at a task. */
export interface Context extends Pick<PairerOptions, 'shard' | 'retract'> {
  settings: MiningSettings;
  /** `prepare` knows every language pair's model. The later stages start with the first. */
  models: readonly Model[];
  languages: string[];
  pool: MiningPool;
  count: Count;
  /** Without it, a record that cannot be used is an error. */
  report?(problem: Problem, origin: Origin): void;
  /** Where the stages write each change to their state, and what an earlier run left there. */
  journal: Journal;
  saved: Iterable<readonly [string, unknown]>;
  /** Each stage puts its own here as it starts, for the runner to look at; or takes up the one that is here. */
  states: Partial<States>;
  operators?: OwnOperators;
  verifier?: Verifier;
  /** Runs long work at a time when it holds up no commit. */
  alone?<T>(work: () => T): Promise<T>;
  /** How long a source that has caught up may be silent before a flush, and whether an earlier run left one owing. */
  idle?: { flushMs: number; isOwed?: boolean; scheduler?: SchedulerLike };
}

/** Whatever is left out is as for a run in memory, on this thread. */
export function contextOf(given: Partial<Omit<Context, 'settings'>> & Pick<MiningOptions, 'settings'>): Context {
  const { models = [], count = noCount, journal = noJournal, saved = [], states = {} } = given;
  const settings = withDefaults(given.settings);
  const { languages = languagesOf(models) } = given;
  const { pool = new MiningPool(settings) } = given;
  return { ...given, settings, models, languages, pool, count, journal, saved, states };
}

/** A stage's state, as the last commit left it. */
export function stateOf<Name extends keyof States>(
  { states, saved }: Context,
  name: Name,
  create: () => States[Name],
): States[Name] {
  if (!states[name]) (states[name] = create()).restore(saved);
  return states[name]!;
}

/** Counts and reports a record that a stage cannot use; or throws, if nobody listens or the record is not to blame. */
export function refuse(context: Context, stage: string, what: string, { reason, kind }: Failure, origin: Origin): [] {
  if (kind === 'broken')
    throw new Error(`A package cannot be loaded. Check the version of Node, and install again. ${reason}`);
  if (!context.report) throw new InputError(`${what}: ${reason}`);
  context.count(`dropped.${stage}.${kind}`);
  context.report({ origin: what, reason }, origin);
  return [];
}
