import { UsageError } from '../records/errors.js';
import type { LanguagePair, MinedPair } from '../records/pairs.js';
import type { Chunk, FileEncoder } from './encoder.js';
import { chooseFormat, formats } from './formats.js';
import { openOutput } from './output.js';

export interface SinkOptions {
  /** A file, or for Moses the stem of two. Standard output when missing or `-`. An ending of `.gz` compresses. */
  out?: string;
  /** By default, the format that the ending of `out` names, else JSON Lines. */
  format?: string;
  languages: LanguagePair;
}

export interface Sink {
  /** The files being written; none for standard output. */
  readonly paths: string[];
  write(pairs: readonly MinedPair[]): Promise<void>;
  /** Completes the files. They are valid even if no pair was written. */
  close(): Promise<void>;
}

/** `corpus.gz` with the suffix `.es` is `corpus.es.gz`. */
function withSuffix(out: string, suffix = ''): string {
  return out.replace(/(\.gz)?$/i, (ending) => suffix + ending);
}

export async function openSink({ out, format, languages }: SinkOptions): Promise<Sink> {
  const name = chooseFormat(format, out);
  const encoders = (await formats[name]()).encoders(languages);
  const toFile = out !== undefined && out !== '-';
  if (!toFile && encoders.length > 1) {
    const example = `corpus.${languages.source} and corpus.${languages.target}`;
    throw new UsageError(`The ${name} format is two files. Add --out corpus to write ${example}.`);
  }
  if (!toFile && name === 'parquet' && process.stdout.isTTY) {
    throw new UsageError('Parquet is binary and cannot be shown on a terminal. Add --out pairs.parquet.');
  }
  const paths = toFile ? encoders.map((encoder) => withSuffix(out, encoder.suffix)) : [];
  const outputs = await Promise.all(encoders.map((_, index) => openOutput(paths[index])));

  // Calls take turns, so that one made before the last has resolved cannot shuffle the lines of two Moses files.
  let turn = Promise.resolve();
  const writeEach = (chunkOf: (encoder: FileEncoder) => Chunk | undefined): Promise<void> =>
    (turn = turn.then(async () => {
      for (const [index, encoder] of encoders.entries()) {
        const chunk = chunkOf(encoder);
        if (chunk?.length) await outputs[index].write(chunk);
      }
    }));

  await writeEach((encoder) => encoder.begin?.());
  let closed: Promise<void> | undefined;
  return {
    paths,
    write: (pairs) => writeEach((encoder) => encoder.encode(pairs)),
    close: () =>
      (closed ??= writeEach((encoder) => encoder.end?.()).finally(() =>
        Promise.all(outputs.map((output) => output.close())),
      )),
  };
}
