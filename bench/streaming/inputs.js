import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { jsonLines, paramine } from '../../test/support/cli.js';
import { emptyModelFile } from '../../test/support/empty-model.js';
import { generatedNews } from '../../test/support/generated-news.js';

/** news-de with its standard model, which is trained unless given; or, with no data folder, generated news. */
export async function loadInputs({ data, model, stories = 600, seed, languages }, folder) {
  if (!data) {
    const documents = [...generatedNews({ stories, seed, languages, sentences: 8 })];
    return { name: 'generated news', documents, model: await emptyModelFile(folder) };
  }
  if (!model) {
    model = join(folder, 'de-en.model');
    const seeds = ['--corpus', join(data, 'seed/de-en.tsv.gz'), '--dictionary', join(data, 'dictionary/de-en.tsv.gz')];
    await paramine(['train', '--langs', 'de-en', ...seeds, '--out', model]);
  }
  const documents = jsonLines(String(gunzipSync(readFileSync(join(data, 'sets/news-de/input.jsonl.gz')))));
  return { name: 'news-de', documents, model };
}
