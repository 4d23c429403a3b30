/** By step and reason, as they are counted. One that is missing here is shown by its name alone. */
const MEANINGS: Record<string, string> = {
  'judge.unlikely': 'Its score is below the threshold.',
  'judge.inside-sentence': 'A fragment of a sentence pair that went out whole.',
  'judge.other-cut': 'Another cut of the same fragment scored better.',
  'extract.cut-short': 'A side breaks off before its sentence ends.',
  'extract.addition': 'One side has a short sentence or a qualifier that the other lacks.',
  'extract.label': 'A byline, a time stamp, bare names, a contact line or a menu.',
  'extract.markup': 'A side has markup left in it.',
  'extract.too-long': 'A side has too many words to be judged.',
  'extract.structure-disagrees': 'Two pages that are built too differently to be aligned.',
  'extract.untranslated': 'A block that is the same on both pages.',
  'extract.boilerplate': 'A block of links on both pages.',
  'clean.too-long': 'A side has more words than --max-words.',
  'clean.garbled': 'A side has broken characters.',
  'clean.symbols': 'A side is mostly symbols or digits.',
  'clean.identical': 'The two sides are the same text.',
  'clean.untranslated': 'One side is largely copied into the other.',
  'clean.looping': 'A side repeats itself.',
  'clean.menu': 'A menu, not a sentence.',
  'clean.numbers': 'The two sides give different numbers.',
  'clean.language': 'A side is in the wrong language.',
  'clean.excluded': 'A side is in a test set given to --exclude.',
  'clean.excluded-host': 'A side is from a site given to --exclude-host.',
  'clean.machine-translated': 'It is flagged as machine translation.',
  'dedup.exact': 'The same pair has gone out before.',
  'dedup.near': 'It differs from an earlier pair only in case, punctuation or digits.',
  'dedup.worse-target': 'Its source has a translation with a higher score.',
  'dedup.expired': 'Retention removed the candidates before they were read.',
};

const STEPS: Record<string, string> = { extract: 'judgement', judge: 'judgement', clean: 'rule', dedup: 'duplicate' };

export function meaningOf(reason: string): string | undefined {
  const [, differing] = /^extract\.other-(.+)/.exec(reason) ?? [];
  return differing ? `The two sides disagree: ${differing}.` : MEANINGS[reason];
}

/** `clean.too-long` is `rule: too long`. */
export function nameOf(reason: string): string {
  const [step, ...rest] = reason.split('.');
  return `${STEPS[step] ?? step}: ${rest.join(' ').replaceAll('-', ' ')}`;
}
