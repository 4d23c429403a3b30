import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Model } from '../../model/model.js';
import { isPattern, isWantedBy } from '../../pipeline/language-pairs.js';
import { loadModel } from '../../pipeline/model-file.js';
import { isDeletion } from '../../records/deletion.js';
import type { InputDocument } from '../../records/document.js';
import { UsageError } from '../../records/errors.js';
import type { LanguagePair } from '../../records/pairs.js';
import { prepareDocument } from '../../sources/prepare.js';
import { baseLanguage, languagePairName } from '../../text/language-tag.js';
import { languagePairOf } from '../messages/language-warnings.js';

export interface Lane {
  model: Model;
  isTrained: boolean;
}

export interface ModelFlags {
  model?: string[];
  langs?: string[];
}

/** What `--model` and `--langs` ask for: a lane for each language pair that they name, and patterns such as `*-en`. */
export interface Wanted {
  lanes: Lane[];
  patterns: LanguagePair[];
}

export const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

/** `es-en,fr-en` is two pairs, and `es,en` or `zh-Hant,en` one. */
const listed = (flag: string): string[] => {
  const parts = flag.split(',');
  return parts.length > 2 || parts.every((part) => /.-([a-z]{2,3}(_\w+)?|\*)$/.test(part)) ? parts : [flag];
};

const basesOf = ({ source, target }: LanguagePair): string => `${baseLanguage(source)}-${baseLanguage(target)}`;
const serves = (model: Model, pair: LanguagePair): boolean => basesOf(model.languages) === basesOf(pair);
const turned = ({ source, target }: LanguagePair): LanguagePair => ({ source: target, target: source });

async function modelsIn(folder: string): Promise<Model[]> {
  const names = readdirSync(folder).filter((name) => /^[^.].*\.model(\.\w+)?$/.test(name));
  if (names.length === 0)
    throw new UsageError(`${folder} has no file that ends in .model. Name a model, or a folder of them.`);
  return Promise.all(names.sort().map((name) => loadModel(join(folder, name))));
}

/** A `--langs` that names a model's pair, or a variety of it, uses that model. Of a folder, `--langs` chooses the models. */
export async function wantedBy({ model: paths = [], langs = [] }: ModelFlags): Promise<Wanted> {
  const asked = langs.flatMap(listed).map((flag) => languagePairOf(flag, true));
  const distinct = [...new Map(asked.map((pair) => [languagePairName(pair), pair])).values()];
  const [patterns, pairs] = [distinct.filter(isPattern), distinct.filter((pair) => !isPattern(pair))];
  const isAsked = (model: Model): boolean =>
    asked.length === 0 ||
    pairs.some((pair) => serves(model, pair)) ||
    [model.languages, turned(model.languages)].some((pair) => isWantedBy(patterns, pair));
  const load = async (path: string): Promise<Model[]> =>
    isFolder(path) ? (await modelsIn(path)).filter(isAsked) : [await loadModel(path)];
  const models = (await Promise.all([...new Set(paths)].map(load))).flat();
  const lanes = models.flatMap((model): Lane[] => {
    const named = pairs.filter((pair) => serves(model, pair));
    const relabel = (languages: LanguagePair): Model =>
      languagePairName(languages) === languagePairName(model.languages) ? model : model.with({ data: { languages } });
    return (named.length > 0 ? named.map(relabel) : [model]).map((each) => ({ model: each, isTrained: true }));
  });
  for (const pair of pairs.filter((each) => !models.some((model) => serves(model, each))))
    lanes.push({ model: Model.empty(pair), isTrained: false });
  const names = lanes.map(({ model }) => languagePairName(model.languages));
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice) throw new UsageError(`Two of the models are for ${twice}. Give one model for each language pair.`);
  return { lanes, patterns };
}

export const noLanguagePair = (): UsageError =>
  new UsageError('Give --model FILE from "paramine train", or --langs es-en to start from nothing.');

/** The same for a command that works on files. */
export async function wantedInFiles(flags: ModelFlags): Promise<Wanted> {
  const { lanes, patterns } = await wantedBy(flags);
  if (lanes.length + patterns.length === 0) throw noLanguagePair();
  // One of each is far more often a slip than a wish for two pairs.
  if (patterns.length === 0 && lanes.length === 2 && lanes[0].isTrained && !lanes[1].isTrained) {
    const [has, asked] = lanes.map(({ model }) => languagePairName(model.languages));
    if (flags.langs!.flatMap(listed).length === 1)
      throw new UsageError(
        `${flags.model![0]} is a model of ${has}, not ${asked}. Leave --langs out, or add --langs ${has} to mine both.`,
      );
  }
  return { lanes, patterns };
}

/** Counts the documents of each language in `seen`, but only until both of the lane's have come. */
export async function* countLanguages(
  { model }: Lane,
  inputs: AsyncIterable<InputDocument>,
  seen: Map<string, number>,
): AsyncGenerator<InputDocument> {
  const languages = [model.languages.source, model.languages.target];
  for await (const input of inputs) {
    if (!languages.every((lang) => seen.has(lang)) && !isDeletion(input)) {
      for (const { lang } of await prepareDocument(input, { languages, models: [model], ignoreOptOuts: true }).catch(
        () => [],
      ))
        seen.set(lang, (seen.get(lang) ?? 0) + 1);
    }
    yield input;
  }
}
