import { existsSync } from 'node:fs';
import { InputError, messageOf, type ReportProblem, UsageError } from '../records/errors.js';
import type { LanguagePair, TextPair } from '../records/pairs.js';
import { openFiles, type InputFile, type Place } from './bytes/files.js';
import { findSeparator, readColumns } from './seeds/columns.js';
import type { SeedPair } from './seeds/details.js';
import { namesTargetFirst, siblingOf, sideNamed } from './seeds/file-names.js';
import { isFreeDict, readFreeDict } from './seeds/freedict.js';
import type { SeedOptions } from './seeds/layout.js';
import { readMoses } from './seeds/moses.js';
import { asText, extensionOf, isBinary, isJson, isParquet, rootElementOf, type TextFile } from './text-file.js';

type Pairs = AsyncIterable<SeedPair[]>;

/** What OPUS and dictd put beside the text. */
const isCompanion = ({ innerPath }: InputFile): boolean =>
  innerPath !== undefined &&
  /(^|\/)(readme|license|info|dataset_info)[^/]*$|\.(ids|scores|index|[a-z]+-[a-z]+\.xml)$/i.test(innerPath);

/** Sentence pairs, source language first, from a table, JSON, Parquet, TMX or two Moses files; a bad line is reported. */
export async function* readCorpus(
  paths: string[],
  languages: LanguagePair,
  report: ReportProblem,
  encoding?: string,
  options: SeedOptions = {},
): Pairs {
  const hints = { encoding };
  const sides: Place[] = [];
  yield* readEach(paths, { ...hints, onBytes: options.onBytes }, report, (file) => {
    if (isStructured(file)) return readStructured(file, languages, report, options);
    const separator = findSeparator(file);
    const isTable = /^(csv|tsv)$/.test(extensionOf(file.name)) || separator === '\t' || separator === '|||';
    if (separator && (isTable || !sideNamed(file.name, languages)))
      return readColumns(file, separator, languages, report, options);
    sides.push({ name: file.name, path: file.path });
    return [];
  });
  while (sides.length > 0) {
    const [source, target] = takeTwoSides(sides, languages);
    options.onLayout?.({ file: `${source.name} and ${target.name}`, places: [source.name, target.name] });
    yield* readMoses([source, target], hints, options);
  }
}

/** Word pairs, source language first, from TSV, CSV, MUSE's two words a line, JSON, Parquet, TMX or a FreeDict database. */
export function readDictionary(
  paths: string[],
  languages: LanguagePair,
  report: ReportProblem,
  encoding?: string,
  options: SeedOptions = {},
): Pairs {
  const databases = paths.map((path) => {
    const database = path.replace(/\.index$/, '.dict.dz');
    return existsSync(database) ? database : path;
  });
  const hints = { encoding };
  return readEach([...new Set(databases)], hints, report, async function* (file) {
    if (isStructured(file)) return yield* readStructured(file, languages, report, options);
    if (isFreeDict(file)) {
      const turned = namesTargetFirst(file.name, languages);
      const places: [string, string] = turned
        ? ['the translations', 'the headwords']
        : ['the headwords', 'the translations'];
      options.onLayout?.({ file: file.name, places });
      for await (const pairs of readFreeDict(file)) yield turned ? pairs.map(([a, b]): TextPair => [b, a]) : pairs;
      return;
    }
    const separator = findSeparator(file, [' :: ', ' = ', ' ']);
    if (!separator) throw new InputError('expected a word and its translation on each line, separated by a tab');
    yield* readColumns(file, separator, languages, report, options);
  });
}

const isStructured = (file: TextFile): boolean => rootElementOf(file) === 'tmx' || isParquet(file) || isJson(file);

async function* readStructured(
  file: TextFile,
  languages: LanguagePair,
  report: ReportProblem,
  options: SeedOptions,
): Pairs {
  if (rootElementOf(file) === 'tmx') {
    options.onLayout?.({
      file: file.name,
      places: [`<tuv xml:lang="${languages.source}">`, `<tuv xml:lang="${languages.target}">`],
    });
    return yield* (await import('./seeds/tmx.js')).readTmx(file, languages, options);
  }
  const { jsonRecords, readRecords } = await import('./seeds/records.js');
  const records = isParquet(file)
    ? (await import('./formats/parquet.js')).parquetRows(file)
    : jsonRecords(file, report);
  yield* readRecords(file.name, records, languages, report, options);
}

async function* readEach(
  paths: string[],
  { onBytes, ...hints }: { encoding?: string; onBytes?: SeedOptions['onBytes'] },
  report: ReportProblem,
  read: (file: TextFile) => Pairs | [],
): Pairs {
  for await (const opened of openFiles(paths, report, onBytes)) {
    if (isCompanion(opened)) continue;
    try {
      const file = await asText(opened, hints);
      if (isBinary(file) && !isParquet(file))
        throw new InputError('it is not text; give TSV, JSON Lines, Parquet, TMX or two Moses files');
      if (/^(xliff|html|tei)$/.test(rootElementOf(file) ?? ''))
        throw new InputError(
          `it holds <${rootElementOf(file)}>, which is no format of seeds; convert it to TMX or TSV`,
        );
      if (file.head.trim() === '') await file.reader.take(file.head.length + 8);
      else yield* read(file);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      report({ origin: opened.name, reason: messageOf(error) });
    }
  }
}

/** The files that may be read with a seed although they were not named: a Moses side's partner, a database's index. */
export function filesBeside(path: string, languages: LanguagePair): string[] {
  return [siblingOf(path, languages), path.replace(/\.index$/, '.dict.dz'), path.replace(/\.dict(\.dz)?$/, '.index')];
}

/** Removes the first side and its partner: the file named for the other language, or else the next one given. */
function takeTwoSides(sides: Place[], languages: LanguagePair): [Place, Place] {
  const first = sides.shift()!;
  const lang = sideNamed(first.name, languages);
  const other = lang === languages.target ? languages.source : languages.target;
  const sibling = siblingOf(first.name, languages);
  const at = [
    sides.findIndex(({ name }) => name === sibling),
    sides.findIndex(({ name }) => sideNamed(name, languages) === (lang && other)),
  ].find((index) => index >= 0);
  const beside = sibling !== first.name && existsSync(sibling) ? { name: sibling, path: sibling } : undefined;
  const second = at === undefined ? beside : sides.splice(at, 1)[0];
  if (!second) {
    throw new InputError(
      `${first.name}: its lines have no tab or ||| between two sides; ` +
        `if it is one side of a Moses corpus, give both, named like corpus.${languages.source} and corpus.${languages.target}`,
    );
  }
  return lang === languages.target ? [second, first] : [first, second];
}
