// What the scripts that fit default weights share.
import { existsSync, writeFileSync } from 'node:fs';
import { dirname, relative, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { holdOut, lexicalModel } from '../dist/learn/train.js';
import { alignCorpus } from '../dist/model/train/align-corpus.js';
import { CorpusBuilder } from '../dist/model/train/corpus.js';
import { readCorpus, readDictionary } from '../dist/sources/corpus.js';
import { parseLanguagePair } from '../dist/text/language-tag.js';

const POOL = 6000;

/** Held-out stories from a seed, and a lexicon that knows only its first `known` pairs and perhaps its dictionary. */
export async function weakenedSeed({ pair, known, dictionary }, heldOutPairs, random, folder = process.argv[2]) {
  if (!folder || !existsSync(join(folder, 'seed')))
    throw new Error('Give the folder that holds seed/ and dictionary/.');
  const languages = parseLanguagePair(pair);
  const read = (reader, kind) => reader([join(folder, kind, `${pair}.tsv.gz`)], languages, () => {});
  const builder = new CorpusBuilder();
  const seed = [];
  for await (const pairs of read(readCorpus, 'seed')) seed.push(...pairs);
  for (const texts of seed.slice(0, POOL)) builder.add(texts);
  for await (const pairs of dictionary ? read(readDictionary, 'dictionary') : [])
    for (const texts of pairs) builder.add(texts, true);
  const corpus = await alignCorpus(builder.finish());
  const { stories, includes } = holdOut(languages, corpus, random, heldOutPairs);
  const isKnown = (n) => !includes(n) && (n < known || corpus.isEntry[n]);
  return { corpus, isKnown, stories, model: lexicalModel(languages, corpus, isKnown) };
}

/** Writes the weights among a model's `data` as the constant `name` of a source file. */
export async function writeWeights(target, name, comment, data) {
  const fitted = Object.entries(data).filter(([key]) => key.startsWith('weights.'));
  const weights = Object.fromEntries(fitted.map(([key, named]) => [key.slice('weights.'.length), named]));
  const types = relative(
    dirname(fileURLToPath(target)),
    fileURLToPath(new URL('../src/model/learners', import.meta.url)),
  );
  const source = `import type { NamedWeights } from '${types}/weights.js';

/** ${comment} */
export const ${name}: Record<string, NamedWeights> = ${JSON.stringify(weights)};
`;
  writeFileSync(target, await format(source, { ...(await resolveConfig(target)), parser: 'typescript' }));
}
