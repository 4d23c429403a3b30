import { languageDetector } from '../../text/language.js';
import { baseLanguage } from '../../text/language-tag.js';
import { anyMarkerWord, markerWords } from '../../text/language/marker-words.js';
import { scriptShares, scriptsOfLanguage } from '../../text/scripts.js';
import type { Side } from '../side.js';

/** Scripts in which many languages are written; any other script names its language well enough. */
const SHARED_SCRIPTS = ['Latn', 'Cyrl', 'Arab', 'Deva'];
/** Below this, a side in the wrong script is as likely a name or a brand left as it is. */
const MIN_WORDS = 3;
/** A sentence this long nearly always holds a marker word of its language. */
const LONG_WORDS = 16;

function isInDoubt(side: Side): boolean {
  if (side.wordCount < MIN_WORDS) return false;
  const scripts = scriptsOfLanguage(side.lang);
  const shares = scriptShares(side.prose);
  if (scripts.every((script) => (shares.get(script) ?? 0) < 0.5)) return true;
  if (!scripts.some((script) => SHARED_SCRIPTS.includes(script))) return false;

  const markers = markerWords.get(baseLanguage(side.lang));
  if (!markers) return true;
  const found = side.units.filter((unit) => anyMarkerWord.has(unit));
  const own = side.folded.filter((word) => markers.has(word)).length;
  const foreign = found.filter((word) => !markers.has(word)).length;
  return own === 0 ? foreign > 0 || side.units.length >= LONG_WORDS : foreign > own;
}

/** The detector is slow to load and to run, so it is asked only when script and marker words leave doubt. */
export function isInWrongLanguage(side: Side, other: Side): boolean {
  return isInDoubt(side) && languageDetector.contradicts(side.prose, side.lang, other.lang);
}
