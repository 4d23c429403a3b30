import { likeness } from '../text/spelling.js';
import { IntMap } from './int-map.js';
import type { Term } from './terms.js';

/** The pairs of two texts' terms that may translate each other; source term `i` has those from `starts[i]` on. */
export interface TermMatches {
  starts: number[];
  targets: number[];
  /** P(target | source) and P(source | target). */
  forward: number[];
  backward: number[];
  /** What spelling alone says, from 0 to 1. */
  alike: number[];
}

/** A pair this likely needs no help from spelling. */
const SETTLED = 0.25;
const COMMON = 2e-3;

/** Terms chained by a key: `next[i]` is the one before `i` with the same key. */
function chain(heads: IntMap, terms: readonly Term[]): number[] {
  heads.clear();
  return terms.map(({ stem }, index) => {
    const before = heads.get(stem);
    heads.set(stem, index);
    return before;
  });
}

/** Words that the lexicon knows well and does not link are false friends: German "die", English "die". */
function trustInSpelling(a: Term, b: Term): number {
  return Math.max(a.form.length > 4 ? 0.5 : 0.05, 6 / (6 + Math.min(a.familiarity, b.familiarity)));
}

function sameStemLikeness(a: Term, b: Term): number {
  if (a.kind !== 'word') return 1;
  return trustInSpelling(a, b) * (a.form === b.form ? 1 : Math.max(0.3, likeness(a.spelling, b.spelling)));
}

function isWorthSpelling(term: Term): boolean {
  return term.spelling.sounds.length >= 2 && term.frequency < COMMON;
}

const [sourceHeads, targetHeads] = [new IntMap(512), new IntMap(512)];

export function matchTerms(sources: readonly Term[], targets: readonly Term[]): TermMatches {
  const [sourceNext, targetNext] = [chain(sourceHeads, sources), chain(targetHeads, targets)];
  // Backward entries come target by target, and are chained to their source to be read source by source.
  const lastBackward = new Int32Array(sources.length).fill(-1);
  const entries: number[] = [];
  const entryProbabilities: number[] = [];
  const byFirstSound: number[][] = [];
  targets.forEach((term, j) => {
    let best = 0;
    for (let k = 0; k < term.translations.length; k++) {
      for (let i = sourceHeads.get(term.translations[k]); i >= 0; i = sourceNext[i]) {
        entries.push(j, lastBackward[i]);
        lastBackward[i] = entryProbabilities.push(term.probabilities[k]) - 1;
        best = Math.max(best, term.probabilities[k]);
      }
    }
    if (best < 2 * SETTLED && isWorthSpelling(term))
      (byFirstSound[term.spelling.sounds.charCodeAt(0) - 97] ??= []).push(j);
  });

  const matches: TermMatches = { starts: [0], targets: [], forward: [], backward: [], alike: [] };
  const { forward, backward, alike } = matches;
  const placeOf = new Int32Array(targets.length).fill(-1);
  let rowStart = 0;
  const place = (j: number): number => {
    if (placeOf[j] >= rowStart) return placeOf[j];
    forward.push(0);
    backward.push(0);
    alike.push(0);
    return (placeOf[j] = matches.targets.push(j) - 1);
  };
  sources.forEach((term, i) => {
    let best = 0;
    for (let k = 0; k < term.translations.length; k++) {
      for (let j = targetHeads.get(term.translations[k]); j >= 0; j = targetNext[j]) {
        const at = place(j);
        best = Math.max(best, (forward[at] = term.probabilities[k]));
      }
    }
    for (let entry = lastBackward[i]; entry >= 0; entry = entries[2 * entry + 1]) {
      const at = place(entries[2 * entry]);
      backward[at] = entryProbabilities[entry];
    }
    const candidates =
      best < 2 * SETTLED && isWorthSpelling(term) ? byFirstSound[term.spelling.sounds.charCodeAt(0) - 97] : undefined;
    for (let k = 0; candidates !== undefined && k < candidates.length; k++) {
      const other = targets[candidates[k]];
      const score = likeness(term.spelling, other.spelling);
      if (score === 0) continue;
      const at = place(candidates[k]);
      alike[at] = score * trustInSpelling(term, other);
    }
    for (let j = targetHeads.get(term.stem); j >= 0; j = targetNext[j]) {
      const at = place(j);
      alike[at] = sameStemLikeness(term, targets[j]);
    }
    matches.starts.push((rowStart = matches.targets.length));
  });
  return matches;
}
