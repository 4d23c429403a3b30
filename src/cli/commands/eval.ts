import { statSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { rulings } from '../../eval/gold.js';
import { type Problem, UsageError } from '../../records/errors.js';
import { parseLanguagePair } from '../../text/language-tag.js';
import { evaluate, type EvaluationOptions } from '../evaluation/evaluate.js';
import { formatEvaluation } from '../evaluation/report.js';
import { namesAmong, repeated, share } from '../options/flag-values.js';

const MAX_PROBLEMS_SHOWN = 20;

interface EvalFlags extends EvaluationOptions {
  langs?: string;
  json?: boolean;
}

async function run(paths: string[], flags: EvalFlags): Promise<void> {
  if (!flags.gold && !flags.test) throw new UsageError('Give --gold, --test or both, to measure the pairs against.');
  if (flags.corpus && !flags.test) throw new UsageError('--corpus is for coverage, so it needs --test.');
  if (flags.gold === '-' || (flags.gold && statSync(flags.gold, { throwIfNoEntry: false })?.isFIFO())) {
    throw new UsageError('--gold is read more than once, so it cannot be a pipe. Save it to a file.');
  }
  const languages = flags.langs === undefined ? undefined : parseLanguagePair(flags.langs);
  let problems = 0;
  const report = ({ origin, reason }: Problem): void => {
    if (++problems <= MAX_PROBLEMS_SHOWN) console.error(`${origin}: ${reason}`);
  };
  const result = await evaluate(paths, { ...flags, languages }, report);
  if (problems > MAX_PROBLEMS_SHOWN) console.error(`${problems} lines could not be read in all.`);
  if (result.gold?.right === 0) {
    console.error('No mined pair is in the gold. Check that both cover the same documents, with sides in one order.');
  }
  process.stdout.write(flags.json ? `${JSON.stringify(result)}\n` : formatEvaluation(result));
}

export function define(command: Command): void {
  command
    .description('measure mined pairs against gold pairs or labels, or by how much of a test text they cover')
    .argument('<files...>', 'mined pairs, as JSON Lines or as TSV with an optional last column of scores')
    .option('--gold <file>', 'a label file, or the true pairs as TSV, TMX or mined-pair JSON Lines')
    .option('--incomplete', 'the gold lists only some true pairs; leave out the pairs that it cannot judge')
    .addOption(
      new Option('--partial-as <ruling>', 'how a pair labelled partial counts').choices(rulings).default('wrong'),
    )
    .option('--precision <share>', 'find the threshold that gives this precision', share, 0.95)
    .option(
      '--kind <kinds>',
      'sentence, fragment or both (default: those in the gold)',
      namesAmong(['sentence', 'fragment']),
    )
    .option('--test <file>', 'a test text, one sentence a line, or a TSV test set')
    .option('--corpus <file>', 'the parallel text that you had before mining; may be repeated', repeated)
    .addOption(new Option('--side <side>', "the test text's side").choices(['source', 'target']).default('source'))
    .option('--langs <pair>', 'the two languages, such as es-en (default: those of the mined pairs)')
    .option('--json', 'print one JSON object, with shares from 0 to 1')
    .addHelpText(
      'after',
      '\nExamples:\n  paramine eval mined.jsonl --gold labels.jsonl --precision 0.98\n' +
        '  paramine eval mined.jsonl --test newstest.es --corpus seed.tsv',
    )
    .action(run);
}
