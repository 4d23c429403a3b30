/** What a reason's count is of. Counts of different things are never added up. */
export const units = ['Documents', 'Document pairs', 'Blocks of web pages', 'Sentence and fragment pairs'] as const;

export type Unit = (typeof units)[number];

/** By step and reason, as they are counted; or by reason alone, where it means the same at any step. */
const MEANINGS: Record<string, string> = {
  unreadable: 'The record could not be read. The dead letters on the Overview say why.',
  failed: 'Paramine failed on the record. The dead letters on the Overview say how.',
  retention: 'Retention removed the records from their topic before they were read.',
  'other-language': 'It is in none of the languages that are mined.',
  'excluded-host': 'It is from a site given to --exclude-host.',
  'opted-out': 'Its publisher has opted out of text and data mining or of AI training.',
  retracted: 'The document has been retracted.',
  repost: 'A repost of a post by someone else.',
  excluded: 'A side is in a test set given to --exclude.',
  'machine-translated': 'Its page says that it is machine-translated, or its site is suspected of that.',
  replaced: 'A later pair has a better translation of its source.',
  withdrawn: 'A newer version of its document no longer has this text.',
  contained: 'It lies inside a pair that was already chosen.',
  'read.not-a-post': 'An event or a part of an archive that is no post.',
  'read.not-public': 'A private or direct post.',
  'read.not-text': 'A file that holds no text, such as an image or a style sheet.',
  'read.not-html': 'A crawled file that is no web page, PDF or Word file.',
  'read.http-status': 'The crawler got an error or a redirect, not a page.',
  'read.revisit': "A crawler's note that a page has not changed.",
  'read.empty-file': 'The file is empty.',
  'read.no-article': "A feed's entry whose article could not be had, and that has no text of its own.",
  'read.no-interwiki-link': 'A Wikipedia article with no link to the other language.',
  'read.no-counterpart': 'A Wikipedia article whose counterpart is not in the other dump.',
  'prepare.empty': 'It has no text once its markup is gone.',
  'prepare.no-language': 'Its language could not be told.',
  'prepare.oversized': 'The record has more bytes than maxRecordBytes.',
  'prepare.older-version': 'A newer version of the document has come before.',
  'prepare.tombstone': 'A record with no value.',
  'pair.reprint': 'It repeats an earlier document word for word.',
  'pair.repeated': 'The same document has come before.',
  'pair.late': 'It came after the window had passed its date, and found no partner.',
  'pair.deleted': 'The post has been deleted.',
  'pair.unprepared': 'It was written straight to the topic documents, without an id, kind, lang or text.',
  'pair.expired-round':
    'No document was lost: the model of a round of learning had left the log, so an earlier one served.',
  'extract.strangers':
    'The two documents were only a weak match, and no run of words in one translates a run in the other, so they were not searched. In news this is the usual case.',
  'extract.no-model': 'There is no model for its two languages.',
  'extract.structure-disagrees': 'Two pages that are built too differently to be aligned block by block.',
  'extract.untranslated': 'A block that is the same on both pages.',
  'extract.boilerplate': 'A block of links on both pages.',
  'extract.cut-short': 'A side breaks off before its sentence ends.',
  'extract.addition': 'One side has a short sentence or a qualifier that the other lacks.',
  'extract.label': 'A byline, a time stamp, bare names, a contact line or a menu.',
  'extract.markup': 'A side has markup left in it.',
  'extract.too-long': 'A side has too many words to be judged.',
  'judge.unlikely': 'Its score is below the threshold.',
  'judge.inside-sentence': 'A fragment of a sentence pair that went out whole.',
  'judge.other-cut': 'Another cut of the same fragment scored better.',
  'clean.too-long': 'A side has more words than --max-words.',
  'clean.garbled': 'A side has broken characters.',
  'clean.symbols': 'A side is mostly symbols or digits.',
  'clean.identical': 'The two sides are the same text.',
  'clean.untranslated': 'One side is largely copied into the other.',
  'clean.looping': 'A side repeats itself.',
  'clean.menu': 'A menu, not a sentence.',
  'clean.numbers': 'The two sides give different numbers.',
  'clean.language': 'A side is in the wrong language.',
  'dedup.exact': 'The same pair has gone out before.',
  'dedup.near': 'It differs from an earlier pair only in case, punctuation or digits.',
  'dedup.worse-target': 'Its source has a translation with a higher score.',
  'dedup.expired': 'Retention removed the candidates of two documents before they were read.',
  'export.score': 'Its score is below --min-score.',
  'export.kind': 'Its kind was not asked for.',
  'export.origin': 'Its origin was not asked for.',
  'export.judged-wrong': 'A verdict or an alignment says that it is wrong.',
  'export.judged-partial': 'A verdict or an alignment says that it is partial. --no-drop-partial keeps it.',
  'export.held-out-overlap': 'It shares text with the other split, so the held-out set would leak into training.',
};

const STEPS: Record<string, string> = { extract: 'judgement', judge: 'judgement', clean: 'rule', dedup: 'duplicate' };
const NAMES: Record<string, string> = {
  'extract.strangers': 'prefilter: nothing shared',
  'extract.structure-disagrees': 'pages: structure disagrees',
};

export function meaningOf(reason: string): string | undefined {
  const [, differing] = /^extract\.other-(.+)/.exec(reason) ?? [];
  if (differing) return `The two sides disagree: ${differing}.`;
  return [reason, reason.replace(/^[^.]*\./, '')]
    .filter((key) => Object.hasOwn(MEANINGS, key))
    .map((key) => MEANINGS[key])[0];
}

export function unitOf(reason: string): Unit {
  if (/^(read|prepare|pair)\./.test(reason)) return 'Documents';
  if (/^extract\.(untranslated|boilerplate)$/.test(reason)) return 'Blocks of web pages';
  const isWhole = /^(extract|dedup)\.(strangers|structure-disagrees|no-model|unreadable|failed|retention|expired)$/;
  return isWhole.test(reason) ? 'Document pairs' : 'Sentence and fragment pairs';
}

/** `clean.too-long` is `rule: too long`. */
export function nameOf(reason: string): string {
  const [step, ...rest] = reason.split('.');
  return NAMES[reason] ?? `${STEPS[step] ?? step}: ${rest.join(' ').replaceAll('-', ' ')}`;
}
