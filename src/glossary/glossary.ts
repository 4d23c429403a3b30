import { fingerprint, skeleton } from '../clean/fingerprint.js';
import type { Model } from '../model/model.js';
import type { Span } from '../records/document.js';
import type { MinedPair } from '../records/pairs.js';
import { sentencesIn } from '../text/passage.js';
import { stemKey } from '../text/stem.js';
import { Phrases } from './phrases.js';

export interface GlossaryEntry {
  source: { lang: string; text: string };
  target: { lang: string; text: string };
  /** The pairs in which the two translate each other. */
  count: number;
  /** When the first of those was complete: the later of its documents' dates. `null` if none is dated. */
  firstSeen: string | null;
  /** A short one of those pairs. */
  example: Record<'source' | 'target', { text: string; doc?: string; url?: string }>;
}

export interface GlossaryOptions {
  /** Leaves out the terms that these models can already translate word for word. */
  models?: readonly Model[];
  /** Keeps the terms first seen from this date on, or within so many milliseconds of the newest pair. */
  since?: Date | number;
  minCount?: number;
}

type Pairs = AsyncIterable<MinedPair> | Iterable<MinedPair>;

const SIDES = ['source', 'target'] as const;
export const DEFAULT_MIN_COUNT = 2;
/** Beyond this many, the rarest are forgotten. */
const MOST_CANDIDATES = 1_000_000;
const LONGEST_SENTENCE = 2000;
/** A translation may reach this many words beyond those that are linked to the term. */
const REACH = 2;
/** Where links leave a word out, it takes this many pairs to show that the word belongs. */
const LEAST_LOOSE = 6;
/** Dice's coefficient: of the pairs that have either phrase, about how many have both. */
const LEAST_DICE = 0.5;
/** Taken off the count, so that a rare term must agree more closely. */
const DISCOUNT = 1.2;
/** Dunning's G², which is 10.8 at one chance in a thousand. */
const LEAST_SURPRISE = 10.8;
/** A phrase that stands inside a longer term this often is only a piece of it. */
const INSIDE = 0.7;
/** A function word is short, and stands in this share of the pairs. It takes this many to tell. */
const STOP = { share: 0.02, letters: 4, pairs: 100 };
const KNOWN_PROBABILITY = 0.02;
/** It takes this many pairs to tell a term from words that met by chance. */
const LEAST_TERM_COUNT = 3;
/** A phrase's neighbours are counted in its first pairs. It leans on a word that stands beside it in this share of them. */
const LEANING = { pairs: 20, share: 0.75, apart: 0.3 };

/** The pairs in which word links allow two phrases to be a pair, and those of them in which they link every word. */
interface Support {
  allowed: number;
  linked: number;
}

interface Candidate extends Support {
  keys: [source: string, target: string];
  count: number;
  spellings: Map<string, number>;
  /** For each side, as many of its different surroundings as it takes to show that it is a term. */
  contexts: Set<string>[];
  /** For each side, how often each word stood beside it. */
  neighbours: Map<string, number>[];
  /** The pairs that write it as a name, less those that do not. */
  capitals: number;
  firstMs: number;
  example?: MinedPair;
}

const bump = <K>(counts: Map<K, number>, key: K): unknown => counts.set(key, (counts.get(key) ?? 0) + 1);
const lengthOf = ({ source, target }: MinedPair): number => source.text.length + target.text.length;

/** A date that is yet to come is a mistake. */
function timeOf(pair: MinedPair): number {
  const times = SIDES.map((side) => Date.parse(pair[side].publishedAt ?? '')).filter(
    (ms) => ms <= Date.now() + 86_400_000,
  );
  return times.length > 0 ? Math.max(...times) : Infinity;
}

function surpriseOf(both: number, first: number, second: number, all: number): number {
  const term = (seen: number, row: number, column: number): number =>
    seen > 0 ? seen * Math.log((seen * all) / (row * column)) : 0;
  return (
    2 *
    (term(both, first, second) +
      term(first - both, first, all - second) +
      term(second - both, all - first, second) +
      term(all - first - second + both, all - first, all - second))
  );
}

function forgetRarest<V>(table: Map<string, V>, countOf: (value: V) => number): void {
  for (let least = 1; table.size > (least === 1 ? MOST_CANDIDATES : MOST_CANDIDATES / 2); least++)
    for (const [key, value] of table) if (countOf(value) <= least) table.delete(key);
}

/** The terms of one language pair. It is shown the same pairs three times: to count words, to propose, and to weigh. */
class Terms {
  newestMs = -Infinity;
  private size = 0;
  /** A log may have grown by the last reading. */
  private weighed = 0;
  private readonly wordCounts = SIDES.map(() => new Map<string, number>());
  private readonly openingCounts = SIDES.map(() => new Map<string, number>());
  private readonly phraseCounts = SIDES.map(() => new Map<string, number>());
  private readonly proposals = new Map<string, Support>();
  private bySource?: Map<string, Candidate[]>;

  constructor(private readonly minCount: number) {}

  countWords(pair: MinedPair, sides: Phrases[]): void {
    this.size++;
    if (timeOf(pair) < Infinity) this.newestMs = Math.max(this.newestMs, timeOf(pair));
    sides.forEach(({ words }, side) => {
      // A name can be as common as a function word, but is never in lower case.
      const isCapital = (at: number): boolean => /^\p{Lu}/u.test(sides[side].written({ start: at, end: at + 1 }));
      for (const form of new Set(words.flatMap(({ form }, at) => (isCapital(at) ? [] : form))))
        bump(this.wordCounts[side], form);
      if (words.length > 0 && isCapital(0)) bump(this.openingCounts[side], words[0].form);
      for (const counts of [this.wordCounts, this.openingCounts]) forgetRarest(counts[side], (count) => count);
    });
  }

  /** Phrase pairs that the word links allow (Och and Ney, 2004): no word of either is linked outside the other. */
  propose({ alignment }: MinedPair, [source, target]: Phrases[]): void {
    const links = Array.from(alignment.matchAll(/(\d+)-(\d+)/g), ([, i, j]) => [
      source.wordOf[+i],
      target.wordOf[+j],
    ]).filter(
      ([i, j]) =>
        source.words[i]?.isEdge &&
        target.words[j]?.isEdge &&
        !this.isStopWord(0, source.words[i].form) &&
        !this.isStopWord(1, target.words[j].form),
    );
    const holds = ({ start, end }: Span, word: number): boolean => start <= word && word < end;
    const targets = [...this.phrasesOf(1, target)];
    const isLinked = (side: number, { start, end }: Span): boolean =>
      [source, target][side].words
        .slice(start, end)
        .every(
          ({ form, isEdge }, at) =>
            !isEdge || this.isStopWord(side, form) || links.some((link) => link[side] === start + at),
        );
    const found = new Map<string, boolean>();
    for (const [key, span] of this.phrasesOf(0, source)) {
      const linked = links.flatMap(([i, j]) => (holds(span, i) ? j : []));
      const [first, last] = [Math.min(...linked), Math.max(...linked)];
      for (const [other, around] of linked.length > 0 ? targets : []) {
        const fits =
          around.start <= first && last < around.end && around.end - around.start <= last + 1 - first + REACH;
        if (fits && links.every(([i, j]) => !holds(around, j) || holds(span, i)))
          found.set(`${key}\t${other}`, isLinked(0, span) && isLinked(1, around));
      }
    }
    for (const [key, isWhole] of found) {
      const { allowed = 0, linked = 0 } = this.proposals.get(key) ?? {};
      this.proposals.set(key, { allowed: allowed + 1, linked: linked + Number(isWhole) });
    }
    forgetRarest(this.proposals, ({ allowed }) => allowed);
  }

  weigh(pair: MinedPair, sides: Phrases[]): void {
    this.weighed++;
    const bySource = (this.bySource ??= this.candidates());
    const [sources, targets] = sides.map((phrases, side) => new Map(this.phrasesOf(side, phrases)));
    [sources, targets].forEach((spans, side) => {
      for (const key of spans.keys()) if (this.phraseCounts[side].has(key)) bump(this.phraseCounts[side], key);
    });
    for (const [key, span] of sources) {
      for (const candidate of bySource.get(key) ?? []) {
        const other = targets.get(candidate.keys[1]);
        if (!other) continue;
        candidate.count++;
        [span, other].forEach((place, side) => {
          if (candidate.contexts[side].size < this.minCount) candidate.contexts[side].add(sides[side].around(place));
          if (candidate.count > LEANING.pairs) return;
          for (const word of sides[side].neighbours(place, (form) => this.isStopWord(side, form)))
            bump(candidate.neighbours[side], word);
        });
        bump(candidate.spellings, `${sides[0].written(span)}\t${sides[1].written(other)}`);
        const cases = [span, other].map((place, side) => sides[side].isCapitalised(place));
        candidate.capitals += cases.includes(false) ? -1 : Number(cases.includes(true));
        candidate.firstMs = Math.min(candidate.firstMs, timeOf(pair));
        if (!candidate.example || isBetterExample(pair, candidate.example)) candidate.example = pair;
      }
    }
  }

  /** Each phrase goes to its best partner alone (Melamed's competitive linking, 2000), and pieces of longer terms go. */
  chosen(): Candidate[] {
    const countsOf = ({ keys }: Candidate): number[] => keys.map((key, side) => this.phraseCounts[side].get(key)!);
    const diceOf = (one: Candidate): number => (2 * one.count - DISCOUNT) / (countsOf(one)[0] + countsOf(one)[1]);
    const likely = [...(this.bySource?.values() ?? [])].flat().filter((one) => {
      const [first, second] = countsOf(one);
      const isTelling = this.size < STOP.pairs || surpriseOf(one.count, first, second, this.weighed) >= LEAST_SURPRISE;
      const isVaried = one.count >= LEAST_LOOSE || one.contexts.every(({ size }) => size >= this.minCount);
      return (
        isVaried &&
        diceOf(one) >= Math.min(LEAST_DICE, 0.4 * this.minCount) &&
        2 * (one.allowed >= LEAST_LOOSE ? one.allowed : one.linked) >= one.count &&
        isTelling
      );
    });
    const merit = (one: Candidate): number => diceOf(one) + (0.1 * one.linked) / one.count;
    likely.sort((a, b) => merit(b) - merit(a) || b.keys.join().length - a.keys.join().length);
    const taken = SIDES.map(() => new Set<string>());
    const best = withoutHalves(likely).filter(({ keys }) => {
      const isFree = keys.every((key, side) => !taken[side].has(key));
      // A phrase whose best partner has a better one is the lesser half of something.
      keys.forEach((key, side) => taken[side].add(key));
      return isFree;
    });
    const inside = SIDES.map(() => new Map<string, number>());
    for (const { keys, count } of best)
      keys.forEach((key, side) => {
        for (const part of partsOf(key)) inside[side].set(part, Math.max(count, inside[side].get(part) ?? 0));
      });
    return best
      .filter(({ keys, count }) => keys.every((key, side) => (inside[side].get(key) ?? 0) < INSIDE * count))
      .filter((one) => !isCutShort(one));
  }

  private candidates(): Map<string, Candidate[]> {
    const bySource = new Map<string, Candidate[]>();
    for (const [key, { allowed, linked }] of this.proposals) {
      if (allowed < this.minCount || (linked < this.minCount && allowed < LEAST_LOOSE)) continue;
      const keys = key.split('\t') as Candidate['keys'];
      const candidate = {
        keys,
        count: 0,
        allowed,
        linked,
        spellings: new Map(),
        contexts: SIDES.map(() => new Set<string>()),
        neighbours: SIDES.map(() => new Map<string, number>()),
        capitals: 0,
        firstMs: Infinity,
      };
      if (!bySource.get(keys[0])?.push(candidate)) bySource.set(keys[0], [candidate]);
      keys.forEach((phrase, side) => this.phraseCounts[side].set(phrase, 0));
    }
    this.proposals.clear();
    return bySource;
  }

  private phrasesOf(side: number, phrases: Phrases): Iterable<[string, Span]> {
    return phrases.all((form) => this.isStopWord(side, form));
  }

  private isStopWord(side: number, form: string): boolean {
    const count = (this.wordCounts[side].get(form) ?? -Infinity) + (this.openingCounts[side].get(form) ?? 0);
    const letters = /^[\p{sc=Han}\p{sc=Hangul}]/u.test(form) ? 2 * form.length + 1 : form.length;
    return letters <= STOP.letters && count >= STOP.share * Math.max(this.size, STOP.pairs);
  }
}

function* partsOf(key: string): Generator<string> {
  const words = key.split(' ');
  for (let start = 0; start < words.length; start++)
    for (let end = start + 1; end <= words.length; end++)
      if (end - start < words.length) yield words.slice(start, end).join(' ');
}

/** Links often miss a word of a term. A translation that mostly stands inside a longer one of the same phrase is only its half. */
function withoutHalves(candidates: Candidate[]): Candidate[] {
  const inside = new Map<string, number>();
  for (const { keys, count } of candidates)
    keys.forEach((key, side) => {
      for (const part of partsOf(key)) {
        const half = keys.with(side, part).join('\t');
        inside.set(half, Math.max(count, inside.get(half) ?? 0));
      }
    });
  return candidates.filter(({ keys, count }) => (inside.get(keys.join('\t')) ?? 0) < INSIDE * count);
}

/** One side nearly always has the same word beside it, and the other has none such: "(gaz à) effet de serre" for "Treibhausgas". */
function isCutShort({ neighbours, count }: Candidate): boolean {
  const shares = neighbours.map((counts) => Math.max(0, ...counts.values()) / Math.min(count, LEANING.pairs));
  const [least, most] = shares.sort((a, b) => a - b);
  return count >= LEAST_TERM_COUNT && most >= LEANING.share && most - least >= LEANING.apart;
}

/** A whole sentence before a fragment, and then the one nearest to a line's length. */
function isBetterExample(pair: MinedPair, other: MinedPair): boolean {
  const cost = (one: MinedPair): number =>
    Math.abs(lengthOf(one) - 200) + (one.kind === 'fragment' ? 1000 : 0) + 1000 * (1 - one.score);
  return cost(pair) < cost(other);
}

/** Whether each word of the source has a translation in the target that the model has learnt, and not guessed by its spelling. */
function isKnownTo(model: Model, languages: string[], keys: string[]): boolean {
  const from = languages.indexOf(model.languages.source);
  if (from < 0 || languages[1 - from] !== model.languages.target) return false;
  const [sources, targets] = [keys[from], keys[1 - from]].map((key) =>
    key.split(/[^\p{L}\p{M}\u200c\u200d]+/u).filter(Boolean),
  );
  const stems = new Set(targets.map(stemKey));
  model.terms[0].makeRoom();
  return sources.every((form, at) => {
    const { translations, probabilities, familiarity } = model.terms[0].of(form);
    const isInner = at > 0 && at < sources.length - 1;
    if (familiarity > 0 && (targets.includes(form) || (isInner && form.length <= STOP.letters))) return true;
    return familiarity > 0 && translations.some((stem, n) => stems.has(stem) && probabilities[n] >= KNOWN_PROBABILITY);
  });
}

const isNameOrTerm = ({ keys, count, capitals }: Candidate): boolean =>
  capitals > 0 || (count >= LEAST_TERM_COUNT && keys.some((key) => key.includes(' ')));

function entryOf({ spellings, count, firstMs, example }: Candidate): GlossaryEntry {
  const [[spelling]] = [...spellings].sort(([, a], [, b]) => b - a);
  const [source, target] = spelling.split('\t').map((text, side) => ({ lang: example![SIDES[side]].lang, text }));
  const [from, to] = SIDES.map((side) => example![side]).map(({ text, doc, url }) => ({
    text,
    doc,
    url: url || undefined,
  }));
  const firstSeen = firstMs < Infinity ? new Date(firstMs).toISOString().replace('.000', '') : null;
  return { source, target, count, firstSeen, example: { source: from, target: to } };
}

/** The names and terms that the pairs teach, then their everyday words, each the commonest first. `read` is called three times, and gives the same pairs each time. */
export async function glossaryOf(read: () => Pairs, options: GlossaryOptions = {}): Promise<GlossaryEntry[]> {
  const { models = [], since, minCount = DEFAULT_MIN_COUNT } = options;
  const all = new Map<string, Terms>();
  for (const step of ['countWords', 'propose', 'weigh'] as const) {
    const seen = new Set<number>();
    for await (const given of read()) {
      for (const pair of given.sentences ? sentencesIn(given) : [given]) {
        const languages = SIDES.map((side) => pair[side].lang);
        // A sentence counts once, though it stands in a passage too, or in both directions.
        const print = fingerprint(
          SIDES.map((side) => skeleton(pair[side].text))
            .sort()
            .join('\t'),
        );
        if (seen.has(print) || lengthOf(pair) > 2 * LONGEST_SENTENCE) continue;
        if (seen.add(print).size > MOST_CANDIDATES) seen.clear();
        if (!all.has(languages.join(' '))) all.set(languages.join(' '), new Terms(minCount));
        all.get(languages.join(' '))![step](
          pair,
          SIDES.map((side) => new Phrases(pair[side].text)),
        );
      }
    }
  }
  const newestMs = Math.max(...[...all.values()].map((terms) => terms.newestMs));
  const fromMs = typeof since === 'number' ? newestMs - since : since?.getTime();
  return [...all]
    .flatMap(([languages, terms]) =>
      terms.chosen().filter(({ keys, firstMs }) => {
        const isRecent = fromMs === undefined || (firstMs >= fromMs && firstMs < Infinity);
        return (
          isRecent &&
          keys[0] !== keys[1] &&
          !keys.some((key) => /^\p{LC}$/u.test(key)) &&
          !models.some((model) => isKnownTo(model, languages.split(' '), keys))
        );
      }),
    )
    .sort((a, b) => Number(isNameOrTerm(b)) - Number(isNameOrTerm(a)) || b.count - a.count)
    .map(entryOf);
}
