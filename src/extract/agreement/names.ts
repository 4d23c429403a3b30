import { type Both, both, otherSide, type Side, SIDES } from '../../model/model.js';
import { type LinkedRegion, type LinkedToken, tokensOf } from '../classifier/links.js';
import { holds, type SpanPair } from '../fragments/fragment.js';
import { CONTENT, STOP_WORD, SYMBOL, type Words } from '../fragments/words.js';
import { isLinked, linkedShare } from './leftovers.js';
import { joined, maySoundAlike, spellingAt } from './sounds.js';

/** Neighbouring tokens that name one thing. */
type Name = LinkedToken[];

/** A title or an institution is an ordinary word with a capital, and commoner than this. */
const NAME_FREQUENCY = 3e-4;
/** A lexicon that has seen this many words knows the ordinary ones, so one that it does not know would be copied. */
const LARGE_LEXICON = 5e4;
/** The lexicon finds such a word's translation wherever there is one. */
const RELIABLE = 0.75;
/** The share of a pair's other words that must be linked, where capitals show the names of both sides, and of one. */
const LEAST_LINKED = { both: 0.6, one: 0.75 };
/** How far from a name the word that shows its role may stand. */
const REACH = 3;
/** The lexicon's translations of a word that it has seen less often are guesses. */
const BARELY_SEEN = 3;
/** A longer run of capitals is a heading or a menu. */
const LONGEST_NAME = 4;
/** The probability of a word's likeliest translation, if it has no other. */
const ONE_TRANSLATION = 0.6;
/** A script without spaces may cut a name into this many words. */
const PIECES = 4;

/** The runs of content words that have no link and are not in lower case. */
function looseRuns(words: Words, tokens: LinkedToken[]): Name[] {
  const runs: Name[] = [];
  for (const token of tokens) {
    if (token.kind !== CONTENT || isLinked(token) || words.isLowerCase(token.at)) continue;
    if (runs.at(-1)?.at(-1)!.at === token.at - 1) runs.at(-1)!.push(token);
    else runs.push([token]);
  }
  return runs;
}

/** About how many words of parallel text the lexicon has seen, going by the commonest word at hand. */
function lexiconSize(words: Words, tokens: LinkedToken[]): number {
  const commonest = tokens.map(({ at }) => words.term(at)).reduce((a, b) => (b.familiarity > a.familiarity ? b : a));
  return commonest.familiarity / commonest.frequency;
}

/** The runs that hold a proper name: a rare word, of which the lexicon can tell what a translation would make. */
function properAmong(linked: LinkedRegion, side: Side, tokens: LinkedToken[], runs: Name[]): Name[] {
  const words = linked.words[side];
  const size = lexiconSize(words, tokens);
  const isProper = ({ at, reliability }: LinkedToken): boolean => {
    const written = words.text.text.slice(words.text.starts[at] + 1, words.text.ends[at]);
    // An acronym is translated, or stands for a name that the other side spells out.
    const isAcronym = written !== written.toLowerCase() || (written === '' && words.isCapitalised(at));
    return (
      Math.min(words.term(at).frequency, words.term(at).familiarity / size) < NAME_FREQUENCY &&
      (size >= LARGE_LEXICON || reliability >= RELIABLE) &&
      !isAcronym &&
      !words.isEverLowerCase(at) &&
      !linked.mentions[side].some((mention) => mention.kind !== 'country' && holds(mention, at))
    );
  };
  // What stands before a name that both sides have is its title: "Bishop Mora", "Homeland Security".
  const leadsName = (run: Name): boolean => {
    const next = tokens[tokens.indexOf(run.at(-1)!) + 1];
    return next?.at === run.at(-1)!.at + 1 && next.isName;
  };
  return runs.filter((run) => run.length <= LONGEST_NAME && run.some(isProper) && !leadsName(run));
}

/** Whether the lexicon would copy or respell a word of the name, as it does a person's. */
const isCopied = (words: Words, name: Name): boolean =>
  name.some(({ at }) => words.term(at).standsForItself || words.term(at).familiarity < BARELY_SEEN);

/** Whether a word of it has one translation, as a city has and an ordinary word has not. */
const hasOneTranslation = (words: Words, name: Name): boolean =>
  name.some(({ at }) => words.term(at).probabilities[0] >= ONE_TRANSLATION);

/** "The Pope" may stand for a name. It is translated, and has an article that the name lacks. */
function oneMayBeTitle(words: Both<Words>, tokens: Both<LinkedToken[]>, names: Both<Name>): boolean {
  const hasArticle = both((side) => {
    const before = tokens[side][tokens[side].indexOf(names[side][0]) - 1];
    return before?.kind === STOP_WORD && !before.partner;
  });
  return SIDES.some((side) => hasArticle[side] && !hasArticle[otherSide(side)] && !isCopied(words[side], names[side]));
}

/** Whether a word of the other side that nothing else explains could be the name in another spelling. */
function mayBeRespelt(linked: LinkedRegion, side: Side, name: Name, others: LinkedToken[]): boolean {
  const [here, there] = [linked.words[side], linked.words[otherSide(side)]];
  const parts = name.map(({ at }) => spellingAt(here, at));
  const spellings = [...parts, joined(parts)];
  return others.some((other, n) => {
    if (name.some(({ at }) => here.form(at) === there.form(other.at))) return true;
    if (other.kind !== CONTENT || isLinked(other)) return false;
    const pieces = [spellingAt(there, other.at)];
    for (let k = n + 1; k < n + PIECES && others[k]?.at === other.at + k - n && there.isAttached(others[k].at); k++)
      pieces.push(spellingAt(there, others[k].at));
    return spellings.some((spelling) => maySoundAlike(spelling, joined(pieces)));
  });
}

/** Whether a word near one name translates a word near the other. */
function haveOneRole(tokens: Both<LinkedToken[]>, names: Both<Name>): boolean {
  const [ours, theirs] = both((side) => {
    const [first, last] = [names[side][0].at, names[side].at(-1)!.at];
    return tokens[side].filter((token) => token.at >= first - REACH && token.at <= last + REACH && isLinked(token));
  });
  return ours.some(({ partner }) => theirs.includes(partner!));
}

/**
 * Whether each side has a name that the other lacks, in the same role. Where capitals do not show a side's names, as in
 * Tamil or German, any rare word counts as one, and more of the rest must be linked.
 */
export function namesDiffer(linked: LinkedRegion, spans: SpanPair): boolean {
  const { words } = linked;
  const tokens = both((side) => tokensOf(linked, side, spans[side]).filter(({ kind }) => kind !== SYMBOL));
  const runs = both((side) => looseRuns(words[side], tokens[side]));
  if (runs.some((loose) => loose.length === 0)) return false;
  const proper = both((side) =>
    properAmong(linked, side, tokens[side], runs[side]).filter(
      (name) =>
        !words[side].isCapitalised(name[0].at) || isCopied(words[side], name) || hasOneTranslation(words[side], name),
    ),
  );
  const isRespelt = (side: Side, name: Name): boolean =>
    words[side].isCapitalised(name[0].at) && mayBeRespelt(linked, side, name, tokens[otherSide(side)]);
  const differ = (names: Both<Name>): boolean => {
    const shown = SIDES.filter((side) => names[side].some(({ isName }) => isName));
    // A capital that opens a sentence shows nothing, unless both sides open with a word that would be copied.
    const opens = (side: Side): boolean =>
      names[side][0] === tokens[side][0] &&
      words[side].isCapitalised(names[side][0].at) &&
      isCopied(words[side], names[side]);
    if (shown.length === 0 && !SIDES.every(opens)) return false;
    const isCased = SIDES.every((side) => words[side].isCapitalised(names[side][0].at));
    if (isCased && oneMayBeTitle(words, tokens, names)) return false;
    // Only a lexicon that links the rest of the pair would have linked a translated name.
    const isRestLinked = (side: Side): boolean => {
      const named = [...names[side], ...proper[side].flat().filter(({ isName }) => isName)];
      const rest = tokens[side].filter((token) => !token.isCopy && !named.includes(token));
      return linkedShare(rest) >= (shown.length === 2 ? LEAST_LINKED.both : LEAST_LINKED.one);
    };
    return (
      SIDES.every(isRestLinked) && haveOneRole(tokens, names) && !SIDES.some((side) => isRespelt(side, names[side]))
    );
  };
  return proper[0].some((a) => proper[1].some((b) => differ([a, b])));
}
