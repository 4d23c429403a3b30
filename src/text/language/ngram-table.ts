// eslint-disable-next-line no-restricted-imports -- It loads a dependency's module, and none of a user's files.
import { readFileSync } from 'node:fs';

/** Values by the number of a language. */
type ByLanguage<T> = Record<number, T>;

/** What eld's data module exports. */
export interface NgramData {
  type: string;
  languages: ByLanguage<string>;
  ngrams: Record<string, ByLanguage<number> | undefined>;
}

const HEAD = /ngramsData = \{type:'(\w+)',languages:\{([^}]*)\},isSubset:false,ngrams:\{/;
/** An n-gram, quoted or bare, and its scores. */
const ENTRY = /(?:'((?:[^'\\]|\\.)*)'|([^':]+)):\{([^}]*)\},?/y;

const parsed = <T>(fields: string): ByLanguage<T> =>
  JSON.parse(`{${fields.replace(/(\d+):/g, '"$1":').replaceAll("'", '"')}}`) as ByLanguage<T>;

/**
 * Reads eld's data module as text, and makes an n-gram's scores when they are first asked for. To import it takes each
 * thread three times as long, and 60 MB more. This rests on the module's layout, so eld's version is pinned.
 */
export function readNgramData(file: URL): NgramData {
  const text = readFileSync(file, 'utf8');
  const head = HEAD.exec(text);
  const rows = new Map<string, string | ByLanguage<number>>();
  let end = (ENTRY.lastIndex = head ? head.index + head[0].length : 0);
  for (let entry; (entry = ENTRY.exec(text)); end = ENTRY.lastIndex) {
    const ngram = entry[1] ?? entry[2];
    rows.set(ngram.includes('\\') ? ngram.replace(/\\(.)/g, '$1') : ngram, entry[3]);
  }
  if (!head || text.slice(end).trim() !== '}};')
    throw new Error(`The language data in ${file.href} is damaged, or of another version. Install Paramine again.`);

  const get = (_: object, ngram: string): ByLanguage<number> | undefined => {
    let row = rows.get(ngram);
    if (typeof row === 'string') rows.set(ngram, (row = parsed<number>(row)));
    return row;
  };
  return { type: head[1], languages: parsed(head[2]), ngrams: new Proxy({}, { get }) };
}
