import { join } from 'node:path';
import { Model } from '../../dist/model/model.js';
import { saveModel } from '../../dist/pipeline/model-file.js';

/** A model file that knows no words: enough for generated news, and quick to make. */
export async function emptyModelFile(folder, source = 'es', target = 'en') {
  const path = join(folder, `${source}-${target}.model`);
  await saveModel(path, Model.empty({ source, target }));
  return path;
}
