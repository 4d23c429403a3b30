import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf, UsageError } from '../../records/errors.js';
import { variableOf, type Setting } from './settings.js';

/** Parsed values by key. */
export type Values = Record<string, unknown>;

export function defaultValues(settings: Setting[]): Values {
  const given = settings.filter((setting) => setting.default !== undefined);
  return Object.fromEntries(given.map((setting) => [setting.key, parse(setting, [setting.default!], 'default')]));
}

export function environmentValues(settings: Setting[], environment: NodeJS.ProcessEnv): Values {
  const values: Values = {};
  for (const setting of settings) {
    const text = environment[variableOf(setting)];
    if (!text || setting.read) continue;
    const isList = !setting.secret && Array.isArray(parse(setting, [text], variableOf(setting)));
    values[setting.key] = parse(setting, isList ? text.split(',') : [text], variableOf(setting));
  }
  return values;
}

/** Reports every wrong key at once. */
export async function fileValues(settings: Setting[], path: string): Promise<Values> {
  const values: Values = {};
  const faults: string[] = [];
  const visit = async (key: string, value: unknown): Promise<void> => {
    const setting = settings.find((known) => plainKey(known.key) === plainKey(key));
    const isSection = settings.some((known) => plainKey(known.key).startsWith(`${plainKey(key)}.`));
    try {
      if (setting && value !== null) values[setting.key] = await fileValue(setting, value, dirname(path));
      else if (isMap(value) && (isSection || key === '')) {
        for (const [name, inner] of Object.entries(value)) await visit(key ? `${key}.${name}` : name, inner);
      } else if (!setting && !(isSection && value === null)) faults.push(unknownKey(key, settings));
    } catch (error) {
      faults.push(messageOf(error));
    }
  };
  const tree = await readYaml(path);
  if (tree !== null && !isMap(tree)) throw new UsageError(`${path}: write the settings as "key: value" lines.`);
  await visit('', tree ?? {});
  if (faults.length > 0) throw new UsageError(faults.map((fault) => `${path}: ${fault}`).join('\n'));
  return values;
}

async function readYaml(path: string): Promise<unknown> {
  const [{ parse }, { readLines }] = await Promise.all([import('yaml'), import('../../sources/lines.js')]);
  try {
    const lines: string[] = [];
    for await (const batch of readLines(path)) {
      if (lines.push(...batch) > 200_000) throw new Error('it is too long to be a config file');
    }
    // Without the excerpt that the library would add, which might show a secret.
    const text = lines.join('\n');
    try {
      return parse(text, { prettyErrors: false, merge: true }) ?? null;
    } catch (error) {
      const line = text.slice(0, (error as { pos?: number[] }).pos?.[0]).split('\n').length;
      throw new Error(`line ${line}: ${messageOf(error)}`, { cause: error });
    }
  } catch (error) {
    throw new UsageError(`Cannot read the config file ${path}: ${messageOf(error)}`);
  }
}

function fileValue(setting: Setting, value: unknown, folder: string): unknown {
  const { key } = setting;
  if (setting.secret) throw new UsageError(`${key}: keep secrets out of the file; set ${variableOf(setting)}.`);
  if (setting.read) return setting.read(value, folder);
  const items = Array.isArray(value) ? (value as unknown[]) : [value];
  if (items.some((item) => typeof item === 'object')) throw new UsageError(`${key}: give a value or a list of values.`);
  const isPath = (text: string): boolean | undefined =>
    setting.path === 'or-name' ? text.startsWith('.') || existsSync(resolve(folder, text)) : setting.path;
  const texts = items.map(String).map((text) => (isPath(text) ? resolve(folder, text) : text.trim()));
  if (texts.length < 2 || Array.isArray(parse(setting, texts.slice(0, 1), key, true)))
    return parse(setting, texts, key);
  // A flag such as --extract takes its list in one piece.
  if (setting.parse) return parse(setting, [texts.join(',')], key);
  throw new UsageError(`${key}: give one value, not a list.`);
}

/** `quiet` gives undefined in place of an error. */
function parse(setting: Setting, texts: string[], where: string, quiet = false): unknown {
  let value: unknown;
  for (const text of texts) {
    try {
      const parsed = setting.parse ? setting.parse(text, undefined as never) : text;
      value = Array.isArray(value) && Array.isArray(parsed) ? [...new Set([...value, ...parsed])] : parsed;
    } catch (error) {
      if (quiet) return undefined;
      const shown = setting.secret || text.includes('@') ? 'the value' : JSON.stringify(text);
      throw new UsageError(`${where}: ${shown} is not valid. ${messageOf(error)}`);
    }
  }
  return value;
}

/** `idleFlush`, `idle-flush` and `idle_flush` are one key. */
function plainKey(key: string): string {
  return key.replace(/[-_]/g, '').toLowerCase();
}

function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function unknownKey(key: string, settings: Setting[]): string {
  const last = (name: string): string => plainKey(name).split('.').at(-1)!;
  const near = settings
    .map((setting) => setting.key)
    .filter((known) => last(known).slice(0, 4) === last(key).slice(0, 4) || known.startsWith(`${key}.`));
  const hint =
    near.length > 0 ? `Did you mean ${near.slice(0, 4).join(' or ')}?` : 'See docs/reference/configuration.md.';
  return `${key} is not a setting. ${hint}`;
}
