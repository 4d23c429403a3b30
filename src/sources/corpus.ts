import { existsSync } from 'node:fs';
import { InputError, messageOf, type ReportProblem } from '../records/errors.js';
import type { LanguagePair, TextPair } from '../records/pairs.js';
import { openFiles, type InputFile, type Place } from './bytes/files.js';
import { findSeparator, readColumns } from './seeds/columns.js';
import { namesTargetFirst, sideNamed } from './seeds/file-names.js';
import { isFreeDict, readFreeDict } from './seeds/freedict.js';
import { readMoses } from './seeds/moses.js';
import { asText, extensionOf, isBinary, rootElementOf, type TextFile } from './text-file.js';

type Pairs = AsyncIterable<TextPair[]>;

/** What OPUS and dictd put beside the text. */
const isCompanion = ({ innerPath }: InputFile): boolean =>
  innerPath !== undefined &&
  /(^|\/)(readme|license|info)[^/]*$|\.(ids|scores|index|[a-z]+-[a-z]+\.xml)$/i.test(innerPath);

/** Sentence pairs, source language first, from TSV, CSV, `|||`, TMX or two Moses files; a bad line is reported. */
export async function* readCorpus(
  paths: string[],
  languages: LanguagePair,
  report: ReportProblem,
  encoding?: string,
): Pairs {
  const hints = { encoding, languages: [languages.source, languages.target] };
  const sides: Place[] = [];
  yield* readEach(paths, hints, report, (file) => {
    if (rootElementOf(file) === 'tmx') return readTmx(file, languages);
    const separator = findSeparator(file);
    const isTable = /^(csv|tsv)$/.test(extensionOf(file.name)) || separator === '\t' || separator === '|||';
    if (separator && (isTable || !sideNamed(file.name, languages)))
      return readColumns(file, separator, languages, report);
    sides.push({ name: file.name, path: file.path });
    return [];
  });
  while (sides.length > 0) yield* readMoses(takeTwoSides(sides, languages), hints);
}

/** Word pairs, source language first, from TSV, CSV, MUSE's two words a line, TMX or a FreeDict database. */
export function readDictionary(
  paths: string[],
  languages: LanguagePair,
  report: ReportProblem,
  encoding?: string,
): Pairs {
  const databases = paths.map((path) => {
    const database = path.replace(/\.index$/, '.dict.dz');
    return existsSync(database) ? database : path;
  });
  const hints = { encoding, languages: [languages.source, languages.target] };
  return readEach([...new Set(databases)], hints, report, async function* (file) {
    if (rootElementOf(file) === 'tmx') return yield* readTmx(file, languages);
    if (isFreeDict(file)) {
      const turned = namesTargetFirst(file.name, languages);
      for await (const pairs of readFreeDict(file)) yield turned ? pairs.map(([a, b]): TextPair => [b, a]) : pairs;
      return;
    }
    const separator = findSeparator(file, [' :: ', ' = ', ' ']);
    if (!separator) throw new InputError('expected a word and its translation on each line, separated by a tab');
    yield* readColumns(file, separator, languages, report);
  });
}

async function* readTmx(file: TextFile, languages: LanguagePair): Pairs {
  yield* (await import('./seeds/tmx.js')).readTmx(file, languages);
}

async function* readEach(
  paths: string[],
  hints: { encoding?: string; languages: string[] },
  report: ReportProblem,
  read: (file: TextFile) => Pairs | [],
): Pairs {
  for await (const opened of openFiles(paths, report)) {
    if (isCompanion(opened)) continue;
    try {
      const file = await asText(opened, hints);
      if (isBinary(file)) throw new InputError('it is not text; give TSV, TMX or two Moses files');
      if (file.head.trim() === '') await file.reader.take(file.head.length + 8);
      else yield* read(file);
    } catch (error) {
      report({ origin: opened.name, reason: messageOf(error) });
    }
  }
}

/** Removes the first side and its partner: the file named for the other language, or else the next one given. */
function takeTwoSides(sides: Place[], languages: LanguagePair): [Place, Place] {
  const first = sides.shift()!;
  const lang = sideNamed(first.name, languages);
  const other = lang === languages.target ? languages.source : languages.target;
  const sibling = first.name.replace(new RegExp(`(?<=[._/-]|^)${lang}(?=(\\.[a-z0-9]+)*$)`), other);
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
