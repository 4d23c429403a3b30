import { type Command, Option } from 'commander';
import type { LanguagePair, TextPair } from '../../records/pairs.js';
import { promiseOf } from '../../sinks/formats.js';
import { jsonLine } from '../../sinks/jsonl.js';
import { withOutput } from '../../sinks/output.js';
import { pairIn } from '../../sources/listed-pairs.js';
import { languagePairName, named } from '../../text/language-tag.js';
import { checkColumns } from '../../text/language/check-columns.js';
import { SAMPLED_ROWS } from '../../text/language/columns.js';
import { FileProgress } from '../messages/file-progress.js';
import { warn } from '../messages/language-warnings.js';

export interface LineFlags {
  out?: string;
  format?: 'text' | 'jsonl';
}

/** What is written for one line, in each format. */
interface Answer {
  text: string;
  fields: Record<string, unknown>;
}

export function addLineOptions(command: Command): Command {
  return command
    .option('--out <file>', 'where to write (default: standard output)')
    .addOption(new Option('--format <name>', 'plain lines or JSON Lines (default: text)').choices(['text', 'jsonl']));
}

/** Programs read these lines from files of any name, so an ending alone changes nothing in them. */
function warnOfEnding({ out, format }: LineFlags): void {
  const promised = promiseOf(out);
  if (format !== undefined || promised === undefined || promised === 'tsv') return;
  warn(`${out} will hold plain lines, not ${promised}. For JSON Lines, add --format jsonl.`);
}

function warnOfLanguages(path: string, sample: TextPair[], languages: LanguagePair): void {
  const { isSwapped, strangers } = checkColumns(sample, languages);
  const model = `the model is for ${languagePairName(languages)}`;
  if (isSwapped) warn(`${path}: its columns look swapped: ${model}, so ${named(languages.source)} must come first.`);
  for (const stranger of strangers) warn(`${path}: ${model}, but ${stranger}.`);
}

/** Writes one line for each line of a file of pairs, so that the two stay in step. A bad line gets no pair. */
export async function mapPairLines(
  label: string,
  { path, out, format, languages }: LineFlags & { path: string; languages: LanguagePair },
  answer: (line: string, pair: TextPair | undefined) => Answer | Promise<Answer>,
): Promise<void> {
  warnOfEnding({ out, format });
  const written = async (line: string, pair?: TextPair): Promise<string> => {
    const { text, fields } = await answer(line, pair);
    if (format !== 'jsonl') return `${text}\n`;
    const [source, target] = pair ?? [line, ''];
    return jsonLine({
      source: { lang: languages.source, text: source },
      target: { lang: languages.target, text: target },
      ...fields,
    });
  };
  const progress = new FileProgress(label, path);
  const sample: TextPair[] = [];
  const check = (): void => warnOfLanguages(path === '-' ? 'standard input' : path, sample, languages);
  await withOutput(out, async (output) => {
    for await (const { lines, step } of progress.read()) {
      const answers = lines.map((line) => {
        const number = step();
        const pair = pairIn(line);
        if (typeof pair === 'string') {
          if (line.trim() !== '') progress.note(`${path}:${number}: not a pair, since ${pair}`);
          return written(line);
        }
        if (sample.length < SAMPLED_ROWS && sample.push(pair) === SAMPLED_ROWS) check();
        return written(line, pair);
      });
      await output.write((await Promise.all(answers)).join(''));
    }
  }).finally(() => progress.finish());
  if (sample.length < SAMPLED_ROWS) check();
}
