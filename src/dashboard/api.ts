/** What the server and its page say to each other. They ship together, so this is no public interface. */
import type { Span } from '../records/document.js';
import type { Correction, LabelledLink, Verdict } from '../records/labels.js';
import type { MinedPair, PairSide } from '../records/pairs.js';
import type { SuspectedSite } from '../records/suspected-site.js';
import type { Tally } from '../records/tally.js';

export const sides = ['source', 'target'] as const;

export type Side = (typeof sides)[number];

export type ShownSide = Pick<PairSide, 'text'> & Partial<PairSide>;

/** A pair from any format that `mine` writes. TSV, for one, has only the texts. */
export type ShownPair = Partial<Omit<MinedPair, Side>> & Pick<MinedPair, 'id' | 'kind'> & Record<Side, ShownSide>;

export const facets = ['languages', 'origin', 'kind', 'model'] as const;

export type Facet = (typeof facets)[number];

export const orders = ['first', 'latest', 'best', 'worst'] as const;

export const marks = ['corrected', 'aligned', 'replaced', 'retracted', 'machine-translated'] as const;

export type Mark = (typeof marks)[number];

export interface Filter extends Partial<Record<Facet, string>> {
  /** Words or "quoted phrases", all of which must be in one side or the other. */
  search?: string;
  /** The host of one side or the other. */
  site?: string;
  minScore?: number;
  maxScore?: number;
  verdict?: Verdict | 'none';
  mark?: Mark;
}

export interface Series {
  name: string;
  total: number;
  /** One count a step of time. */
  counts: number[];
}

export interface Plots {
  startMs: number;
  stepMs: number;
  /** Largest first. */
  yields: Record<Facet, Series[]>;
  /** Pairs in twenty equal ranges of score. */
  scores: Partial<Record<MinedPair['kind'], number[]>>;
}

export const rejectedShown = 100;

export interface Rejected {
  stage: string;
  origin: string;
  reason: string;
  at?: string;
  excerpt?: string;
}

export interface FeedStatus {
  mode: 'live' | 'file';
  /** Set where a log is shown that this process does not mine. */
  isReview?: boolean;
  name: string;
  tally: Tally;
  /** What is being read, while that lasts. */
  loading?: string;
  /** Why there are no pairs yet. */
  waiting?: string;
  warnings: string[];
  /** What it takes for an export to follow the labels, where none does by itself. */
  labelsAdvice?: string;
  /** Records that each stage has yet to read. */
  lag: Record<string, number>;
  /** One for each language pair of a log, with what it has given. */
  models: { languages: string; id: string; documentPairs?: number; kept?: number }[];
  /** The latest dead letters, or a file's first unreadable lines. */
  rejected: Rejected[];
}

export interface Overview extends FeedStatus {
  /** Changes whenever the pairs do. */
  revision: string;
  held: number;
  plots: Plots;
}

/** Empty if no label speaks of the pair. */
export interface GivenVerdict {
  verdict?: Verdict;
  correction?: Correction;
  /** Both follow from an alignment of its documents. */
  isAligned?: boolean;
}

/** The same texts may have been mined from several documents; `doc`, the source's, then says which is meant. */
export interface PairName {
  id: string;
  doc?: string;
}

export interface Standing extends GivenVerdict {
  replacedBy?: PairName;
  /** A newer version of a document no longer has its text. */
  isWithdrawn?: boolean;
  isRetracted?: boolean;
  isMachineTranslated?: boolean;
}

export const rulesOut = ({ verdict = 'parallel', correction }: GivenVerdict): boolean =>
  verdict !== 'parallel' && !correction;

export function marksOf(standing: Standing): Mark[] {
  const { correction, isAligned, replacedBy, isWithdrawn, isRetracted, isMachineTranslated } = standing;
  const has = [correction, isAligned, replacedBy ?? isWithdrawn, isRetracted, isMachineTranslated];
  return marks.filter((_, n) => has[n]);
}

/** By an export with the default settings. */
export const isLeftOut = (standing: Standing): boolean =>
  rulesOut(standing) || marksOf(standing).some((mark) => mark !== 'corrected' && mark !== 'aligned');

export interface JudgementSave extends PairName {
  verdict: Verdict | null;
  /** Left out, the pair keeps the one that it has. `null` removes it. */
  correction?: Correction | null;
  /** The correction that the page showed. */
  seen?: Correction;
  picked?: boolean;
}

export interface PairList {
  total: number;
  rows: ({ pair: ShownPair } & Standing)[];
  /** The id of the latest pair that was looked at. Given as `until`, it holds the list still while more are mined. */
  until?: string;
  /** The pairs that fit and came after that one. */
  newer: number;
}

export interface ShownDrop {
  /** The step and its reason, such as `clean.numbers`. */
  reason: string;
  pair: ShownPair;
  atMs: number;
}

export interface DropList {
  /** The commonest first. */
  reasons: { reason: string; total: number }[];
  rows: ShownDrop[];
}

export interface Site {
  host: string;
  pairs: number;
  meanScore?: number;
  /** Pairs judged so. */
  wrong: number;
  /** Pairs that it seems to have translated by machine. */
  machineTranslated: number;
}

export interface Suspect {
  host: string;
  pairs: number;
  /** The sites on the other side of its pairs, the commonest first. */
  partners: string[];
  evidence?: SuspectedSite;
}

export interface SiteList {
  total: number;
  rows: Site[];
  suspects: Suspect[];
}

/** As `SourceHealth` has it; the page is built without the types of Node. */
export interface ShownSource {
  name: string;
  state: 'untried' | 'ok' | 'degraded' | 'failing';
  sinceMs: number;
  items: number;
  lists?: number;
  waiting?: number;
  lastItemMs?: number;
  lastSuccessMs?: number;
  nextTryMs?: number;
  lastError?: { message: string; atMs: number };
}

export interface SourceList {
  total: number;
  rows: ShownSource[];
}

/** A pair with its words, as spans of each side's text, and the links between them. */
export interface LinkedPair {
  pair: ShownPair;
  words: Record<Side, Span[]>;
  links: [source: number, target: number][];
}

export interface ShownDocument {
  id?: string;
  lang?: string;
  title?: string;
  text: string;
  url?: string;
  publishedAt?: string;
  /** Absent if the document was not found; `text` is then only what was mined from it. */
  sentences?: Span[];
}

export interface Place extends Span {
  field: 'title' | 'text';
}

export interface AlignmentState {
  links: LabelledLink[];
  complete: boolean;
}

export const linkKey = ({ source, target, verdict = 'parallel' }: LabelledLink): string =>
  [source?.start, source?.end, target?.start, target?.end, verdict].join();

export const isSameAlignment = (a: AlignmentState, b: AlignmentState): boolean =>
  a.complete === b.complete && a.links.map(linkKey).join(' ') === b.links.map(linkKey).join(' ');

/** What an alignment does, in an export, to the pairs that were mined from its documents. */
export interface AlignmentEffect {
  mined: number;
  leftOut: number;
  corrected: number;
  /** Those that it would leave out too if it were complete. */
  lostByFinishing: ShownPair[];
}

export interface SavedAlignment extends AlignmentState {
  effect: AlignmentEffect;
}

export interface AlignmentTask {
  documents: Record<Side, ShownDocument>;
  /** A hash of the two texts. */
  version: number;
  saved: SavedAlignment;
}

export interface AlignmentSave extends PairName, AlignmentState, Pick<AlignmentTask, 'version'> {
  seen: AlignmentState;
}

export interface Inspection {
  documents: Record<Side, ShownDocument>;
  /** All that was mined from the two, the pair that was asked for first. A side that its document lacks has no place. */
  mined: (LinkedPair & { places: Partial<Record<Side, Place>>; standing: Standing })[];
  /** How to get the documents, if one is missing. */
  remedy?: string;
}

export interface Precision {
  judged: number;
  precision: number;
  interval: [low: number, high: number];
}

export interface Estimate extends Precision {
  verdicts: Record<Verdict, number>;
  /** The lowest score whose judged pairs reach the wanted precision, and the share of all pairs that it keeps. */
  threshold?: Precision & { score: number; keptShare: number };
}

export interface Sample {
  /** One that is `given` a verdict was picked from a list before its turn came. */
  next: (LinkedPair & { given: GivenVerdict })[];
  estimate: Estimate;
  labelsPath: string;
}
