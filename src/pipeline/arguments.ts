import { inspect } from 'node:util';
import { Model } from '../model/model.js';
import type { InputDocument } from '../records/document.js';
import { UsageError } from '../records/errors.js';
import { isFields } from '../sources/fields/document.js';
import { parseDocument } from '../sources/records.js';

/** The library's callers may have no compiler, and a wrong argument would otherwise surface as the fault of some document. */
export function expectArgument(isRight: boolean, name: string, wanted: string, given: unknown): void {
  if (isRight) return;
  const shown = given instanceof Promise ? 'a promise; await it' : inspect(given, { depth: -1, maxStringLength: 40 });
  throw new UsageError(`${name} must be ${wanted}, not ${shown}.`);
}

export function expectModel(model: unknown, name = 'model'): void {
  expectArgument(model instanceof Model, name, 'a Model, as loadModel gives', model);
}

export function expectFunction(given: unknown, name: string): void {
  expectArgument(typeof given === 'function', name, 'a function', given);
}

export function expectIterable(given: unknown, name: string): void {
  const isIterable =
    typeof given === 'object' && given !== null && (Symbol.iterator in given || Symbol.asyncIterator in given);
  expectArgument(isIterable, name, 'an array or another iterable', given);
}

/** A record under any of the field names that the command knows. One that is faulty is left for `prepare` to report. */
export function withUsualNames(record: InputDocument): InputDocument {
  expectArgument(typeof record !== 'string', 'each of documents', 'an object (readDocuments reads files)', record);
  if (!isFields(record)) return {};
  const fields = Object.entries(record).map(([name, value]) => [name, value instanceof Date ? value.toJSON() : value]);
  try {
    return parseDocument(Object.fromEntries(fields));
  } catch {
    return record;
  }
}
