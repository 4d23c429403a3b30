import { InputError } from '../../records/errors.js';
import { limits, tooLarge } from '../limits.js';

export interface JsonText {
  json: string;
  lineNumber: number;
}

/**
 * Cuts indented or joined JSON into its objects, so that a list of any length streams. Brackets, commas and any other
 * text between the objects are passed over, which also covers the `window.YTD… =` of a Twitter archive.
 */
export async function* splitJsonObjects(text: AsyncIterable<string>): AsyncGenerator<JsonText> {
  let [depth, lists, lineNumber, firstLine] = [0, 0, 1, 1];
  let [inString, escaped] = [false, false];
  let open = '';
  for await (const piece of text) {
    let start = 0;
    for (let i = 0; i < piece.length; i++) {
      const char = piece[i];
      // No string holds a line end, so a missing quote spoils one line, not the rest of the file.
      if (char === '\n') [lineNumber, inString, escaped] = [lineNumber + 1, false, false];
      else if (escaped) escaped = false;
      else if (inString) {
        escaped = char === '\\';
        inString = char !== '"';
      } else if (char === '"') inString = true;
      else if (char === '{' && depth++ === 0) [start, firstLine] = [i, lineNumber];
      else if (char === '}' && depth > 0 && --depth === 0) {
        yield { json: open + piece.slice(start, i + 1), lineNumber: firstLine };
        open = '';
      } else if (depth === 0) lists += char === '[' ? 1 : char === ']' ? -1 : 0;
    }
    if (depth > 0) open += piece.slice(start);
    if (open.length > limits.recordChars) {
      throw new InputError(tooLarge(`the JSON object at line ${firstLine}`, limits.recordChars));
    }
  }
  if (depth > 0) throw new InputError(`the JSON is truncated: the object at line ${firstLine} never closes`);
  if (lists > 0) throw new InputError('the JSON is truncated: its list never closes');
}

/** Parses JSON, keeping whole numbers above 2^53, such as tweet ids, as strings. */
export function parseJson(json: string): unknown {
  try {
    if (!/:\s*\d{16}/.test(json)) return JSON.parse(json);
    return JSON.parse(json.replace(/(?<!\\)(":\s*)(\d{16,})(?=\s*[,}])/g, '$1"$2"'));
  } catch (error) {
    throw new InputError(`it is not valid JSON (${(error as Error).message.replace(/\s+/g, ' ')})`);
  }
}
