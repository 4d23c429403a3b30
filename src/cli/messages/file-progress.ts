import { statSync } from 'node:fs';
import { readLines } from '../../sources/lines.js';
import { formatCount } from '../../text/format-count.js';
import { Progress } from './progress.js';

/** Progress through a file's lines: by its bytes, which gives the time left, or for a pipe by their count. */
export class FileProgress extends Progress {
  private lines = 0;

  constructor(
    label: string,
    private readonly path: string,
  ) {
    const file = path === '-' ? undefined : statSync(path, { throwIfNoEntry: false });
    super(label, file?.isFile() ? { total: file.size } : { unit: 'lines' });
  }

  /** Batches of lines. `step` is to be called for each line, and gives its number. */
  async *read(): AsyncGenerator<{ lines: string[]; step(): number }> {
    let [bytes, bytesBefore] = [0, 0];
    for await (const lines of readLines(this.path, {}, (amount) => (bytes += amount))) {
      const [from, first] = [bytesBefore, this.lines];
      const bytesPerLine = (bytes - from) / lines.length;
      const step = (): number => {
        const done = ++this.lines;
        if (this.total) this.update(from + (done - first) * bytesPerLine, `line ${formatCount(done)}`);
        else this.update(done);
        return done;
      };
      bytesBefore = bytes;
      yield { lines, step };
    }
  }
}
