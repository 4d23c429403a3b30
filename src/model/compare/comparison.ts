import type { Span } from '../../records/document.js';
import { type Both, both, type Model } from '../model.js';
import type { AnalyzedText } from './analyze.js';
import { matchTerms, type TermMatches } from './match-terms.js';

/** Token pairs that may translate each other, as positions within two ranges. It is the model's `Workspace`'s. */
export class TokenMatches {
  size = 0;
  sources = new Int32Array(0);
  targets = new Int32Array(0);
  /** Indexes into the comparison's `matches`. */
  entries = new Int32Array(0);
}

const TYPICAL_SENTENCE = 22;
const MOST_INFORMATION = 7;
/** A translation this likely counts as certain. */
export const SURE_PROBABILITY = 0.3;
const OWN_TEXT_WEIGHT = 0.5;

/** For each term, -log of the chance that it is in a sentence by luck. A name that fills this text proves little in it. */
export function informationIn({ table, rows, counts, tokens }: AnalyzedText): Float64Array {
  const information = new Float64Array(rows.length);
  const perRepeat = OWN_TEXT_WEIGHT / (tokens.length + 100);
  for (let i = 0; i < rows.length; i++) {
    const expected = TYPICAL_SENTENCE * (table.frequency(rows[i]) + perRepeat * (counts[i] - 1));
    information[i] = Math.min(MOST_INFORMATION, Math.log(1 + 1 / expected));
  }
  return information;
}

/** Two texts side by side: which of their words match, and how much each match would prove. */
export class Comparison {
  readonly matches: TermMatches;
  readonly information: Both<Float64Array>;
  /** For each of `matches`, how surely it is a translation, from 0 to 1. */
  readonly strengths: Float64Array;
  private readonly lastAt: Int32Array;
  private readonly previous: Int32Array;
  private best: Both<Float32Array> | undefined;

  constructor(
    readonly model: Model,
    readonly texts: Both<AnalyzedText>,
  ) {
    const { forward, backward, alike } = (this.matches = matchTerms(model, texts[0], texts[1]));
    this.information = both((side) => informationIn(texts[side]));
    this.strengths = new Float64Array(alike.length);
    for (let at = 0; at < alike.length; at++) {
      const lexical = Math.sqrt(Math.min(1, (forward[at] + backward[at]) / (2 * SURE_PROBABILITY)));
      this.strengths[at] = lexical + alike[at] - lexical * alike[at];
    }
    this.lastAt = new Int32Array(texts[1].rows.length).fill(-1);
    this.previous = new Int32Array(texts[1].tokens.length);
  }

  /** For each term, the strength of its best match in the other text. */
  get bestMatches(): Both<Float32Array> {
    if (this.best) return this.best;
    const [ofSource, ofTarget] = both((side) => new Float32Array(this.texts[side].rows.length));
    const { starts, targets } = this.matches;
    for (let term = 0; term < ofSource.length; term++) {
      for (let entry = starts[term]; entry < starts[term + 1]; entry++) {
        ofSource[term] = Math.max(ofSource[term], this.strengths[entry]);
        ofTarget[targets[entry]] = Math.max(ofTarget[targets[entry]], this.strengths[entry]);
      }
    }
    return (this.best = [ofSource, ofTarget]);
  }

  /** The matches between two ranges of tokens, in source order. */
  between(source: Span, target: Span): TokenMatches {
    const { lastAt, previous } = this;
    const found = this.model.workspace.of(TokenMatches);
    const { starts, targets } = this.matches;
    const sourceTokens = this.texts[0].tokens;
    const targetTokens = this.texts[1].tokens;
    const area = (source.end - source.start) * (target.end - target.start);
    if (found.sources.length < area) {
      [found.sources, found.targets, found.entries] = [0, 1, 2].map(() => new Int32Array(2 * area));
    }
    for (let j = target.start; j < target.end; j++) {
      previous[j] = lastAt[targetTokens[j]];
      lastAt[targetTokens[j]] = j;
    }
    let size = 0;
    for (let i = source.start; i < source.end; i++) {
      for (let entry = starts[sourceTokens[i]], end = starts[sourceTokens[i] + 1]; entry < end; entry++) {
        for (let j = lastAt[targets[entry]]; j >= 0; j = previous[j]) {
          found.sources[size] = i - source.start;
          found.targets[size] = j - target.start;
          found.entries[size++] = entry;
        }
      }
    }
    for (let j = target.start; j < target.end; j++) lastAt[targetTokens[j]] = -1;
    found.size = size;
    return found;
  }
}
