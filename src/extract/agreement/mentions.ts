import type { AnalyzedText } from '../../model/compare/analyze.js';
import type { Term } from '../../model/lexicon/term-table.js';
import { type Model, otherSide, type Side } from '../../model/model.js';
import type { Span } from '../../records/document.js';
import { withoutAccents } from '../../text/stem.js';
import type { Bitext } from '../bitext.js';
import type { Named } from './intl-words.js';
import { KEY_LETTERS, vocabularyOf } from './vocabulary.js';

/** A country, weekday, month or spelt number in a text, by its tokens. */
export interface Mention extends Span, Pick<Named, 'kind' | 'value'> {}

/** A longer name may change this many letters at its end: "Франция", "Франции". */
const ENDING = 2;
const LEAST_INFLECTED = 6;
/** A word is a number if it means one in the other language at least this often. */
const LIKELY_TRANSLATION = 0.4;
/** A Han numeral and its measure word are one token: "五人". */
export const COUNTS_ITSELF = /^([二三四五六七八九十]{1,2})[人名个位家所岁]$/;
const FIRST_HAN = 0x4e00;

function isFormOf(form: string, name: string): boolean {
  if (name.length < LEAST_INFLECTED || form === name) return form === name;
  return form.length >= name.length && form.length <= name.length + ENDING && form.startsWith(name.slice(0, -1));
}

function standingAt(text: AnalyzedText, at: number, end: number, entries: Named[]): Named | undefined {
  return entries.find(
    ({ kind, forms }) =>
      at + forms.length <= end &&
      forms.every((name, n) => {
        const form = text.formOf(at + n);
        return kind === 'number' ? withoutAccents(form) === withoutAccents(name) : isFormOf(form, name);
      }),
  );
}

/** For a language with no list of number words: the number that the lexicon says a word means in the other. */
function numberByLexicon(model: Model, side: Side, { translations, probabilities }: Term): Named | undefined {
  const isLikely = probabilities[0] >= LIKELY_TRANSLATION;
  return isLikely ? vocabularyOf(model, otherSide(side)).numberWithStem(translations[0]) : undefined;
}

export function mentionsIn(bitext: Bitext, side: Side, { start, end }: Span): Mention[] {
  const text = bitext.texts[side];
  const { named, spellsNumbers } = vocabularyOf(bitext.model, side);
  const mentions: Mention[] = [];
  for (let at = start; at < end; at++) {
    const form = text.formOf(at);
    const numeral = form.charCodeAt(0) >= FIRST_HAN ? COUNTS_ITSELF.exec(form)?.[1] : undefined;
    const entries = named.get(numeral ?? form.slice(0, KEY_LETTERS));
    const found = entries && (numeral ? entries[0] : standingAt(text, at, end, entries));
    const meant = found ?? (spellsNumbers ? undefined : numberByLexicon(bitext.model, side, text.termOf(at)));
    if (!meant) continue;
    mentions.push({
      kind: meant.kind,
      value: meant.value,
      start: at,
      end: at + (found && !numeral ? found.forms.length : 1),
    });
    at = mentions.at(-1)!.end - 1;
  }
  return mentions;
}
