import { UsageError } from '../records/errors.js';
import type { LanguagePair, MinedPair } from '../records/pairs.js';
import { encoderOver, reversed } from './both-directions.js';
import { COMPRESSED } from './compress.js';
import type { Chunk, FileEncoder, FormatModule, Layout } from './encoder.js';
import { checkLayout, chooseFormat, formats } from './formats.js';
import { allOrNothing, type Closable, openOutput, type Output } from './output.js';

export interface SinkOptions extends Layout {
  /** A file, or for Moses the stem of two. Standard output when missing or `-`. An ending such as `.gz` compresses. */
  out?: string;
  /** By default, the format that the ending of `out` names, else JSON Lines. */
  format?: string;
  languages: LanguagePair;
  /** In place of the format's own. */
  encoders?: FileEncoder[];
}

/** Closing completes the files, which are valid even if no pair was written. */
export interface Sink extends Closable {
  /** The files being written; none for standard output. */
  readonly paths: string[];
  write(pairs: readonly MinedPair[]): Promise<void>;
}

/** `corpus.gz` with the suffix `.es` is `corpus.es.gz`. */
function withSuffix(out: string, suffix = ''): string {
  const ending = COMPRESSED.exec(out)?.[0] ?? '';
  return out.slice(0, out.length - ending.length) + suffix + ending;
}

/** A file that holds one language cannot hold both directions, so each gets its own files, as two language pairs would. */
function bothWays(encoders: FileEncoder[], format: FormatModule, { source, target }: LanguagePair): FileEncoder[] {
  if (encoders.length === 1) return [encoderOver(encoders[0], (pair) => [pair, reversed(pair)])];
  const back = format.encoders({ source: target, target: source }).map((encoder) => encoderOver(encoder, reversed));
  return [
    ...encoders.map((encoder) => ({ ...encoder, suffix: `.${source}-${target}${encoder.suffix}` })),
    ...back.map((encoder) => ({ ...encoder, suffix: `.${target}-${source}${encoder.suffix}` })),
  ];
}

async function planSink({
  out,
  format,
  languages,
  encoders: given,
  ...layout
}: SinkOptions): Promise<{ encoders: FileEncoder[]; paths: string[] }> {
  const name = chooseFormat(format, out);
  await checkLayout(name, layout);
  const module = await formats[name]();
  const oneWay = given ?? module.encoders(languages, layout);
  const encoders = layout.bothDirections ? bothWays(oneWay, module, languages) : oneWay;
  const toFile = out !== undefined && out !== '-';
  if (!toFile && encoders.length > 1) {
    const example = `corpus.${languages.source} and corpus.${languages.target}`;
    throw new UsageError(`The ${name} format is two files. Add --out corpus to write ${example}.`);
  }
  if (!toFile && name === 'parquet' && process.stdout.isTTY) {
    throw new UsageError('Parquet is binary and cannot be shown on a terminal. Add --out pairs.parquet.');
  }
  return { encoders, paths: toFile ? encoders.map((encoder) => withSuffix(out, encoder.suffix)) : [] };
}

/** The files that `openSink` would write, or `-` for standard output. */
export async function pathsOfSink(options: SinkOptions): Promise<string[]> {
  const { paths } = await planSink(options);
  return paths.length > 0 ? paths : ['-'];
}

/** Where several language pairs cannot share a file: `corpus` is `corpus.es-en` for one of them, and `a.tsv` is `a.es-en.tsv`. */
export function stemFor(out: string, { source, target }: LanguagePair, format: string): string {
  const stem = withSuffix(out, `.${source}-${target}`);
  return stem.replace(new RegExp(`(\\.${format})(\\.${source}-${target})(?=(\\.\\w+)?$)`, 'i'), '$2$1');
}

export async function openSink(options: SinkOptions): Promise<Sink> {
  const { encoders, paths } = await planSink(options);
  const outputs: Output[] = [];
  const abort = async (): Promise<void> => void (await Promise.allSettled(outputs.map((output) => output.abort())));

  // Calls take turns, so that one made before the last has resolved cannot shuffle the lines of two Moses files.
  let turn = Promise.resolve();
  const writeEach = (chunkOf: (encoder: FileEncoder) => Chunk | undefined): Promise<void> =>
    (turn = turn.then(async () => {
      for (const [index, encoder] of encoders.entries()) {
        const chunk = chunkOf(encoder);
        if (chunk?.length) await outputs[index].write(chunk);
      }
    }));

  try {
    for (const index of encoders.keys()) outputs.push(await openOutput(paths[index]));
    await writeEach((encoder) => encoder.begin?.());
  } catch (error) {
    await abort();
    throw error;
  }
  let finished: Promise<void> | undefined;
  const finish = (): Promise<void> =>
    (finished ??= writeEach((encoder) => encoder.end?.()).then(async () => {
      for (const output of outputs) await output.finish();
    }));
  return {
    paths,
    write: (pairs) => writeEach((encoder) => encoder.encode(pairs)),
    finish,
    close: () =>
      allOrNothing((opened) => {
        opened.push(...outputs);
        return finish();
      }),
    abort,
  };
}
