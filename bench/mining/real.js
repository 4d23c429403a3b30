// The untouched sets: real text, with model-labelled verdicts on what miners offer.
import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execute } from '../measure.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const ROWS = [['wire-es'], ['wiki-es'], ['outlet-fr'], ['timelines-fr'], ['wire-es', '--langs', 'es-en']];
const HEAD = [
  '| set | sentence precision | fragment precision | parallel words | calibration error | unjudged |',
  '|---|---|---|---|---|---|',
];

function rowOf(data, name, set, ...flags) {
  const { stderr } = data.mine(set, ...flags);
  // The output is kept beside the labels, so that what is unjudged can be labelled.
  if (data.labels) cpSync(data.out, join(data.labels, `mined ${name}.jsonl`));
  const { sentences, fragments } = data.score(set);
  const judged = (kind) => kind.parallel + kind.partial + kind.wrong;
  const cells = [
    name,
    ...[sentences, fragments].map((kind) => `${kind.precision} of ${judged(kind)}`),
    sentences.parallel_words + fragments.parallel_words,
    sentences.calibration_error,
    `${sentences.unjudged} and ${fragments.unjudged}`,
  ];
  return { line: `| ${cells.join(' | ')} |`, stderr };
}

const nameOf = ([set, ...flags]) => (flags.length > 0 ? `${set}, no model` : set);

export function* real(data) {
  yield* HEAD;
  for (const row of ROWS) yield rowOf(data, nameOf(row), ...row).line;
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

/** Each set again, mined by a copy of the build whose weights were fitted without it. */
export async function* leftOut(data) {
  const { fitJudgement, gatherExamples } = await import('../../scripts/judgement/fit.js');
  const examples = await gatherExamples(data);
  const copy = join(data.scratch, 'copy');
  for (const name of ['src', 'scripts', 'dist', 'package.json', 'tsconfig.json'])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  for (const name of ['node_modules', 'schemas', 'topics', 'examples']) symlinkSync(join(ROOT, name), join(copy, name));
  data.program = join(copy, 'dist/cli/main.js');
  yield* HEAD;
  try {
    for (const without of new Set(ROWS.map(([set]) => set))) {
      const weights = JSON.stringify(fitJudgement(examples, without)).replaceAll('"weights.', '"');
      writeFileSync(
        join(copy, 'src/extract/classifier/default-weights.ts'),
        `export const defaultJudgeWeights = ${weights};`,
      );
      execute(process.execPath, [join(copy, 'scripts/bundle.js')]);
      for (const row of ROWS.filter(([set]) => set === without))
        yield rowOf(data, `${nameOf(row)}, left out`, ...row).line;
    }
  } finally {
    data.program = undefined;
  }
}
