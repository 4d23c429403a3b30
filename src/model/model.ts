import { InputError } from '../records/errors.js';
import type { LanguagePair } from '../records/pairs.js';
import { shareScript } from '../text/scripts.js';
import { DEFAULT_JUMPS, type Jumps } from './align/jumps.js';
import { Workspace } from './arrays/workspace.js';
import { type ModelParts, packParts, unpackParts } from './container.js';
import { buildLexicon } from './lexicon/build-lexicon.js';
import { Lexicon } from './lexicon/lexicon.js';
import { Terms } from './lexicon/terms.js';
import { type PackedWord, unpackWord, type WordCounts } from './lexicon/word-counts.js';

/** 0 is the source language and 1 the target. */
export type Side = 0 | 1;
export type Both<T> = readonly [source: T, target: T];
export const SIDES: Both<Side> = [0, 1];

export function both<T>(make: (side: Side) => T): [T, T] {
  return [make(0), make(1)];
}

export function otherSide(side: Side): Side {
  return side === 0 ? 1 : 0;
}

/** How the lengths of a sentence and its translation relate, as target over source. */
export interface LengthRatios {
  characters: number;
  tokens: number;
}

/** What was learned on top of a trained model, as plain data that fits one record of a log. */
export interface ModelUpdate {
  version: 1;
  words: Both<PackedWord[]>;
  lengthRatios?: LengthRatios;
}

/** A read-only view of a model's bytes. Threads share the bytes, and each opens its own view. */
export class Model {
  readonly id: string;
  readonly languages: LanguagePair;
  /** Whether its two languages are written in one script. */
  readonly sharesScript: boolean;
  /** Whether it learnt its words from the very text that it was to mine, so that its links prove less. */
  readonly isSelfTaught: boolean;
  readonly parts: ModelParts;
  readonly terms: Both<Terms>;
  /** The HMM's jumps over the positions of each side. */
  readonly jumps: Both<Jumps>;
  /** Unknown until some pairs have been seen. */
  readonly lengthRatios: LengthRatios | undefined;
  readonly workspace = new Workspace();

  private constructor(readonly bytes: SharedArrayBuffer) {
    const { checksum, data, arrays } = unpackParts(bytes);
    this.parts = { data, arrays };
    this.languages = data.languages as LanguagePair;
    this.sharesScript = shareScript(this.languages.source, this.languages.target);
    this.isSelfTaught = data.isSelfTaught === true;
    this.id = `${this.languages.source}-${this.languages.target}-${checksum.slice(0, 12)}`;
    this.jumps = (data.jumps as Both<Jumps> | undefined) ?? [DEFAULT_JUMPS, DEFAULT_JUMPS];
    this.lengthRatios = data.lengthRatios as LengthRatios | undefined;
    this.terms = both((side) => {
      const layers = Object.keys(arrays).filter((name) => name.startsWith(`lexicon.${side}`));
      const lexicons = layers.map((name) => new Lexicon(arrays[name] as Int32Array));
      return new Terms(lexicons, data[`stopWords.${side}`] as string[] | undefined);
    });
  }

  get hasLexicon(): boolean {
    return Object.keys(this.parts.arrays).some((name) => name.startsWith('lexicon.'));
  }

  /** Opens bytes that are known to be sound; `loadModel` checks a file's first. */
  static open(bytes: SharedArrayBuffer): Model {
    return new Model(bytes);
  }

  /** A model that knows no words: it matches on numbers, spelling and punctuation. */
  static empty(languages: LanguagePair): Model {
    return new Model(
      packParts({ data: { languages: { source: languages.source, target: languages.target } }, arrays: {} }),
    );
  }

  /** A copy that also knows the update's words. An update replaces any earlier one. */
  withUpdate({ version, words, lengthRatios }: ModelUpdate): Model {
    if (version !== 1)
      throw new InputError(`Model update format ${version} needs a newer Paramine. Upgrade to read it.`);
    return this.withLayer(
      'learned',
      both((side) => words[side].map(unpackWord)),
      lengthRatios,
    );
  }

  /** A copy with more counts laid over its lexicon, in place of any layer of that name. */
  withLayer(name: string, words: Both<readonly WordCounts[]>, lengthRatios?: LengthRatios): Model {
    const lexicons = both((side) => buildLexicon(words[side]));
    return this.withLexicons(name, lexicons, lengthRatios);
  }

  /** As `withLayer`, for counts that `buildLexicon` has laid out. */
  withLexicons(name: string, lexicons: Both<Int32Array>, lengthRatios?: LengthRatios): Model {
    const arrays = Object.fromEntries(SIDES.map((side) => [`lexicon.${side}.${name}`, lexicons[side]]));
    return this.with({ arrays, data: { lengthRatios: this.lengthRatios ?? lengthRatios } });
  }

  /** A copy with parts added or replaced. */
  with({ data, arrays }: Partial<ModelParts>): Model {
    return new Model(packParts({ data: { ...this.parts.data, ...data }, arrays: { ...this.parts.arrays, ...arrays } }));
  }
}
