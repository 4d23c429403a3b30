import type { LanguagePair, MinedPair } from '../records/pairs.js';
import type { Count } from '../records/tally.js';
import { GAP, isBlank } from '../text/passage.js';
import { areIdentical, isCopiedInto } from './rules/copied.js';
import { isGarbled } from './rules/garbled.js';
import { isInWrongLanguage } from './rules/language.js';
import { isLooping } from './rules/looping.js';
import { isBareMenu, isSeparatedMenu } from './rules/menu.js';
import { numbersDisagree } from './rules/numbers.js';
import { isMostlySymbols } from './rules/symbols.js';
import { isTooLong } from './rules/too-long.js';
import { selector } from './selection.js';
import { type CleanSettings, type RuleName, ruleNames } from './settings.js';
import { Side } from './side.js';

/** Stateless, so it runs wherever pairs are extracted. */
export interface Cleaner {
  /** The first rule that two texts break, if any. */
  verdict(source: string, target: string, languages: LanguagePair): RuleName | undefined;
  /** The pair, masked; or nothing, with the reason counted. */
  clean(pair: MinedPair, count: Count): MinedPair | undefined;
}

/** True if the pair is to be dropped. */
type Rule = (source: Side, target: Side) => boolean;

function eitherSide(test: (side: Side, other: Side) => boolean): Rule {
  return (source, target) => test(source, target) || test(target, source);
}

export async function createCleaner(settings: CleanSettings): Promise<Cleaner> {
  const rules: Record<RuleName, Rule> = {
    'too-long': eitherSide((side) => isTooLong(side, settings.maxWords)),
    garbled: eitherSide(isGarbled),
    symbols: eitherSide(isMostlySymbols),
    identical: areIdentical,
    untranslated: eitherSide(isCopiedInto),
    looping: eitherSide(isLooping),
    menu: eitherSide((side, other) => isSeparatedMenu(side) || (isBareMenu(side) && isBareMenu(other))),
    numbers: numbersDisagree,
    language: eitherSide(isInWrongLanguage),
  };
  // Machine translation is left out later, by `spot`, which needs its pairs as evidence.
  const select = selector({ ...settings, excludeMachineTranslated: false });
  const active = ruleNames.filter((name) => !settings.skipRules.includes(name));
  // A name or a number on a line of its own is no sentence pair, but it belongs in its passage.
  const insidePassage = active.filter((name) => !['symbols', 'identical', 'menu'].includes(name));

  const firstBroken = (
    names: RuleName[],
    source: string,
    target: string,
    languages: LanguagePair,
  ): RuleName | undefined => {
    const sides = [new Side(source, languages.source), new Side(target, languages.target)] as const;
    return names.find((name) => rules[name](...sides));
  };
  return {
    verdict: (...pair) => firstBroken(active, ...pair),
    clean(pair, count) {
      const { source, target } = pair;
      const isGap = pair.method === GAP;
      if (isGap && isBlank(pair)) return pair;
      const languages = { source: source.lang, target: target.lang };
      const kept = firstBroken(isGap ? insidePassage : active, source.text, target.text, languages) ?? select(pair);
      if (typeof kept !== 'string') return kept;
      if (isGap) return undefined;
      count(`dropped.clean.${kept}`, 1, () => pair);
      return undefined;
    },
  };
}
