import type { Journal, Restorable } from '../records/journal.js';
import { type MinedPair, onlySide } from '../records/pairs.js';
import { RecentIds } from '../records/recent-ids.js';
import { isMachineTranslated, SUSPECTED_SITE } from '../records/suspected-site.js';
import { siteOf } from '../text/hosts.js';
import { areRelated } from './republishers/owners.js';

type Original = MinedPair['original'];

const SIDES = ['source', 'target'] as const;
const DAY_MS = 86_400_000;

/** How often a site's articles in one language were stated to be the original, and how often the translation. */
type Habit = [first: number, second: number];

/** Two outlets that share less may only quote one speaker, in whatever language. */
const LEAST_SENTENCES = 3;
const LIKELY = 0.5;
const MOST_SITES = 10_000;
/** A habit rests on this many articles, and older ones fade. */
const LEAST_ARTICLES = 5;
const KEPT = 1 - 1 / 50;
const ALWAYS = 0.85;

/** Holds what each document pair states against its sites' habits. The candidates must come in order. */
export class Originals implements Restorable {
  private readonly habits: RecentIds<Habit>;

  constructor(journal: Journal) {
    this.habits = new RecentIds('habit', MOST_SITES, journal);
  }

  /** Takes the candidates of one document pair, and gives them their final `original`. */
  mark(pairs: MinedPair[], isWidelyCarried: (pair: MinedPair) => boolean): MinedPair[] {
    const original = pairs.length > 0 ? this.originalOf(pairs, isWidelyCarried(pairs[0])) : undefined;
    if (original === pairs[0]?.original) return pairs;
    return pairs.map((pair) => {
      const marked: MinedPair = { ...pair, original };
      if (!original) delete marked.original;
      return marked;
    });
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    this.habits.restore(entries);
  }

  private originalOf(pairs: MinedPair[], isWidelyCarried: boolean): Original {
    const [pair] = pairs;
    const { original: stated, flags = [] } = pair;
    const sites = { source: siteOf(pair.source), target: siteOf(pair.target) };
    if (isMachineTranslated(pair))
      return onlySide((_, other) => flags.includes(SUSPECTED_SITE + sites[other])) ?? stated;
    const sentences = pairs.filter(({ kind, score }) => kind === 'sentence' && score >= LIKELY).length;
    const isOneOutlet = sites.source && sites.target && areRelated(sites.source, sites.target);
    // An agency's story is dated by whoever printed it.
    if (isOneOutlet ? sentences === 0 : sentences < LEAST_SENTENCES || isWidelyCarried) return undefined;

    const shares = { source: NaN, target: NaN };
    for (const side of SIDES) {
      // Documents with no address count as one site.
      const key = `${sites[side] ?? ''} ${pair[side].lang}`;
      const [first, second] = this.habits.get(key) ?? [0, 0];
      if (Math.ceil(first + second) >= LEAST_ARTICLES) shares[side] = first / (first + second);
      if (stated)
        this.habits.add(key, [KEPT * first + Number(stated === side), KEPT * second + Number(stated !== side)]);
    }
    const usual = onlySide((side, other) => shares[side] >= ALWAYS || shares[other] <= 1 - ALWAYS);
    if (!stated || usual) return (stated ?? usual) === usual ? usual : undefined;
    // Where either language may come first on the day, the order is that of the upload.
    const isMixed = SIDES.every((side) => !Number.isNaN(shares[side]));
    const [sourceMs, targetMs] = SIDES.map((side) => Date.parse(pair[side].publishedAt ?? ''));
    return isMixed && Math.abs(sourceMs - targetMs) < DAY_MS ? undefined : stated;
  }
}
