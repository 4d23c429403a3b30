import { rootElementOf, type TextFile } from '../text-file.js';

export type WikiPart = 'dump' | 'langlinks' | 'redirect' | 'page';

/** Which of a wiki's downloads a file is, if any. */
export function wikiPartOf(file: TextFile): WikiPart | undefined {
  if (rootElementOf(file) === 'mediawiki') return 'dump';
  if (!/^\s*(--|\/\*|CREATE |DROP |INSERT )/.test(file.head)) return undefined;
  return /^(?:CREATE TABLE|INSERT INTO) `(langlinks|redirect|page)`/m.exec(file.head)?.[1] as WikiPart | undefined;
}
