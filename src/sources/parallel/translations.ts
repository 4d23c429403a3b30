import { realpath } from 'node:fs/promises';
import { relative, sep } from 'node:path';
import type { Document } from '../../records/document.js';
import { type ReportProblem, UsageError } from '../../records/errors.js';
import type { LanguagePair } from '../../records/pairs.js';
import { filesUnder, isFolder } from '../bytes/files.js';
import { isNamedFor, namesakes } from './namesakes.js';
import { readWholeTexts, type TextOptions } from './whole-texts.js';

type Two<T> = readonly [source: T, target: T];

function matched<T>(
  sides: T[][],
  describe: (item: T, side: number) => { name: string; origin: string },
  languages: LanguagePair,
  report: ReportProblem,
): Two<T>[] {
  const described = sides.map((items, side) => items.map((item) => describe(item, side)));
  const [sources, targets] = described.map((items) => items.map(({ name }) => name));
  const { pairs, alone } = namesakes(sources, targets, languages);
  for (const [side, places] of alone.entries()) {
    for (const at of places)
      report({ origin: described[side][at].origin, reason: 'no one file of the other side has its name' });
  }
  return pairs.map(([source, target]) => [sides[0][source], sides[1][target]]);
}

/** The two files, or the files of two folders that have matching names. One folder may be given twice, if its names give the languages. */
export async function pairFiles(
  paths: Two<string>,
  languages: LanguagePair,
  report: ReportProblem,
): Promise<Two<string>[]> {
  const folders = await Promise.all(paths.map(isFolder));
  if (folders[0] !== folders[1])
    throw new UsageError(`Give two files or two folders: only ${paths[folders.indexOf(true)]} is a folder.`);
  const places = await Promise.all(paths.map((path) => realpath(path).catch(() => path)));
  const isShared = places[0] === places[1];
  if (!folders[0]) {
    if (isShared) throw new UsageError(`${paths[0]} is given for both languages. Give a text and its translation.`);
    return [paths];
  }
  const langs = [languages.source, languages.target];
  const nameOf = (path: string, side: number): string => relative(paths[side], path).split(sep).join('/');
  const files: string[][] = [[], []];
  for (const [side, folder] of paths.entries()) {
    // A translation's folder may lie inside the original's.
    for await (const path of filesUnder(folder, report, new Set(isShared ? [] : [places[1 - side]]))) {
      if (!isShared || isNamedFor(nameOf(path, side), langs[side], langs[1 - side])) files[side].push(path);
    }
  }
  return matched(files, (path, side) => ({ name: nameOf(path, side), origin: path }), languages, report);
}

/** The documents of two files that translate each other: one of each, or several that are matched by name. */
export async function readTranslations(
  paths: Two<string>,
  languages: LanguagePair,
  options: TextOptions,
  report: ReportProblem,
): Promise<Two<Document>[]> {
  const langs = [languages.source, languages.target];
  const texts = [];
  for (const [side, path] of paths.entries())
    texts.push(await readWholeTexts(path, langs[side], { ...options, languages: langs }, report));
  if (texts.some(({ length }) => length === 0)) return [];
  if (texts.every(({ length }) => length === 1)) return [[texts[0][0].document, texts[1][0].document]];
  const pairs = matched(texts, ({ name, document }) => ({ name, origin: document.id }), languages, report);
  return pairs.map(([source, target]) => [source.document, target.document]);
}
