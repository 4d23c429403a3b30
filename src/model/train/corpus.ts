import type { TextPair } from '../../records/pairs.js';
import { normalize } from '../../text/normalize.js';
import { stemKey } from '../../text/stem.js';
import { scanTokens } from '../../text/tokenize.js';
import { IntMap } from '../arrays/int-map.js';
import { sharedArray, withRoom } from '../arrays/numeric.js';
import { TextCache } from '../lexicon/text-cache.js';
import { type Both, both, SIDES } from '../model.js';

/** Aligning costs the product of two lengths, and a position must fit a signed byte. */
export const LONGEST_SENTENCE = 127;
/** The aligner keeps two bytes for each pair of tokens in a sentence pair: this is about a million sentence pairs. */
export const MOST_CELLS = 1e9;

/** The integers that the aligner reads, in shared memory. */
export interface StemmedSide {
  /** Sentence `n` is tokens `offsets[n]` up to `offsets[n + 1]`. */
  offsets: Int32Array;
  /** Each token's stem id. */
  stems: Int32Array;
  /** Each stem id's `stemKey`. */
  stemKeys: Int32Array;
}

export interface CorpusSide extends StemmedSide {
  /** Each token's word id. */
  words: Int32Array;
  /** Each word id's normalised form. */
  forms: string[];
}

export interface Corpus {
  size: number;
  sides: Both<CorpusSide>;
  texts: TextPair[];
  /** Whether each pair is a dictionary entry, which says nothing of how common its words are. */
  isEntry: boolean[];
}

class SideBuilder {
  readonly offsets = [0];
  words = new Int32Array(1024);
  length = 0;
  private readonly forms: string[] = [];
  private readonly byForm = new Map<string, number>();
  private readonly byWritten = new TextCache((written) => this.learn(written));

  /** Reads a sentence after the last one kept, and returns its length. */
  read(text: string): number {
    const first = (this.length = this.offsets.at(-1)!);
    this.words = withRoom(this.words, first + text.length);
    scanTokens(text, 0, text.length, (start, end) => {
      this.words[this.length++] = this.byWritten.get(text, start, end);
    });
    return this.length - first;
  }

  private learn(written: string): number {
    const form = normalize(written);
    const id = this.byForm.get(form) ?? this.forms.push(form) - 1;
    this.byForm.set(form, id);
    return id;
  }

  finish(): CorpusSide {
    const keys = new IntMap(this.forms.length);
    const stemOfWord = this.forms.map((form) => keys.intern(stemKey(form)));
    const offsets = sharedArray(Int32Array, this.offsets.length);
    offsets.set(this.offsets);
    const [words, stems] = both(() => sharedArray(Int32Array, this.offsets.at(-1)!));
    for (let at = 0; at < words.length; at++) stems[at] = stemOfWord[(words[at] = this.words[at])];
    const stemKeys = sharedArray(Int32Array, keys.size);
    for (let id = 0; id < keys.size; id++) stemKeys[id] = keys.keyAt(id);
    return { offsets, words, stems, stemKeys, forms: this.forms };
  }
}

/** The usable pairs among some sentence pairs. */
export function corpusOf(pairs: Iterable<TextPair>): Corpus {
  const builder = new CorpusBuilder();
  for (const pair of pairs) builder.add(pair);
  return builder.finish();
}

export type SkipReason = 'empty' | 'too-long';

interface Offered {
  pair: TextPair;
  isEntry: boolean;
  cells: number;
  /** From 0 to 1. Past the limit, the pairs with the lowest are kept, wherever in the seed they stand. */
  draw: number;
}

/** Steps of this, the golden ratio, spread evenly over any stretch of the seed. */
const DRAW_STEP = (Math.sqrt(5) - 1) / 2;
/** The sample is thinned when it has grown this far past the limit. */
const SLACK = 1.1;

export class CorpusBuilder {
  /** The pairs that were left out to keep to the limit. */
  overLimit = 0;
  private readonly sides = both(() => new SideBuilder());
  private kept: Offered[] = [];
  private cells = 0;
  private draw = 0;
  private drawLimit = Infinity;

  constructor(private readonly mostCells = MOST_CELLS) {}

  /** Takes the pair, or says why not. A dictionary's entries cost little, and are all kept. */
  add(pair: TextPair, isEntry = false): SkipReason | undefined {
    const draw = isEntry ? 0 : (this.draw = (this.draw + DRAW_STEP) % 1);
    if (draw >= this.drawLimit) return void this.overLimit++;
    if (Math.max(pair[0].length, pair[1].length) > 100 * LONGEST_SENTENCE) return 'too-long';
    const [rows, columns] = both((side) => this.sides[side].read(pair[side]));
    if (rows === 0 || columns === 0) return 'empty';
    if (Math.max(rows, columns) > LONGEST_SENTENCE) return 'too-long';
    if (this.overLimit === 0) for (const side of SIDES) this.sides[side].offsets.push(this.sides[side].length);
    this.kept.push({ pair, isEntry, cells: rows * columns, draw });
    if ((this.cells += rows * columns) > SLACK * this.mostCells) this.thin();
    return undefined;
  }

  finish(): Corpus {
    if (this.cells > this.mostCells) this.thin();
    const { kept } = this;
    if (this.overLimit > 0) {
      const sample = new CorpusBuilder(Infinity);
      for (const { pair, isEntry } of kept) sample.add(pair, isEntry);
      return sample.finish();
    }
    const [texts, isEntry] = [kept.map(({ pair }) => pair), kept.map((offered) => offered.isEntry)];
    return { size: kept.length, sides: both((side) => this.sides[side].finish()), texts, isEntry };
  }

  private thin(): void {
    const highestLast = this.kept.toSorted((a, b) => a.draw - b.draw);
    const left = new Set<Offered>();
    while (this.cells > this.mostCells) {
      const highest = highestLast.pop()!;
      [this.cells, this.drawLimit] = [this.cells - highest.cells, highest.draw];
      left.add(highest);
    }
    this.kept = this.kept.filter((offered) => !left.has(offered));
    this.overLimit += left.size;
  }
}
