import { Comparison } from '../../eval/comparison.js';
import { Coverage } from '../../eval/coverage.js';
import { Gold, type Ruling } from '../../eval/gold.js';
import { InputError, type ReportProblem } from '../../records/errors.js';
import type { ListedPair, LanguagePair, MinedPair } from '../../records/pairs.js';
import { readCorpus } from '../../sources/corpus.js';
import { readLines } from '../../sources/lines.js';
import { goldFormatOf, readListedPairs } from '../../sources/listed-pairs.js';
import { readGoldInto } from './read-gold.js';
import type { EvaluationReport } from './report.js';

export interface EvaluationOptions {
  gold?: string;
  incomplete?: boolean;
  partialAs: Ruling;
  kind?: MinedPair['kind'][];
  precision: number;
  test?: string;
  corpus?: string[];
  side: 'source' | 'target';
  languages?: LanguagePair;
}

/** One use of the mined pairs, which are read only once, since they may come down a pipe. */
interface Measurement {
  add(pair: ListedPair): void;
  report(): EvaluationReport;
}

async function againstGold(
  path: string,
  options: EvaluationOptions,
  languages: LanguagePair,
  report: ReportProblem,
): Promise<Measurement> {
  const complete = !options.incomplete && (await goldFormatOf(path)) !== 'labels';
  const gold = new Gold({ complete, partialAs: options.partialAs });
  await readGoldInto(gold, path, languages, report);
  const comparison = new Comparison(gold, options.kind && new Set(options.kind));
  return { add: (pair) => comparison.add(pair), report: () => ({ gold: comparison.report(options.precision) }) };
}

async function againstTestText(
  path: string,
  { corpus = [], side, kind }: EvaluationOptions,
  languages: LanguagePair,
  report: ReportProblem,
): Promise<Measurement> {
  const column = side === 'source' ? 0 : 1;
  const coverage = new Coverage();
  for await (const lines of readLines(path)) {
    for (const line of lines) coverage.addTestSentence(line.split('\t')[column] ?? line);
  }
  if (coverage.isEmpty) throw new InputError(`${path} holds no words. Give a test text, one sentence a line.`);
  for await (const pairs of readCorpus(corpus, languages, report)) {
    for (const pair of pairs) coverage.addCorpusSentence(pair[column]);
  }
  const before = coverage.figures();
  return {
    add(pair) {
      if (!kind || kind.includes(pair.kind ?? 'sentence')) coverage.addCorpusSentence(pair[side].text);
    },
    report: () => ({ coverage: { before, after: coverage.figures() } }),
  };
}

export async function evaluate(
  paths: string[],
  options: EvaluationOptions,
  report: ReportProblem,
): Promise<EvaluationReport> {
  const mined = (async function* () {
    for (const path of paths) yield* readListedPairs(path, report);
  })();
  const first = (await mined.next()).value as ListedPair | undefined;
  // TSV names no languages; its columns are then taken in their order.
  const languages = options.languages ?? {
    source: first?.source.lang ?? 'source',
    target: first?.target.lang ?? 'target',
  };

  const measurements: Measurement[] = [];
  if (options.gold) measurements.push(await againstGold(options.gold, options, languages, report));
  if (options.test) measurements.push(await againstTestText(options.test, options, languages, report));
  const add = (pair: ListedPair): void => measurements.forEach((measurement) => measurement.add(pair));
  if (first) add(first);
  for await (const pair of mined) add(pair);
  return Object.assign({}, ...measurements.map((measurement) => measurement.report()));
}
