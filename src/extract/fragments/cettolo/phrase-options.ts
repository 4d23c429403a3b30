import { both, type Side } from '../../../model/model.js';
import { EMPTY_PHRASE, extendPhrase, LONGEST_PHRASE, phraseTableOf } from '../../../model/phrases/phrase-table.js';
import type { Span } from '../../../records/document.js';
import { wordKey } from '../../../text/stem.js';
import type { SpanPair, Unmined } from '../fragment.js';

/** A word that the table lacks still matches its own spelling, as in a decoder. With no table, so do sure translations. */
const SAME_SPELLING = 0.8;
const SURE_TRANSLATION = 0.5;
/** In a longer document a phrase that stands in more places than this says nothing of where to look. */
const MOST_PLACES = 300;

/** The places of every unmined phrase of one side, by its key. */
function indexPhrases({ words }: Unmined, side: Side): Map<number, Span[]> {
  const { text, isFree, sentenceOf } = words[side];
  const keys = text.terms.map(({ form }) => wordKey(form));
  const places = new Map<number, Span[]>();
  for (let start = 0; start < isFree.length; start++) {
    let key = EMPTY_PHRASE;
    for (
      let last = start;
      last < start + LONGEST_PHRASE && isFree[last] && sentenceOf[last] === sentenceOf[start];
      last++
    ) {
      key = extendPhrase(key, keys[text.tokens[last]]);
      const known = places.get(key);
      if (known) known.push({ start, end: last + 1 });
      else places.set(key, [{ start, end: last + 1 }]);
    }
  }
  return places;
}

/** TrOpt(f) of Cettolo et al. (2010, 4.2): for each target token, the phrase pairs whose target side starts there. */
export function translationOptions(unmined: Unmined): SpanPair[][] {
  const { bitext } = unmined;
  const table = phraseTableOf(bitext.model);
  const [sources, targets] = both((side) => indexPhrases(unmined, side));
  const options = Array.from(bitext.texts[1].tokens, (): SpanPair[] => []);
  const offer = (sourceKey: number, targetKey: number): void => {
    const translations = targets.get(targetKey);
    const places = translations && sources.get(sourceKey);
    if (!places || Math.max(places.length, translations.length) > MOST_PLACES) return;
    for (const target of translations) for (const source of places) options[target.start].push([source, target]);
  };
  for (const key of table ? sources.keys() : []) {
    for (let at = table!.rowStart(key); table!.firsts[at] === key; at++) offer(key, table!.seconds[at]);
  }
  const keys = both((side) => bitext.texts[side].terms.map(({ form }) => extendPhrase(EMPTY_PHRASE, wordKey(form))));
  const { starts, targets: matched, alike } = bitext.matches;
  keys[0].forEach((key, term) => {
    for (let entry = starts[term]; entry < starts[term + 1]; entry++) {
      const other = keys[1][matched[entry]];
      if (
        table
          ? alike[entry] >= SAME_SPELLING && table.find(key, other) < 0
          : bitext.strengths[entry] >= SURE_TRANSLATION
      )
        offer(key, other);
    }
  });
  return options;
}
