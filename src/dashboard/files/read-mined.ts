import { UsageError, type ReportProblem } from '../../records/errors.js';
import type { LanguagePair } from '../../records/pairs.js';
import { readCorpus } from '../../sources/corpus.js';
import { readListedPairs } from '../../sources/listed-pairs.js';
import { pairId } from '../../text/pair-id.js';
import { sentenceLinksOf } from '../../text/passage.js';
import type { ShownPair, ShownSide } from '../api.js';
import type { ReadPair } from './read-pair.js';

const text = <T extends string>(value: T | undefined): T | undefined =>
  typeof value === 'string' && value !== '' ? value : undefined;
const offset = (value: number | undefined): number | undefined =>
  Number.isInteger(value) && value! >= 0 ? value : undefined;

function checkedSide(side: ShownSide, lang: string | undefined): ShownSide {
  return {
    doc: text(side.doc),
    lang: text(side.lang) ?? lang,
    text: side.text,
    start: offset(side.start),
    end: offset(side.end),
    field: side.field === 'title' ? 'title' : undefined,
    url: text(side.url),
    publishedAt: text(side.publishedAt),
  };
}

/** Leaves out any field of the wrong type, so that the rest of the code can trust what it is given. */
function checked(pair: ReadPair, languages: LanguagePair | undefined): ShownPair {
  return {
    id: text(pair.id) ?? pairId(pair.source.text, pair.target.text),
    kind: pair.kind === 'fragment' || pair.kind === 'passage' ? pair.kind : 'sentence',
    method: text(pair.method),
    score: Number.isFinite(pair.score) ? pair.score : undefined,
    model: text(pair.model),
    alignment: text(pair.alignment),
    origin: text(pair.origin),
    sentences: sentenceLinksOf(pair.sentences),
    flags: Array.isArray(pair.flags) ? pair.flags.filter(text) : undefined,
    source: checkedSide(pair.source, languages?.source),
    target: checkedSide(pair.target, languages?.target),
  };
}

async function* readMoses(path: string, languages: LanguagePair, report: ReportProblem): AsyncGenerator<ReadPair> {
  for await (const pairs of readCorpus([path], languages, report)) {
    for (const [source, target] of pairs) yield { source: { text: source }, target: { text: target } };
  }
}

async function readerOf(
  path: string,
  languages: LanguagePair | undefined,
  report: ReportProblem,
): Promise<AsyncIterable<ReadPair>> {
  const ending = /\.(\w+?)(?:\.gz)?$/.exec(path.toLowerCase())?.[1] ?? '';
  if (ending === 'tmx') return (await import('./read-tmx.js')).readTmx(path, report);
  if (ending === 'csv') return (await import('./read-table.js')).readCsv(path, report);
  if (ending === 'parquet') return (await import('./read-table.js')).readParquet(path, report);
  if (languages && [languages.source, languages.target].includes(ending)) return readMoses(path, languages, report);
  if (!languages && /^(?!gz)[a-z]{2}$/.test(ending)) {
    throw new UsageError(`${path} looks like one of two Moses files. Name both languages, such as --langs es-en.`);
  }
  return readListedPairs(path, report, false);
}

/** The pairs of any file that `mine` writes. The ending tells the format; JSON Lines and TSV need none. */
export async function* readMined(
  path: string,
  languages: LanguagePair | undefined,
  report: ReportProblem,
): AsyncGenerator<ShownPair> {
  for await (const pair of await readerOf(path, languages, report)) yield checked(pair, languages);
}
