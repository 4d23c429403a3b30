import { Model } from '../../model/model.js';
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

/** `es-en,fr-en` is two pairs, and `es,en` or `zh-Hant,en` one. */
const listed = (flag: string): string[] =>
  /^([a-z]{2,3}-[a-z]{2,3}(,|$)){2,}$/.test(flag.replace(/_\w+/g, '')) ? flag.split(',') : [flag];

const basesOf = ({ source, target }: LanguagePair): string => `${baseLanguage(source)}-${baseLanguage(target)}`;

/** One lane for each language pair. A `--langs` that names a model's pair, or a variety of it, uses that model. */
export async function lanesOf({
  model: paths = [],
  langs = [],
}: {
  model?: string[];
  langs?: string[];
}): Promise<Lane[]> {
  if (paths.length + langs.length === 0)
    throw new UsageError('Give --model FILE from "paramine train", or --langs es-en to start from nothing.');
  const pairs = [
    ...new Map(
      langs
        .flatMap(listed)
        .map(languagePairOf)
        .map((pair) => [languagePairName(pair), pair]),
    ).values(),
  ];
  const models = await Promise.all([...new Set(paths)].map(loadModel));
  const serves = (model: Model, pair: LanguagePair): boolean => basesOf(model.languages) === basesOf(pair);
  const lanes = models.flatMap((model): Lane[] => {
    const asked = pairs.filter((pair) => serves(model, pair));
    const relabel = (languages: LanguagePair): Model =>
      languagePairName(languages) === languagePairName(model.languages) ? model : model.with({ data: { languages } });
    return (asked.length > 0 ? asked.map(relabel) : [model]).map((each) => ({ model: each, isTrained: true }));
  });
  for (const pair of pairs.filter((each) => !models.some((model) => serves(model, each)))) {
    // One of each is far more often a slip than a wish for two pairs.
    if (models.length === 1 && pairs.length === 1) {
      const [has, asked] = [models[0].languages, pair].map(languagePairName);
      throw new UsageError(
        `${paths[0]} is a model of ${has}, not ${asked}. Leave --langs out, or add --langs ${has} to mine both.`,
      );
    }
    lanes.push({ model: Model.empty(pair), isTrained: false });
  }
  const names = lanes.map(({ model }) => languagePairName(model.languages));
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice) throw new UsageError(`Two of the models are for ${twice}. Give one model for each language pair.`);
  return lanes;
}

/** Detects each article's language among those of all the lanes, so that no two lanes read one text as two languages. */
export async function* labelledFor(lanes: Lane[], inputs: AsyncIterable<InputDocument>): AsyncGenerator<InputDocument> {
  const models = lanes.map(({ model }) => model);
  const languages = [...new Set(models.flatMap(({ languages }) => [languages.source, languages.target]))];
  for await (const input of inputs) {
    // A record that fails here fails again when it is mined, and is reported then.
    const found =
      input.lang || input.kind === 'page'
        ? []
        : await prepareDocument(input, { languages, models, ignoreOptOuts: true }).catch(() => []);
    yield found.length === 1 && input.text !== '' ? { ...input, lang: found[0].lang } : input;
  }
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
