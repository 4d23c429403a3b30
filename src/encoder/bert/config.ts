import { join } from 'node:path';
import { InputError } from '../../records/errors.js';
import { readJson } from '../files/model-files.js';

export interface BertConfig {
  /** The length of a word piece's vector. */
  width: number;
  heads: number;
  /** How many layers are run. */
  layers: number;
  positions: number;
  epsilon: number;
}

/** Words match their translations best about here. The last layers serve the task that the model was trained on. */
const SHARE_OF_LAYERS = 2 / 3;
const SUPPORTED = { model_type: 'bert', hidden_act: 'gelu', position_embedding_type: 'absolute' };
const DEFAULTS = { hidden_act: 'gelu', position_embedding_type: 'absolute', layer_norm_eps: 1e-12 };

/** Throws unless the folder's config.json is that of a BERT. */
export function readConfig(folder: string): BertConfig {
  const path = join(folder, 'config.json');
  const config: Record<string, unknown> = { ...DEFAULTS, ...readJson(path) };
  const refuse = (key: string, wanted: string): never => {
    throw new InputError(
      `The encoder must be a BERT, such as sentence-transformers/LaBSE. In ${path}, ${key} is ${JSON.stringify(config[key]) ?? 'missing'}, not ${wanted}.`,
    );
  };
  for (const [key, value] of Object.entries(SUPPORTED)) if (config[key] !== value) refuse(key, `"${value}"`);
  const positive = (key: string): number =>
    Number(config[key]) > 0 ? Number(config[key]) : refuse(key, 'a positive number');
  return {
    width: positive('hidden_size'),
    heads: positive('num_attention_heads'),
    layers: Math.round(SHARE_OF_LAYERS * positive('num_hidden_layers')),
    positions: positive('max_position_embeddings'),
    epsilon: positive('layer_norm_eps'),
  };
}
