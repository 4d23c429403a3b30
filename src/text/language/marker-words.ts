/**
 * Frequent words that set a language apart from its neighbours. They never drop a text alone: they decide whether the slow
 * detector is asked, and back up its answer.
 */
const MARKERS: Record<string, string> = {
  en: 'the and of that with for it this are be have not from you they he she his by at were been would what which',
  es: 'el los las y del una es con su sus pero muy fue hay cuando también más lo al ya sin qué',
  pt: 'os uma não com em ao foi são é pelo pela seu sua muito também um ele ela você',
  fr: 'les des et est une dans pour pas qui sur au aux avec ce sont vous nous je elle du à été',
  it: 'che di della è non per gli sono nel alla delle anche più questo dei nella',
  ro: 'și şi în este pentru să din cu pe fost sunt mai care',
  de: 'der das und ist nicht mit von ein eine dem auf für sich ich sie zu im auch wird dass wir',
  nl: 'het een van niet zijn voor dat ook naar wordt bij ik op',
  sv: 'och är att för inte till ett jag från',
  pl: 'się nie jest że w przez oraz dla jak',
  cs: 'že jsem jsou není také který byl jako pro',
  tr: 'bir ve bu için ile olarak çok daha değil',
  id: 'yang dan dengan untuk tidak ini itu dari',
  ru: 'что это как он она был была его из от с к ещё уже только чтобы',
  uk: 'що це як він вона був була його із від і та є',
  ar: 'في على إلى أن التي الذي هذا هذه عن مع كان',
  fa: 'در به از که این را است برای',
  ur: 'کے میں کی ہے سے اور کو نے',
  hi: 'है हैं में के की और से को',
};

export const markerWords = new Map(Object.entries(MARKERS).map(([lang, words]) => [lang, new Set(words.split(' '))]));

export const anyMarkerWord = new Set([...markerWords.values()].flatMap((words) => [...words]));

const languagesOf = new Map<string, string[]>();
for (const [lang, words] of markerWords)
  for (const word of words) languagesOf.set(word, [...(languagesOf.get(word) ?? []), lang]);

/** How many of these words are markers of each language. */
export function countMarkers(words: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const word of words)
    for (const lang of languagesOf.get(word) ?? []) counts.set(lang, (counts.get(lang) ?? 0) + 1);
  return counts;
}
