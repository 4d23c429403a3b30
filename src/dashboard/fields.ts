import { InputError } from '../records/errors.js';
import type { ShownPair } from './api.js';
import type { Feed } from './feed.js';
import type { LabelFile } from './label-file.js';

type Fields = Record<string, unknown>;

export function textIn(fields: unknown, name: string): string | undefined {
  const value = (fields as Fields | null | undefined)?.[name];
  if (value === undefined || typeof value === 'string') return value || undefined;
  throw new InputError(`"${name}" must be one text.`);
}

export function numberIn(fields: unknown, name: string): number | undefined {
  const text = textIn(fields, name);
  if (text === undefined || Number(text) >= 0) return text === undefined ? undefined : Number(text);
  throw new InputError(`"${name}" must be a number, 0 or more.`);
}

export function choiceIn<T extends string>(fields: unknown, name: string, choices: readonly T[]): T | undefined {
  const text = textIn(fields, name) as T | undefined;
  if (text === undefined || choices.includes(text)) return text;
  throw new InputError(`"${name}" must be one of ${choices.join(', ')}.`);
}

/** An error with its HTTP status. `current` goes to the page with the message. */
export function refusal(statusCode: number, message: string, current?: object): Error {
  return Object.assign(new Error(message), { statusCode, current });
}

export function pairIn(fields: unknown, { store }: Feed, labels: LabelFile): ShownPair {
  const id = textIn(fields, 'id') ?? '';
  const pair = store.find(id, textIn(fields, 'doc')) ?? labels.judgementOf(id)?.pair;
  if (!pair) throw refusal(404, 'This pair is not among those that the page holds.');
  return pair;
}
