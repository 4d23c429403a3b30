import { fileURLToPath } from 'node:url';
import { modelFolderOf } from '../../src/encoder/files/model-folder.js';
import { messageOf } from '../../src/records/errors.js';

export const ENCODER = 'sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2';

/** With this, a command finds the model by its name. */
export const encoderEnvironment = { HF_HOME: fileURLToPath(new URL('../../.cache/huggingface', import.meta.url)) };

/** The small real model, downloaded at its first use; or '' if it cannot be had. */
export const encoderFolder = await modelFolderOf(ENCODER, undefined, { ...process.env, ...encoderEnvironment }).catch(
  (error: unknown) => {
    if (process.env.PARAMINE_TEST_NO_SKIP) throw error;
    console.warn(`!!! SKIPPED THE TESTS OF THE ENCODER: ${messageOf(error)}`);
    return '';
  },
);
