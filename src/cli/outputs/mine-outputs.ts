import { statSync } from 'node:fs';
import { isPattern } from '../../pipeline/language-pairs.js';
import { UsageError } from '../../records/errors.js';
import type { DocumentPair, LanguagePair } from '../../records/pairs.js';
import { checkEnding } from '../../sinks/formats.js';
import { jsonLine } from '../../sinks/jsonl.js';
import { openSink, pathsOfSink, type Sink, type SinkOptions, stemFor } from '../../sinks/open.js';
import { type Closable, openOutput, type Output } from '../../sinks/output.js';
import { formatOf, layoutOf, type PairOutputFlags } from './pair-outputs.js';

export interface OutputFlags extends PairOutputFlags {
  documentPairs?: string;
}

const isDevice = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() === false;

export function documentPairLine({ source, target, score, via }: DocumentPair): string {
  const [from, to] = [source, target].map(({ id, lang, url }) => ({ doc: id, lang, url }));
  return jsonLine({ source: from, target: to, score, via });
}

/** Where `mine` writes. Several language pairs share one file, unless its format does not name them. */
export class MineOutputs {
  /** Whether the language pairs share their files. */
  readonly isShared: boolean;
  readonly #plans: SinkOptions[];
  readonly #sinks: Sink[] = [];
  #documentPairs?: Output;

  constructor(
    private readonly flags: OutputFlags,
    pairs: LanguagePair[],
    /** A pattern's files are named alike however many language pairs it finds. */
    areSeveral = pairs.length > 1,
  ) {
    const { out } = flags;
    const format = formatOf(flags);
    checkEnding(flags.documentPairs, 'JSON Lines', 'jsonl');
    if (areSeveral && format === 'tsv' && (!out || out === '-' || isDevice(out)))
      throw new UsageError(
        'TSV does not say which languages a line is in. Add --out pairs.tsv to write a file for each language pair.',
      );
    // "*all*" is TMX's word for a memory with no one source language.
    const source = pairs.every((pair) => pair.source === pairs[0].source && !isPattern(pair))
      ? pairs[0].source
      : '*all*';
    this.isShared = !areSeveral || (format !== 'moses' && format !== 'tsv');
    this.#plans = !this.isShared
      ? pairs.map((languages) => ({
          out: out && out !== '-' ? stemFor(out, languages, format) : out,
          format,
          languages,
        }))
      : [{ out, format, languages: { ...pairs[0], source } }];
    for (const plan of this.#plans) Object.assign(plan, layoutOf(flags));
  }

  async paths(): Promise<(string | undefined)[]> {
    const paths = (await Promise.all(this.#plans.map(pathsOfSink))).flat();
    // Both kinds of JSON Lines may go to standard output.
    return [...paths, this.flags.documentPairs === '-' && paths.includes('-') ? undefined : this.flags.documentPairs];
  }

  /** Opens on first use what the language pair at `lane` writes to, and adds that to `opened`. */
  async open(lane: number, opened: Closable[]): Promise<{ sink: Sink; documentPairs?: Output }> {
    const at = Math.min(lane, this.#plans.length - 1);
    if (!this.#sinks[at]) opened.push((this.#sinks[at] = await openSink(this.#plans[at])));
    if (this.flags.documentPairs !== undefined && !this.#documentPairs)
      opened.push((this.#documentPairs = await openOutput(this.flags.documentPairs)));
    return { sink: this.#sinks[at], documentPairs: this.#documentPairs };
  }
}
