import { InputError, messageOf } from '../records/errors.js';
import type { EncodingHints } from './bytes/decode.js';
import { openFiles } from './bytes/files.js';
import { limits, tooLarge } from './limits.js';
import { asText } from './text-file.js';

export const overlongLine = tooLarge('the line', limits.recordChars);

/**
 * CR alone ends lines only if there is no LF, or the first is inside a quoted cell, as a Mac's spreadsheets write it. So a
 * stray CR in a sentence cannot put two Moses files out of step.
 */
function lineEndOf(text: string): string | undefined {
  const [first] = text.split('\n', 1);
  if (first === text) return /\r./s.test(text) ? '\r' : undefined;
  return /\r[^\r]/.test(first) && first.split('"').length % 2 === 0 ? '\r' : '\n';
}

/** Lines in batches, without their ends. An overlong line comes as an empty one, which keeps the numbering. */
export async function* splitLines(
  text: AsyncIterable<string>,
  onOverlong: (lineNumber: number) => void,
): AsyncGenerator<string[]> {
  let separator: string | undefined;
  let open = '';
  let skipping = false;
  let count = 0;
  const close = (line: string): string => {
    const bare = line.charCodeAt(0) === 0xfeff ? line.slice(1) : line;
    let end = bare.length;
    while (bare.charCodeAt(end - 1) === 13) end--;
    return end < bare.length ? bare.slice(0, end) : bare;
  };
  for await (let piece of text) {
    if (!separator && open.endsWith('\r')) [open, piece] = [open.slice(0, -1), `\r${piece}`];
    separator ??= lineEndOf(piece);
    const lines = piece.split(separator ?? '\n');
    lines[0] = skipping ? '' : open + lines[0];
    open = lines.pop()!;
    if (lines.length > 0) {
      skipping = false;
      count += lines.length;
      yield lines.map(close);
    }
    if (open.length > limits.recordChars) {
      onOverlong(count + 1);
      [open, skipping] = ['', true];
    }
  }
  // Ctrl-Z is the end-of-file mark of old Windows tools.
  if (open !== '' && open !== '\x1a') yield [close(open)];
}

/** Every line of a file (`-` is standard input), empty ones too, decompressed and decoded. Fails on the first fault. */
export async function* readLines(
  path: string,
  hints: EncodingHints = {},
  onBytes?: (bytes: number) => void,
): AsyncGenerator<string[]> {
  const files = openFiles(
    [path],
    ({ origin, reason }) => {
      throw new InputError(reason.startsWith(origin) ? reason : `${origin}: ${reason}`);
    },
    onBytes,
  );
  for await (const file of files) {
    try {
      yield* splitLines((await asText(file, hints)).text, (lineNumber) => {
        throw new InputError(`line ${lineNumber}: ${overlongLine}`);
      });
    } catch (error) {
      throw new InputError(`${file.name}: ${messageOf(error)}`);
    }
  }
}
