/** A well-mixed, non-zero 30-bit hash of `text[start, end)`. Model files store these, so it must never change. */
export function hashText(text: string, salt = 0, start = 0, end = text.length): number {
  let hash = 0x811c9dc5 ^ Math.imul(salt, 0x9e3779b1);
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 2 || 1;
}
