import type { InputDocument } from '../../records/document.js';
import { InputError, messageOf } from '../../records/errors.js';
import { overlongLine, splitLines } from '../lines.js';
import { documentsIn } from '../records.js';
import { headLines, type TextFile } from '../text-file.js';
import type { ReadContext } from './format.js';
import { parseJson, splitJsonObjects } from './json-values.js';

/** JSON Lines, or any other JSON: one object, a list, a page of API results, a JSON Feed. */
export async function* read(file: TextFile, context: ReadContext): AsyncGenerator<InputDocument> {
  function* documentsOf(json: string, lineNumber: number): Generator<InputDocument> {
    const fail = (error: unknown): void =>
      context.report({ origin: `${file.name}:${lineNumber}`, reason: messageOf(error), raw: json });
    try {
      yield* documentsIn(parseJson(json), context, fail);
    } catch (error) {
      fail(error);
    }
  }
  if (!isOneObjectALine(file)) {
    let found = false;
    for await (const { json, lineNumber } of splitJsonObjects(file.text)) {
      found = true;
      yield* documentsOf(json, lineNumber);
    }
    if (!found && !/\[\s*\]\s*$/.test(file.head))
      throw new InputError('the JSON holds no objects such as {"text": "…"}');
    return;
  }
  let lineNumber = 0;
  const onOverlong = (at: number): void => context.report({ origin: `${file.name}:${at}`, reason: overlongLine });
  for await (const lines of splitLines(file.text, onOverlong)) {
    for (const line of lines) {
      lineNumber++;
      const json = line.trim();
      if (json !== '' && !/^(#|\/\/|```)/.test(json))
        yield* documentsOf(json.endsWith('},') ? json.slice(0, -1) : json, lineNumber);
    }
  }
}

/** Reading by line is faster, and a broken record cannot spoil the next. */
function isOneObjectALine(file: TextFile): boolean {
  const lines = headLines(file);
  if (lines.length === 0) return true;
  if (/^\s*(\[|window\.|\{\s*$)/.test(lines[0]) || /^[^\n]*[[{]\s*\n\s*\{/.test(file.head.slice(0, 200))) return false;
  return lines.length === 1 || lines.some((line) => /^\s*\{.*\}\s*$/.test(line)) || lines[1].startsWith('{');
}
