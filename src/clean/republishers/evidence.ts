import type { SuspectedSite } from '../../records/suspected-site.js';
import type { Extent } from './extent.js';
import { areRelated, unrelatedAmong } from './owners.js';

/** What is remembered of an article, and of the partner that shares most text with it. Never changed once journalled. */
export interface Article {
  id: number;
  extent: Extent;
  characters: number;
  partner: { host: string; id: number };
  /** Negative if the article came before its partner. */
  delayMinutes: number;
  /** Its own outlet has the other language's version, or several outlets carry the story, as they do an agency's. */
  isExplained: boolean;
  /** Kept only for a whole translation. */
  example?: SuspectedSite['example'];
}

/** A machine needs minutes, and a feed may be hours behind it. */
const MOST_DELAY_MINUTES = 24 * 60;
/**
 * Ordinary outlets come first about as often as they follow, so the last two cancel. Two outlets translated whole are
 * enough, or one and a habit of following others.
 */
const POINTS = { translation: 1, translatedOutlet: 2, followed: 1, first: -1 };
/** The gap keeps a site from going on and off the list with each article. */
const LEAST_POINTS = { toSuspect: 6, toKeepSuspecting: 4 };
/** Any large outlet has the odd translation. So they must be this share of its articles, or it must hardly ever come first. */
const LEAST_TRANSLATED_SHARE = 1 / 10;
const MOST_FIRST_SHARE = 1 / 8;
/** From this many translations on, they must not nearly all be of one outlet: that is a partner or a sister site. */
const TRANSLATIONS_TO_COMPARE = 3;
const MOST_FROM_ONE_OUTLET = 3 / 4;

const hostsOf = (articles: readonly Article[]): string[] => articles.map(({ partner }) => partner.host);

function isTranslation({ extent, delayMinutes, isExplained }: Article): boolean {
  return extent === 'whole' && !isExplained && delayMinutes > 0 && delayMinutes <= MOST_DELAY_MINUTES;
}

function haveOneSource(translations: readonly Article[]): boolean {
  const hosts = hostsOf(translations);
  const most = Math.max(...hosts.map((host) => hosts.filter((other) => areRelated(host, other)).length));
  return hosts.length >= TRANSLATIONS_TO_COMPARE && most > MOST_FROM_ONE_OUTLET * hosts.length;
}

/** The case against a site, if its articles make one. They come oldest first. */
export function suspicionOf(
  host: string,
  articles: readonly Article[],
  wasSuspected: boolean,
): SuspectedSite | undefined {
  const translations = articles.filter(isTranslation);
  if (translations.length === 0) return undefined;
  // Originals, a subscriber's agency copy and an outlet's own editions are parallel at length too.
  const innocent = articles.filter(
    ({ extent, isExplained, delayMinutes }) => extent !== 'stray' && (isExplained || delayMinutes <= 0),
  );
  if (innocent.length > translations.length || haveOneSource(translations)) return undefined;

  const outside = articles.filter(({ partner }) => !areRelated(host, partner.host));
  const translatedOutlets = unrelatedAmong(hostsOf(translations));
  const followed = hostsOf(outside.filter(({ delayMinutes }) => delayMinutes > 0));
  const followedOutlets = unrelatedAmong([...translatedOutlets, ...followed]).slice(translatedOutlets.length);
  const firsts = outside.filter(({ delayMinutes }) => delayMinutes < 0).length;
  const isHabit =
    translations.length >= LEAST_TRANSLATED_SHARE * articles.length || firsts <= MOST_FIRST_SHARE * outside.length;
  const points =
    POINTS.translation * translations.length +
    POINTS.translatedOutlet * translatedOutlets.length +
    POINTS.followed * (followed.length - translations.length) +
    POINTS.first * firsts;
  if (!isHabit || points < (wasSuspected ? LEAST_POINTS.toKeepSuspecting : LEAST_POINTS.toSuspect)) return undefined;

  const delays = translations.map(({ delayMinutes }) => delayMinutes).sort((a, b) => a - b);
  return {
    host,
    articles: articles.length,
    translations: translations.length,
    delayMinutes: delays[(delays.length - 1) >> 1],
    translatedOutlets,
    followedOutlets,
    firsts,
    example: translations.at(-1)!.example!,
  };
}
