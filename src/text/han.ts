import { createRequire } from 'node:module';

let simplified: Map<string, string> | undefined;

/** OpenCC's table is `traditional simplified|…`; it is read on first use, since most runs meet no Chinese. */
function loadTable(): Map<string, string> {
  const { default: table } = createRequire(import.meta.url)('opencc-js/dict/TSCharacters') as { default: string };
  const entries = table.split('|').map((entry) => entry.split(' '));
  return new Map(entries.filter(([from, to]) => from.length === 1 && to.length === 1).map(([from, to]) => [from, to]));
}

/** Folds traditional characters to simplified ones, since seeds and news mix both. Offsets do not move. */
export function foldHan(text: string): string {
  return text.replace(/[\u3400-\u9fff]/g, (char) => (simplified ??= loadTable()).get(char) ?? char);
}
