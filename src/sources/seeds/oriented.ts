import type { LanguagePair, TextPair } from '../../records/pairs.js';
import { named } from '../../text/language-tag.js';
import { checkColumns } from '../../text/language/check-columns.js';
import { SAMPLED_ROWS } from '../../text/language/columns.js';
import { type SeedPair, swapped } from './details.js';
import type { SeedLayout, SeedOptions } from './layout.js';

const SAMPLE_CHARS = 100;

/** Says what a file was taken for, and whether its sides must be swapped. */
function introduce(
  { file, places, isChosen }: SeedLayout,
  sample: TextPair[],
  languages: LanguagePair,
  say: (note: string) => void,
  namer: string,
): boolean {
  const { isSwapped, strangers } = checkColumns(sample, languages);
  const swaps = isSwapped && !isChosen;
  if (swaps) say(`${file} has ${languages.target} first, so its columns are swapped to match ${namer}.`);
  const sides = [languages.source, languages.target].map((lang, side) => {
    const at = swaps ? 1 - side : side;
    const text = sample[0][at];
    return `  ${named(lang)} from ${places[at]}: ${JSON.stringify(text.length > SAMPLE_CHARS ? `${text.slice(0, SAMPLE_CHARS)}…` : text)}`;
  });
  say([`${file}:`, ...sides].join('\n'));
  if (isSwapped && isChosen) say(`paramine: warning: ${file}: --columns seems to name ${languages.target} first.`);
  for (const stranger of strangers) say(`paramine: warning: ${file}: ${stranger}. Check ${namer}.`);
  return swaps;
}

/** Each file's pairs with the source first. Its first ones wait until they have shown their languages. */
export async function* oriented(
  read: (onLayout: SeedOptions['onLayout']) => AsyncIterable<SeedPair[]>,
  languages: LanguagePair,
  say: (note: string) => void,
  /** What gave the languages, for messages. */
  namer = '--langs',
): AsyncGenerator<SeedPair[]> {
  const files: { layout: SeedLayout; held: SeedPair[]; swaps?: boolean }[] = [];
  function* release(file: (typeof files)[number]): Generator<SeedPair[]> {
    if (file.held.length === 0) return;
    file.swaps ??= introduce(file.layout, file.held, languages, say, namer);
    const pairs = file.held.splice(0);
    yield file.swaps ? pairs.map(swapped) : pairs;
  }
  for await (const pairs of read((layout) => files.push({ layout, held: [] }))) {
    while (files.length > 1) yield* release(files.shift()!);
    const [file] = files;
    // An empty batch lets the caller pass on the problems so far, which would else pile up in a file of nothing else.
    if (pairs.length === 0) yield [];
    if (!file) continue;
    file.held = file.held.concat(pairs);
    if (file.swaps !== undefined || file.held.length >= SAMPLED_ROWS) yield* release(file);
  }
  for (const file of files) yield* release(file);
}
