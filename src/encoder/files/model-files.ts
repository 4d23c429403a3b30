import { readFileSync } from 'node:fs';
import { InputError, messageOf } from '../../records/errors.js';

/** In the order of their downloads: the first tells whether the others are worth having. */
export const MODEL_FILES = ['config.json', 'tokenizer.json', 'model.safetensors'];
/** A model may have none. */
export const MODEL_CARD = 'README.md';

export type OnDownload = (progress: { file: string; bytes: number; totalBytes?: number }) => void;

export function readJson(path: string): object {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as object;
  } catch (error) {
    throw new InputError(`Cannot read the encoder's ${path}: ${messageOf(error)}`);
  }
}
