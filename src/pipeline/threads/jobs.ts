import { type Cleaner, createCleaner } from '../../clean/cleaner.js';
import { extractCandidates } from '../../extract/extract.js';
import type { Model } from '../../model/model.js';
import { type Vectors, vectorsOfDocument } from '../../pair/vectors.js';
import type { Document, InputDocument } from '../../records/document.js';
import { InputError, messageOf } from '../../records/errors.js';
import type { DocumentPair, MinedPair } from '../../records/pairs.js';
import { type Count, countInto, type Tally } from '../../records/tally.js';
import { prepareDocument } from '../../sources/prepare.js';
import { keptTokensOf, tokensOf, withTokens } from '../../text/document-tokens.js';
import { isAmong } from '../../text/language-tag.js';
import type { PackedTokens } from '../../text/packed-tokens.js';
import { type JobSettings, type Yield, yieldOf } from './yield.js';

/** A document with its tokens, as it crosses to another thread. */
export interface Parcel {
  document: Document;
  tokens?: PackedTokens;
}

export const parcelOf = (document: Document): Parcel => ({ document, tokens: keptTokensOf(document) });
export const opened = ({ document, tokens }: Parcel): Document => withTokens(document, tokens);

/** The stateless work: what each kind takes and gives for one record. */
export interface Kinds {
  prepare: { input: { document: InputDocument; languages: string[] }; output: { parcels: Parcel[]; tally: Tally } };
  describe: { input: Parcel; output: Vectors };
  propose: {
    input: Omit<DocumentPair, 'source' | 'target'> & { source: Parcel; target: Parcel; otherCuts?: number };
    output: Yield;
  };
  clean: { input: MinedPair[]; output: Yield };
}

export type Kind = keyof Kinds;

export interface Job<K extends Kind = Kind> {
  kind: K;
  /** `prepare` takes every language pair's, and the others one. */
  models: readonly Model[];
  inputs: Kinds[K]['input'][];
}

/** Rendering a page costs about as much as mining its story. */
export const isHeavy = ({ kind, inputs }: Job): boolean =>
  kind === 'propose' ||
  (kind === 'prepare' && (inputs as Kinds['prepare']['input'][]).some(({ document }) => document?.html));

/** Why one record gave nothing. It is `unreadable` if the fault is the record's own, and `broken` if it is the program's. */
export interface Failure {
  reason: string;
  kind: 'unreadable' | 'failed' | 'broken';
}

export type Outcome<K extends Kind = Kind> = { output: Kinds[K]['output']; failure?: never } | { failure: Failure };

/** Some packages are loaded at their first use, which is while a record is at hand. */
const CANNOT_LOAD = /MODULE_NOT_FOUND|REQUIRE_ESM|DLOPEN_FAILED/;

export function failureOf(error: unknown): Failure {
  if (CANNOT_LOAD.test(String((error as NodeJS.ErrnoException)?.code)))
    return { reason: messageOf(error), kind: 'broken' };
  return { reason: messageOf(error), kind: error instanceof InputError ? 'unreadable' : 'failed' };
}

type Workers = { [K in Kind]: (input: Kinds[K]['input'], models: readonly Model[]) => Promise<Kinds[K]['output']> };

const cleaned = (pairs: MinedPair[], cleaner: Cleaner, count: Count): MinedPair[] =>
  pairs.flatMap((pair) => cleaner.clean(pair, count) ?? []);

/** Does a job, the same on every thread. */
export type Work = <K extends Kind>(job: Job<K>) => Promise<Outcome<K>[]>;

export function createWorker(settings: JobSettings): Work {
  let cleaning: Promise<Cleaner> | undefined;
  const cleanerOnce = (): Promise<Cleaner> => (cleaning ??= createCleaner(settings.clean));
  const workers: Workers = {
    async prepare({ document: input, languages }, models) {
      const tally: Tally = {};
      const { excludedHosts, ignoreOptOuts } = settings.clean;
      const documents = await prepareDocument(input, {
        languages,
        models,
        excludedHosts,
        ignoreOptOuts,
        count: countInto(tally),
      });
      for (const document of documents) if (isAmong(languages, document.lang)) tokensOf(document);
      return { parcels: documents.map(parcelOf), tally };
    },
    async describe(parcel, [model]) {
      const side = parcel.document.lang === model.languages.source ? 0 : 1;
      return vectorsOfDocument(model, side, opened(parcel), settings.pair.translations);
    },
    async propose({ otherCuts, ...pair }, [model]) {
      const documents = { ...pair, source: opened(pair.source), target: opened(pair.target) };
      const cleaner = settings.cleansAtOnce ? await cleanerOnce() : undefined;
      return yieldOf(settings, (count) => {
        const found = extractCandidates(model, documents, settings.extract, count, otherCuts);
        return cleaner ? cleaned(found, cleaner, count) : found;
      });
    },
    async clean(pairs) {
      const cleaner = await cleanerOnce();
      return yieldOf(settings, (count) => cleaned(pairs, cleaner, count));
    },
  };
  return async <K extends Kind>({ kind, models, inputs }: Job<K>) => {
    const outcomes: Outcome<K>[] = [];
    for (const input of inputs) {
      try {
        outcomes.push({ output: await workers[kind](input, models) });
      } catch (error) {
        outcomes.push({ failure: failureOf(error) });
      }
    }
    return outcomes;
  };
}
