// The untouched sets: real text, with model-labelled verdicts on what miners offer.
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { execute } from '../measure.js';
import { LABSE } from './peers.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** A set, and whether it is mined with no seed. */
const ROWS = [
  ['wire-lk', true],
  ['wire-lk'],
  ['newsroom-in', true],
  ['world', true],
  ['wire-es'],
  ['wire-es', true],
  ['wiki-es'],
  ['outlet-fr'],
  ['timelines-fr'],
];
const HEAD = [
  '| set | sentence precision | fragment precision | parallel words | calibration error | unjudged | by language |',
  '|---|---|---|---|---|---|---|',
];
/** A language's own precision is given from this many judged sentences on. */
const LEAST_JUDGED = 30;

const judged = (kind) => kind.parallel + kind.partial + kind.wrong;

function rowOf(data, name, set, ...flags) {
  // A republisher's pairs are parallel too, and the labels cover them.
  const { stderr } = data.mine(set, '--no-exclude-machine-translated', ...flags);
  // The output is kept beside the labels, so that what is unjudged can be labelled.
  if (data.labels) cpSync(data.out, join(data.labels, `mined ${name}.jsonl`));
  const { sentences, fragments } = data.score(set);
  const byLanguage = data.pairsOf(set).flatMap((pair, _, all) => {
    const own = all.length > 1 && data.score(set, data.out, '--langs', pair).sentences;
    return own && judged(own) >= LEAST_JUDGED ? `${pair} ${own.precision}` : [];
  });
  const cells = [
    name,
    ...[sentences, fragments].map((kind) => `${kind.precision} of ${judged(kind)}`),
    sentences.parallel_words + fragments.parallel_words,
    sentences.calibration_error,
    `${sentences.unjudged} and ${fragments.unjudged}`,
    byLanguage.join(', '),
  ];
  return { line: `| ${cells.join(' | ')} |`, stderr };
}

function* table(data, rows, suffix = '', ...flags) {
  for (const [set, hasNoSeed] of rows) {
    const languages = hasNoSeed ? data.pairsOf(set).flatMap((pair) => ['--langs', pair]) : [];
    yield rowOf(data, `${set}${hasNoSeed ? ', no seed' : ''}${suffix}`, set, ...languages, ...flags).line;
  }
}

export function* real(data) {
  yield* HEAD;
  yield* table(data, ROWS);
}

export function* realEncoder(data) {
  yield* HEAD;
  yield* table(data, ROWS.slice(0, 5), ', with LaBSE', '--encoder', LABSE);
}

export function* thresholds(data) {
  yield* HEAD;
  for (const threshold of ['0.5', '0.9', '0.97'])
    yield rowOf(data, `wire-es at ${threshold}`, 'wire-es', '--threshold', threshold).line;
}

export function* realLearning(data) {
  const { line, stderr } = rowOf(data, 'wire-es, learning', 'wire-es', '--learn');
  yield* [...HEAD, line, ...stderr.split('\n').filter((said) => said.startsWith('A learnt model'))];
}

/** Each set again, mined by a copy of the build whose weights were fitted without any text in its languages. */
export async function* leftOut(data) {
  const { fitClassifier, gatherExamples, writeFitted } = await import('../../scripts/classifier/fit.js');
  const examples = await gatherExamples(data);
  const copy = join(data.scratch, 'copy');
  for (const name of ['src', 'scripts', 'dist', 'package.json', 'tsconfig.json'])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  for (const name of ['node_modules', 'schemas', 'topics', 'examples']) symlinkSync(join(ROOT, name), join(copy, name));
  data.program = join(copy, 'dist/cli/main.js');
  yield* HEAD;
  try {
    const languagesOf = (set) => data.pairsOf(set).map((pair) => pair.split('-')[0]);
    for (const languages of new Set(ROWS.map(([set]) => languagesOf(set).join()))) {
      const fitted = await fitClassifier(examples, { without: languages.split(',') });
      await writeFitted(pathToFileURL(join(copy, 'src/extract/classifier/')), fitted);
      execute(process.execPath, [join(copy, 'scripts/bundle.js')]);
      yield* table(
        data,
        ROWS.filter(([set]) => languagesOf(set).join() === languages),
        ', left out',
      );
    }
  } finally {
    data.program = undefined;
  }
}
