/** The library: the stages as RxJS operators, the pulling runner, and what they need. See docs/reference/library.md. */
export { spot, type SpotOptions } from './pipeline/operators/spot.js';
export { RepublisherSpotter } from './clean/republishers/spotter.js';
export type { SuspectedSite } from './records/suspected-site.js';
export { dedup, type DedupOptions } from './pipeline/operators/dedup.js';
export { extract, type ExtractOptions } from './pipeline/operators/extract.js';
export { mine } from './pipeline/operators/mine.js';
export { pair, type PairOptions } from './pipeline/operators/pair.js';
export { prepare, type PrepareOptions } from './pipeline/operators/prepare.js';
export { exportCorpus, glossary, mineDocuments, readDocuments, train, writePairs } from './pipeline/library.js';
export type { MineDocumentsOptions } from './pipeline/mine-documents.js';
export type { GlossaryEntry } from './glossary/glossary.js';
export { mineLog, type MineLogOptions } from './pipeline/mine-log.js';
export { eachRecord, type OperatorState, type OwnOperator, type OwnOperators } from './pipeline/flow/own-operators.js';
export type { Batch, Item, Stage } from './pipeline/flow/batch.js';
export { filterPairs, type FilterOptions } from './pipeline/filter/filter-pairs.js';
export type { FilterSettings } from './pipeline/filter/settings.js';
export {
  alignDocuments,
  type AlignedDocuments,
  type AlignedPair,
  type AlignOptions,
} from './extract/parallel/align-documents.js';
export type { MiningOptions, MiningSettings } from './pipeline/settings.js';

export { Verifier, type Candidate, type VerifierOptions } from './encoder/verifier.js';
export type { Decision } from './learn/trial.js';
export { Model } from './model/model.js';
export { loadExclusions } from './pipeline/exclusions.js';
export { loadModel, saveModel } from './pipeline/model-file.js';

export type { Document, DocumentKind, InputDocument, Mark, Span } from './records/document.js';
export { InputError, UsageError, type Problem } from './records/errors.js';
export type {
  DocumentPair,
  DroppedPair,
  LanguagePair,
  MinedPair,
  PairSide,
  SentenceLink,
  TextPair,
} from './records/pairs.js';
export { countInto, type Count, type Tally } from './records/tally.js';
