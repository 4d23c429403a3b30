import type { Gold, ListedPair } from '../../eval/gold.js';
import { InputError, messageOf, type ReportProblem } from '../../records/errors.js';
import { readLabels } from '../../records/labels.js';
import type { LanguagePair } from '../../records/pairs.js';
import { readCorpus } from '../../sources/corpus.js';
import { readLines } from '../../sources/lines.js';

const SCORE = /^[-+]?\d*[.,]?\d+(?:e[-+]?\d+)?$/i;

function parseJsonPair(line: string): ListedPair {
  const pair = JSON.parse(line) as ListedPair | null;
  if (typeof pair?.source?.text !== 'string' || typeof pair.target?.text !== 'string') {
    throw new InputError('a pair needs "source.text" and "target.text"');
  }
  if (typeof (pair.score ?? 0) !== 'number') throw new InputError('"score" must be a number');
  return pair;
}

/** Two texts, and perhaps a score at the end, as `score` writes it. */
function parseTsvPair(line: string): ListedPair {
  const [source, target, ...rest] = line.trimEnd().split('\t');
  if (!source.trim() || !target?.trim()) throw new InputError('expected JSON Lines, or two texts separated by a tab');
  const last = rest.at(-1)?.normalize('NFKC').replaceAll('"', '').trim() ?? '';
  const score = SCORE.test(last) ? Number(last.replace(',', '.')) : undefined;
  return { source: { text: source }, target: { text: target }, score };
}

const isJson = (line: string): boolean => /^\s*\{\s*"/.test(line);

/** Mined pairs from JSON Lines or TSV. A bad line is reported; a file of nothing but bad lines is refused. */
export async function* readListedPairs(
  path: string,
  report: ReportProblem,
  needsScores = true,
): AsyncGenerator<ListedPair> {
  let [lineNumber, good, bad, scored] = [0, 0, 0, 0];
  let firstUnscored: number | undefined;
  for await (const lines of readLines(path)) {
    for (const line of lines) {
      lineNumber++;
      if (line.trim() === '') continue;
      let pair: ListedPair;
      try {
        pair = isJson(line) ? parseJsonPair(line) : parseTsvPair(line);
      } catch (error) {
        report({ origin: `${path}:${lineNumber}`, reason: messageOf(error) });
        bad++;
        continue;
      }
      good++;
      if (typeof pair.score === 'number') scored++;
      else firstUnscored ??= lineNumber;
      yield pair;
    }
  }
  if (needsScores && scored > 0 && firstUnscored) {
    const reason = `no score here, though other lines have one; ${good - scored} such pairs count as scoring 0`;
    report({ origin: `${path}:${firstUnscored}`, reason });
  }
  if (bad > 0 && good === 0)
    throw new InputError(`${path} holds no pairs. Give what mine wrote, as JSON Lines or TSV.`);
}

/** What a gold file is, by its first line. Labels differ from mined pairs by a verdict or links. */
export async function goldFormatOf(path: string): Promise<'labels' | 'pairs' | 'corpus'> {
  for await (const lines of readLines(path)) {
    const first = lines.find((line) => line.trim() !== '');
    if (first === undefined) continue;
    if (!isJson(first)) break;
    return /"(?:verdict|links)"\s*:/.test(first) ? 'labels' : 'pairs';
  }
  return 'corpus';
}

export async function readGoldInto(
  gold: Gold,
  path: string,
  languages: LanguagePair,
  report: ReportProblem,
): Promise<void> {
  const format = await goldFormatOf(path);
  if (format === 'labels') {
    for (const label of await readLabels(readLines(path), path, report)) gold.addLabel(label);
  } else if (format === 'pairs') {
    for await (const pair of readListedPairs(path, report)) gold.addPair(pair);
  } else {
    for await (const pairs of readCorpus([path], languages, report)) {
      for (const [source, target] of pairs) gold.addPair({ source: { text: source }, target: { text: target } });
    }
  }
  if (gold.isEmpty) throw new InputError(`${path} holds no gold. Give labels, mined pairs or a parallel corpus.`);
}
