import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../records/errors.js';

interface Entry {
  dtype: string;
  shape: number[];
  data_offsets: [from: number, to: number];
}

/** The format's own limit. */
const MOST_HEADER_BYTES = 100_000_000;

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  return (bits >> 15 ? -1 : 1) * (exponent === 0 ? 2 ** -14 * fraction : 2 ** (exponent - 15) * (1 + fraction));
}

const DECODERS: Record<string, (bytes: ArrayBuffer) => Float32Array> = {
  F32: (bytes) => new Float32Array(bytes),
  F16: (bytes) => Float32Array.from(new Uint16Array(bytes), fromHalf),
  BF16: (bytes) => new Float32Array(Uint32Array.from(new Uint16Array(bytes), (bits) => bits << 16).buffer),
};

/** A BERT that was saved with a task's head has a prefix, and an old one has TensorFlow's names for its norms. */
const plainName = (name: string): string =>
  name
    .replace(/^bert\./, '')
    .replace(/\.gamma$/, '.weight')
    .replace(/\.beta$/, '.bias');

/** A file of weights. Each is read when it is asked for, so that the table of word pieces can stay on the disk. */
export class Safetensors {
  private readonly file: number;
  private readonly entries = new Map<string, Entry>();
  private readonly dataStart: number;

  constructor(private readonly path: string) {
    this.file = openSync(path, 'r');
    try {
      const headerBytes = Number(new DataView(this.bytesAt(0, 8)).getBigUint64(0, true));
      if (headerBytes > MOST_HEADER_BYTES) throw new RangeError('The header is too long.');
      const header = JSON.parse(Buffer.from(this.bytesAt(8, headerBytes)).toString()) as Record<string, Entry>;
      delete header.__metadata__;
      for (const [name, entry] of Object.entries(header)) this.entries.set(plainName(name), entry);
      this.dataStart = 8 + headerBytes;
      const ends = [...this.entries.values()].map(({ data_offsets: [, to] }) => this.dataStart + to);
      if (Math.max(...ends) > fstatSync(this.file).size) throw new RangeError('The data is cut short.');
    } catch (error) {
      this.close();
      throw new InputError(`${path} is not a whole safetensors file. Delete it, and download it again.`, {
        cause: error,
      });
    }
  }

  shapeOf(name: string): number[] {
    return this.entry(name).shape;
  }

  read(name: string): Float32Array {
    return this.rows(name, 0, this.shapeOf(name)[0]);
  }

  rows(name: string, first: number, count: number): Float32Array {
    const { dtype, shape, data_offsets: offsets } = this.entry(name);
    if (first + count > shape[0]) throw new InputError(`${this.path}: ${name} has no row ${first + count - 1}.`);
    const rowBytes = (offsets[1] - offsets[0]) / shape[0];
    return DECODERS[dtype](this.bytesAt(this.dataStart + offsets[0] + first * rowBytes, count * rowBytes));
  }

  close(): void {
    closeSync(this.file);
  }

  private entry(name: string): Entry {
    const entry = this.entries.get(name);
    if (!entry) throw new InputError(`${this.path} does not hold the weights of a BERT: it has no ${name}.`);
    if (entry.dtype in DECODERS) return entry;
    throw new InputError(`${this.path} has weights in ${entry.dtype}. Give ${Object.keys(DECODERS).join(', ')}.`);
  }

  private bytesAt(position: number, length: number): ArrayBuffer {
    const bytes = new Uint8Array(length);
    if (readSync(this.file, bytes, 0, length, position) < length) throw new Error(`${this.path} is cut short.`);
    return bytes.buffer;
  }
}
