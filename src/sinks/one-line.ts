/** Every control character, with the two Unicode separators: each ends a line or a column for some reader. */
const BREAKS = /[\p{Cc}\u2028\u2029]+/gu;

/** The text as one field of one line. Nothing is quoted or escaped, since MT toolkits read these files raw. */
export function oneLine(text: string): string {
  return text.replace(BREAKS, ' ');
}
