import { createCleaner } from '../../clean/cleaner.js';
import { maskPair } from '../../clean/mask.js';
import { type PairPrint, printOf } from '../../clean/seen-pairs.js';
import { selector } from '../../clean/selection.js';
import { Verdicts } from '../../clean/verdicts.js';
import { areSwapped, classifyTexts } from '../../extract/classify-texts.js';
import { linksBetween } from '../../model/align/links-between.js';
import type { Model } from '../../model/model.js';
import { type MinedPair, type PairSide, roundedScore, type TextPair } from '../../records/pairs.js';
import { plainLine } from '../../sources/markup/in-text.js';
import { hasHtml } from '../../sources/markup/signs.js';
import { detailed, type PairDetails, type SeedPair, swapped } from '../../sources/seeds/details.js';
import { languageTag } from '../../text/language-tag.js';
import { sideOfTag } from '../../text/language/match.js';
import { pairId } from '../../text/pair-id.js';
import type { FilterSettings } from './settings.js';

/** A pair of a corpus. It is a record, since a tuple would lose its `details` on the way to a thread. */
export interface CorpusRow {
  texts: TextPair;
  details: PairDetails;
  /** Set if its line could not be read as a pair; the first text is then the line. */
  isUnreadable?: boolean;
}

/** Either `reason` or `print` is set. */
export interface Sifted {
  pair: MinedPair;
  reason?: string;
  print?: PairPrint;
  /** It is kept on the strength of its score, rather than of a label or of the rules alone. */
  isJudged?: boolean;
}

export type Sieve = (row: CorpusRow) => Sifted;

function recordOf(model: Model, row: SeedPair): MinedPair {
  const {
    place,
    sides,
    kind = 'sentence',
    method = 'filter',
    origin = 'article',
    alignment = '',
    flags,
    original,
  } = row.details!;
  const [source, target] = [model.languages.source, model.languages.target].map((lang, side): PairSide => {
    const { doc = place, start = 0, end = start + row[side].length, field, url, publishedAt, license } = sides[side];
    return { doc, lang, text: row[side], start, end, field, url, publishedAt, license };
  });
  const id = pairId(source.text, target.text);
  return { id, kind, method, score: 0, model: model.id, alignment, origin, flags, source, target, original };
}

/** Entities such as Moses's `&apos;` become their characters, and soft hyphens go. Text with tags stays as it is, to be dropped for them. */
function withoutEntities(pair: MinedPair): MinedPair {
  const [source, target] = [pair.source, pair.target].map((side) =>
    hasHtml(side.text) ? side : { ...side, text: plainLine(side.text) },
  );
  if (source.text === pair.source.text && target.text === pair.target.text) return pair;
  return { ...pair, id: pairId(source.text, target.text), alignment: '', source, target };
}

/** All that `filter` does to a pair but compare it with the others, so it is the same on every thread. */
export async function createSieve(model: Model, settings: FilterSettings): Promise<Sieve> {
  const { languages } = model;
  const cleaner = await createCleaner({ dedupHoldPairs: 0, ...settings });
  const verdicts = new Verdicts(settings.labels);
  const select = selector({ ...settings, mask: [] }, { verdicts });
  const { mask, threshold } = settings;

  /** The languages that a row names decide which text is the source; failing those, its words do. */
  const oriented = ({ texts, details }: CorpusRow): SeedPair | undefined => {
    const row = detailed(texts, details);
    const tags = details.sides.map(({ lang }) => lang && languageTag(lang));
    if (!tags[0] || !tags[1]) return !details.isOrdered && areSwapped(model, texts) ? swapped(row) : row;
    const order = tags.map((tag) => sideOfTag(tag, [languages.source, languages.target])).join();
    return order === '0,1' ? row : order === '1,0' ? swapped(row) : undefined;
  };

  /** Fills in the score and the word links, and gives the reason to drop the pair, if there is one. */
  const faultOf = (pair: MinedPair, isVouched: boolean): string | undefined => {
    const texts: TextPair = [pair.source.text, pair.target.text];
    if (texts.includes('')) return 'read.empty';
    const rule = isVouched ? undefined : cleaner.verdict(...texts, languages);
    if (rule) return `clean.${rule}`;
    const judged = settings.judge && !isVouched ? classifyTexts(model, texts) : undefined;
    pair.score = judged ? roundedScore(judged.score) : 1;
    const fault = judged && (texts.some(hasHtml) ? 'markup' : (judged.fault ?? (pair.score < threshold && 'unlikely')));
    if (fault) return `judge.${fault}`;
    if (settings.wordLinks && pair.alignment === '') pair.alignment = judged?.wordLinks() ?? linksBetween(model, texts);
    return undefined;
  };

  return (given) => {
    const row = given.isUnreadable ? undefined : oriented(given);
    const read = recordOf(model, row ?? detailed(given.texts, given.details));
    if (!row) return { pair: read, reason: given.isUnreadable ? 'read.unreadable' : 'read.other-language' };
    // A verdict may be on the text as it is written, or as an earlier call gave it.
    const ruled = verdicts.apply(read).verdict ? read : withoutEntities(read);
    const selected = select(ruled);
    if (typeof selected === 'string') return { pair: read, reason: `clean.${selected}` };
    const { verdict, isCorrected } = verdicts.apply(ruled);
    const isVouched = isCorrected || verdict === 'parallel';
    const decoded = ruled === read ? withoutEntities(selected) : selected;
    const reason = faultOf(decoded, isVouched);
    // Only now, since the classifier must see the numbers.
    const pair = maskPair(decoded, mask);
    if (reason) return { pair, reason };
    return { pair, print: printOf(pair.source.text, pair.target.text), isJudged: settings.judge && !isVouched };
  };
}
