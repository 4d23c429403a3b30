import { likeness, shareEnoughLetters } from '../text/spelling.js';
import { IntMap } from './int-map.js';
import { withRoom } from './numeric.js';
import type { Term } from './terms.js';

/** The pairs of two texts' terms that may translate each other; source term `i` has those from `starts[i]` on. */
export interface TermMatches {
  starts: Int32Array;
  targets: Int32Array;
  /** P(target | source) and P(source | target). */
  forward: Float64Array;
  backward: Float64Array;
  /** What spelling alone says, from 0 to 1. */
  alike: Float64Array;
}

/** A word with a partner this likely needs no help from spelling. */
const SETTLED = 0.5;
const COMMON = 2e-3;
/** Each word's spelling is compared with at most this many, so that a huge vocabulary costs linear time. */
const MOST_SPELLED = 2000;

/** The target terms that spelling may yet match, by their first sound: index, then letter bits, for each. */
type Unsettled = (number[] | undefined)[];

/** What the target terms say of the source terms, chained by source term so as to be read in its order. */
interface Backward {
  last: Int32Array;
  /** For each entry, its target term and the entry before it. */
  entries: number[];
  probabilities: number[];
  unsettled: Unsettled;
}

const sourceHeads = new IntMap(512);
const targetHeads = new IntMap(512);
const found = {
  targets: new Int32Array(0),
  forward: new Float64Array(0),
  backward: new Float64Array(0),
  alike: new Float64Array(0),
};

/** Terms chained by stem: `heads` gives the last with a stem, and the result the one before each. */
function chainByStem(heads: IntMap, terms: readonly Term[]): Int32Array {
  const before = new Int32Array(terms.length);
  heads.clear();
  for (let at = 0; at < terms.length; at++) {
    before[at] = heads.get(terms[at].stem);
    heads.set(terms[at].stem, at);
  }
  return before;
}

/** Words that the lexicon knows well and does not link are false friends: German "die", English "die". */
function trustInSpelling(a: Term, b: Term): number {
  return Math.max(a.form.length > 4 ? 0.5 : 0.05, 6 / (6 + Math.min(a.familiarity, b.familiarity)));
}

function sameStemLikeness(a: Term, b: Term): number {
  if (a.kind !== 'word') return 1;
  return trustInSpelling(a, b) * (a.form === b.form ? 1 : Math.max(0.3, likeness(a.spelling, b.spelling)));
}

/** The number of the word's first sound, or -1 if its spelling proves nothing. */
function firstSoundOf({ spelling, frequency }: Term): number {
  return frequency < COMMON && spelling.sounds.length >= 2 ? spelling.sounds.charCodeAt(0) - 97 : -1;
}

function gatherBackward(sources: readonly Term[], targets: readonly Term[]): Backward {
  const before = chainByStem(sourceHeads, sources);
  const result: Backward = {
    last: new Int32Array(sources.length).fill(-1),
    entries: [],
    probabilities: [],
    unsettled: new Array(26),
  };
  for (let j = 0; j < targets.length; j++) {
    const { translations, probabilities } = targets[j];
    let best = 0;
    for (let k = 0; k < translations.length; k++) {
      for (let i = sourceHeads.get(translations[k]); i >= 0; i = before[i]) {
        result.entries.push(j, result.last[i]);
        result.last[i] = result.probabilities.push(probabilities[k]) - 1;
        best = Math.max(best, probabilities[k]);
      }
    }
    const sound = best < SETTLED ? firstSoundOf(targets[j]) : -1;
    if (sound >= 0 && (result.unsettled[sound]?.length ?? 0) < 2 * MOST_SPELLED)
      (result.unsettled[sound] ??= []).push(j, targets[j].spelling.letterBits);
  }
  return result;
}

/** `sameScript` says that the two languages share one, so that a quick test on letters can come first. */
export function matchTerms(sources: readonly Term[], targets: readonly Term[], sameScript: boolean): TermMatches {
  const { last, entries, probabilities: backward, unsettled } = gatherBackward(sources, targets);
  const before = chainByStem(targetHeads, targets);
  const starts = new Int32Array(sources.length + 1);
  const placeOf = new Int32Array(targets.length).fill(-1);
  let size = 0;
  const place = (i: number, j: number): number => {
    if (placeOf[j] >= starts[i]) return placeOf[j];
    found.targets[size] = j;
    found.forward[size] = found.backward[size] = found.alike[size] = 0;
    return (placeOf[j] = size++);
  };
  for (let i = 0; i < sources.length; starts[++i] = size) {
    if (found.targets.length < size + targets.length) {
      found.targets = withRoom(found.targets, size + targets.length);
      for (const name of ['forward', 'backward', 'alike'] as const)
        found[name] = withRoom(found[name], found.targets.length);
    }
    const term = sources[i];
    const { translations, probabilities, spelling } = term;
    let best = 0;
    for (let k = 0; k < translations.length; k++) {
      for (let j = targetHeads.get(translations[k]); j >= 0; j = before[j])
        best = Math.max(best, (found.forward[place(i, j)] = probabilities[k]));
    }
    for (let entry = last[i]; entry >= 0; entry = entries[2 * entry + 1])
      found.backward[place(i, entries[2 * entry])] = backward[entry];
    const sound = best < SETTLED ? firstSoundOf(term) : -1;
    const others = sound < 0 ? undefined : unsettled[sound];
    for (let k = 0; others !== undefined && k < others.length; k += 2) {
      if (sameScript && !shareEnoughLetters(spelling.letterBits, others[k + 1])) continue;
      const score = likeness(spelling, targets[others[k]].spelling);
      if (score > 0) found.alike[place(i, others[k])] = score * trustInSpelling(term, targets[others[k]]);
    }
    for (let j = targetHeads.get(term.stem); j >= 0; j = before[j])
      found.alike[place(i, j)] = sameStemLikeness(term, targets[j]);
  }
  const kept = (values: Float64Array): Float64Array => values.slice(0, size);
  return {
    starts,
    targets: found.targets.slice(0, size),
    forward: kept(found.forward),
    backward: kept(found.backward),
    alike: kept(found.alike),
  };
}
