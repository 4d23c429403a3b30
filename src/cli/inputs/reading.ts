import { statSync, type Stats } from 'node:fs';
import type { InputDocument } from '../../records/document.js';
import { InputError, type Problem } from '../../records/errors.js';
import { countInto, type Tally } from '../../records/tally.js';
import { readDocuments } from '../../sources/read.js';
import { formatCount } from '../../text/format-count.js';
import { Progress } from '../messages/progress.js';
import { readOptionsOf, type ReadFlags } from '../options/read-options.js';

const maxNamedProblems = 100;

/** What `mine` and `ingest` share: reading files with progress, and naming and counting what cannot be read. */
export class Reading {
  readonly tally: Tally = {};
  readonly count = countInto(this.tally);
  readonly progress: Progress;
  private readonly knowsTotal: boolean;
  private problems = 0;
  private documents = 0;

  constructor(
    label: string,
    private readonly paths: string[],
  ) {
    const files = paths.map((path) => (path === '-' ? undefined : statOf(path)));
    const total = files.every((file) => file?.isFile()) ? files.reduce((sum, file) => sum + file!.size, 0) : undefined;
    this.progress = new Progress(label, total ? { total } : { unit: 'documents' });
    this.knowsTotal = Boolean(total);
  }

  readonly report = ({ origin, reason }: Problem): void => {
    if (++this.problems <= maxNamedProblems) this.progress.note(`paramine: skipped ${origin}: ${reason}`);
  };

  async *read(
    flags: ReadFlags,
    languages?: string[],
    onProblem?: (problem: Problem) => void,
  ): AsyncGenerator<InputDocument> {
    let bytes = 0;
    const options = {
      ...readOptionsOf(flags),
      languages,
      count: this.count,
      onBytes: (n: number) => void (bytes += n),
    };
    const unreadable = (problem: Problem): void => {
      this.count('dropped.read.unreadable');
      this.report(problem);
      onProblem?.(problem);
    };
    for await (const document of readDocuments(this.paths, options, unreadable)) {
      this.documents++;
      const kept = this.tally.kept ? `${formatCount(this.tally.kept)} pairs` : undefined;
      this.progress.update(this.knowsTotal ? bytes : this.documents, kept);
      yield document;
    }
  }

  /** Some unreadable records are a warning; nothing but unreadable ones is a failure. */
  finish(): void {
    this.progress.finish();
    const unnamed = this.problems - maxNamedProblems;
    if (unnamed > 0) this.progress.note(`paramine: skipped ${formatCount(unnamed)} more records.`);
    if (this.problems > 0 && this.documents === 0) throw new InputError('No document could be read.');
  }
}

function statOf(path: string): Stats {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found) throw new InputError(`Cannot read ${path}: there is no such file or folder.`);
  return found;
}
