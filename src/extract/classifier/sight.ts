import { SIDES } from '../../model/model.js';
import type { Unmined } from '../fragments/fragment.js';
import { CONTENT } from '../fragments/words.js';
import type { LinkedRegion } from './links.js';

/** From this share of words that are known or linked on, the judgement stands on its own. */
const FULL_SIGHT = 0.35;

/** The share of two documents' content words whose partners the lexicon would find. */
export function knownShareOf({ bitext, words }: Unmined): number {
  let [known, all] = [0, 1];
  for (const side of SIDES) {
    const { classes } = words[side];
    const { reliabilities } = bitext.facts[side];
    for (let at = 0; at < classes.length; at++) {
      if (classes[at] !== CONTENT) continue;
      known += reliabilities[at];
      all++;
    }
  }
  return known / all;
}

/**
 * From 0 to 1. With no lexicon and no shared script there are no links to judge by, and the proposal's score stands.
 * Where the lexicon knows the text around a pair, its having no links is itself a sign.
 */
export function sightOf({ tokens }: LinkedRegion, knownAround = 0): number {
  let seen = 0;
  let words = 0;
  for (const side of tokens) {
    for (const { kind, reliability, strength } of side) {
      if (kind !== CONTENT) continue;
      seen += Math.max(reliability, strength);
      words++;
    }
  }
  return words === 0 ? 1 : Math.min(1, Math.max(seen / words, knownAround) / FULL_SIGHT) ** 2;
}
