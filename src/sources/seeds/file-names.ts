import { basename } from 'node:path';
import type { LanguagePair } from '../../records/pairs.js';
import { languageCode } from '../../text/language-tag.js';
import { plainName } from '../text-file.js';

const partsOf = (name: string): string[] =>
  basename(plainName(name))
    .replace(/\.(txt|tok|raw)$/i, '')
    .split('.');

/** The language of one side of a Moses corpus: `es` for `europarl.es-en.es`, `train_es.txt` or `es.txt`. */
export function sideNamed(name: string, { source, target }: LanguagePair): string | undefined {
  const last = partsOf(name).at(-1)!;
  const codes = last.split(/[-_]/).map((part) => languageCode(part));
  const sides = [source, target].filter((lang) => codes.includes(lang));
  return sides.length === 1 && (codes[0] === sides[0] || codes.at(-1) === sides[0]) ? sides[0] : undefined;
}

/** Whether a name such as `en-es.txt` or `freedict-eng-spa.dict.dz` puts the target language first. */
export function namesTargetFirst(name: string, { source, target }: LanguagePair): boolean {
  const codes = basename(name)
    .split(/[^\p{L}]+/u)
    .map((part) => (part.length <= 3 ? languageCode(part) : undefined));
  return codes.some((code, i) => code === target && codes[i + 1] === source);
}
