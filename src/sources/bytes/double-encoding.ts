import { isUtf8 } from 'node:buffer';

/** The characters that windows-1252 has for the bytes 0x80 to 0x9f. */
const WINDOWS_ROW = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const run = new RegExp(`[\\xc2-\\xf4][\\x80-\\xff${WINDOWS_ROW}]+`, 'g');

/** Undoes UTF-8 that a publisher read as windows-1252 and saved again, where the text shows the usual signs of it. */
export function mendDoubleEncoding(text: string): string {
  if (!/[ÂÃÐÑØÙ][\x80-\xbf]|â€/.test(text)) return text;
  return text.replace(run, (garbled) => {
    const bytes = Buffer.from(
      [...garbled].map((char) => (char > '\xff' ? 0x80 + WINDOWS_ROW.indexOf(char) : char.charCodeAt(0))),
    );
    return isUtf8(bytes) ? bytes.toString() : garbled;
  });
}
