import { InputError, messageOf, type ReportProblem } from '../records/errors.js';
import type { ListedPair, MinedPair, TextPair } from '../records/pairs.js';
import { sentenceLinksOf } from '../text/passage.js';
import { readLines } from './lines.js';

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

/** Whole records, as `mine` and `export` write them in JSON Lines. */
export async function* readMinedPairs(path: string, report: ReportProblem): AsyncGenerator<MinedPair> {
  const refusal = `${path} holds no mined pairs with languages and word links. Give the JSON Lines of mine, filter or export.`;
  let [number, good] = [0, 0];
  for await (const listed of readListedPairs(path, report, false)) {
    const pair = listed as MinedPair;
    const { source, target, alignment, sentences } = pair;
    number++;
    try {
      if (![source.lang, target.lang, alignment].every((field) => typeof field === 'string'))
        throw new InputError('it has no languages or no "alignment"');
      const [from, to] = [source, target].map((side) => ({ ...side, doc: side.doc ?? '', meta: undefined }));
      good++;
      yield { ...pair, source: from, target: to, sentences: sentenceLinksOf(sentences) };
    } catch (error) {
      if (good === 0 && number >= 20) break;
      report({ origin: `${path}, pair ${number}`, reason: messageOf(error) });
    }
  }
  if (number > 0 && good === 0) throw new InputError(refusal);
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

/** Comparing two texts costs up to the product of their lengths, and no sentence is this long. */
const LONGEST_LINE = 20_000;

/** The two texts of a line that `score` or `align-words` is given, or why it has none. */
export function pairIn(line: string): TextPair | string {
  if (line.length > LONGEST_LINE) return `it has over ${LONGEST_LINE} characters`;
  const [source, target] = line.split(line.includes('\t') ? '\t' : '|||');
  return target === undefined ? 'it has no tab or ||| between two texts' : [source.trim(), target.trim()];
}
