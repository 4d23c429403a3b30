import type { TextPair } from '../records/pairs.js';
import { openOutput } from '../sinks/output.js';
import { FileProgress } from './file-progress.js';

/** Comparing two texts costs up to the product of their lengths, and no sentence is this long. */
const LONGEST_LINE = 20_000;

function pairIn(line: string): TextPair | string {
  if (line.length > LONGEST_LINE) return `it has over ${LONGEST_LINE} characters`;
  const [source, target] = line.split(line.includes('\t') ? '\t' : '|||');
  return target === undefined ? 'it has no tab or ||| between two texts' : [source.trim(), target.trim()];
}

/** Writes one line for each line of a file of pairs, so that the two stay in step. A bad line gets no pair. */
export async function mapPairLines(
  label: string,
  { path, out }: { path: string; out?: string },
  answer: (line: string, pair: TextPair | undefined) => string,
): Promise<void> {
  const progress = new FileProgress(label, path);
  const output = await openOutput(out);
  try {
    for await (const { lines, step } of progress.read()) {
      const answers = lines.map((line) => {
        const number = step();
        const pair = pairIn(line);
        if (typeof pair !== 'string') return `${answer(line, pair)}\n`;
        if (line.trim() !== '') progress.note(`${path}:${number}: not a pair, since ${pair}`);
        return `${answer(line, undefined)}\n`;
      });
      await output.write(answers.join(''));
    }
  } finally {
    progress.finish();
    await output.close();
  }
}
