import { InputError, messageOf } from '../../records/errors.js';
import type { MiningOptions } from '../settings.js';

/** Counts and reports a record that a stage cannot use; or throws, if nobody listens. */
export function refuse(stage: string, origin: string, error: unknown, { count, report }: MiningOptions): [] {
  const reason = messageOf(error);
  if (!report) throw new InputError(`${origin}: ${reason}`, { cause: error });
  count?.(`dropped.${stage}.${error instanceof InputError ? 'unreadable' : 'failed'}`);
  report({ origin, reason });
  return [];
}
