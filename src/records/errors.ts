/** A wrong call: a flag, argument or setting. The command exits with 2. */
export class UsageError extends Error {
  override name = 'UsageError';
}

/** Input that cannot be used. The message names the file or record, the cause and, where there is one, the remedy. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A fault of the machine. No record is to blame, so the work stops and keeps its place. */
export class DiskError extends Error {
  override name = 'DiskError';
}

/** One unreadable record among readable ones. */
export interface Problem {
  /** The file and line, or the record's id. */
  origin: string;
  reason: string;
  /** The unreadable record itself, where it is known, so that it can be mended and sent again. */
  raw?: string;
}

export type ReportProblem = (problem: Problem) => void;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
