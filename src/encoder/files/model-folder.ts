import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../records/errors.js';
import { readConfig } from '../bert/config.js';
import { hubSettingsOf } from './hub-settings.js';
import { MODEL_CARD, MODEL_FILES, type OnDownload } from './model-files.js';

const HUB_NAME = /^\w[\w.-]*(\/\w[\w.-]*)?$/;
/** With the card, since scores would otherwise depend on where the model was found. */
const HUB_FILES = [...MODEL_FILES, MODEL_CARD];

const missingIn = (folder: string, files: string[]): string[] =>
  files.filter((file) => !existsSync(join(folder, file)));

/** The copy that Hugging Face's own clients keep, if it has all that we need. */
function snapshotOf(name: string, sharedCache: string): string | undefined {
  const root = join(sharedCache, `models--${name.replace('/', '--')}`);
  if (!existsSync(join(root, 'refs/main'))) return undefined;
  const folder = join(root, 'snapshots', readFileSync(join(root, 'refs/main'), 'utf8').trim());
  return missingIn(folder, HUB_FILES).length === 0 ? folder : undefined;
}

async function fromHub(name: string, environment: NodeJS.ProcessEnv, onDownload?: OnDownload): Promise<string> {
  const hub = hubSettingsOf(environment);
  const folder = resolve(hub.cache, name.replace('/', '--'));
  const missing = missingIn(folder, HUB_FILES);
  if (missing.length === 0) return folder;
  const snapshot = snapshotOf(name, hub.sharedCache);
  if (snapshot) return snapshot;
  if (hub.isOffline) throw new InputError(`The encoder ${name} is not in ${hub.cache}, and HF_HUB_OFFLINE is set.`);
  const { download } = await import('./download.js');
  for (const file of missing) {
    // The weights of a model that we cannot run are not worth their gigabytes.
    if (file !== 'config.json') readConfig(folder);
    await download({ name, file, path: join(folder, file) }, hub, onDownload);
  }
  return folder;
}

/** The folder with an encoder's files. A name is downloaded once, and the hub is not asked about it again. */
export async function modelFolderOf(
  nameOrFolder: string,
  onDownload?: OnDownload,
  environment: NodeJS.ProcessEnv = process.env,
): Promise<string> {
  if (!existsSync(nameOrFolder) && HUB_NAME.test(nameOrFolder)) return fromHub(nameOrFolder, environment, onDownload);
  if (!statSync(nameOrFolder, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(
      `The encoder "${nameOrFolder}" is no folder, and no name such as sentence-transformers/LaBSE.`,
    );
  const missing = missingIn(nameOrFolder, MODEL_FILES);
  if (missing.length > 0) throw new InputError(`The encoder's folder ${nameOrFolder} lacks ${missing.join(' and ')}.`);
  return resolve(nameOrFolder);
}
