import type { LogRecord, Revive } from '../../log/log.js';
import type { Problem } from '../../records/errors.js';
import type { Item, Origin } from '../flow/batch.js';
import { type Context, contextOf, type States } from '../flow/context.js';
import { Line } from '../flow/line.js';
import { between, type Topics } from '../flow/topology.js';
import type { Place } from './headers.js';
import type { Work } from './work.js';

/** What every task of a process gives its stages. */
export type Shared = Pick<Context, 'settings' | 'pool' | 'operators' | 'verifier'>;

export interface LogOrigin extends Origin {
  record: LogRecord;
  /** What the records that come of it are to say of their place. */
  place?: Partial<Place>;
}

export type LogItem<T> = Omit<Item<T>, 'origin'> & { origin: LogOrigin };

export interface TaskLine<T> {
  add(item: LogItem<T>): Promise<void>;
  /** Call before each commit, so that the positions, the state and the outputs that it holds agree. */
  drain(isCaughtUp?: boolean): Promise<void>;
  states: Partial<States>;
}

/** Batches that one task may have under way, for each thread. */
const ROOM_A_THREAD = 2;

/**
 * Starts a task's part of the topology, with the state of its last commit. The stages write their changes to the task's
 * journal, and a record that one of them refuses becomes a dead letter.
 */
export async function openLine<From extends keyof Topics, To extends keyof Topics>(
  work: Work,
  [from, to]: [From, To],
  given: Shared & Partial<Context>,
  write: (item: LogItem<Topics[To]>) => Promise<void> | void,
  revive?: Revive,
): Promise<TaskLine<Topics[From]>> {
  const problems: { problem: Problem; record: LogRecord }[] = [];
  const context = contextOf({
    ...{ count: work.count, journal: work.journal, saved: await work.readState(revive) },
    report: (problem, origin) => problems.push({ problem, record: (origin as LogOrigin).record }),
    alone: (step) => work.context.gate.alone(step),
    ...given,
  });
  const writeAll = async (items: Item<Topics[To]>[]): Promise<void> => {
    for (const { problem, record } of problems.splice(0))
      await work.deadLetter(
        record,
        from === 'document-pairs' ? `${problem.origin}: ${problem.reason}` : problem.reason,
      );
    for (const item of items) await write(item as LogItem<Topics[To]>);
  };
  const room = ROOM_A_THREAD * context.pool.size;
  const line = await work.context.gate.alone(() => new Line(between(from, to, context), writeAll, room));
  context.saved = [];
  work.onClose(() => line.close());
  // A stage that could not restore has failed by now.
  await line.drain();
  return {
    add: (item) => line.add(item, item.origin.record.value?.length),
    drain: (isCaughtUp) => line.drain(isCaughtUp),
    states: context.states,
  };
}
