import { createHash } from 'node:crypto';
import { InputError } from '../records/errors.js';

/**
 * A model's bytes: "PARAMINE", the format version and the header's length (little-endian u32 each), the SHA-256 of all
 * that follows, a JSON header, then each array at a multiple of 8. Arrays are used in place, so opening costs nothing.
 */
export const FORMAT_VERSION = 1;
const MAGIC = 'PARAMINE';
const CHECKSUM_AT = 16;
const HEADER_AT = 48;
const ARRAY_TYPES = { Int32Array, Uint32Array, Float32Array, Uint16Array, Uint8Array };

export type ModelArray = Int32Array | Uint32Array | Float32Array | Uint16Array | Uint8Array;

/** What a model holds, by name: JSON data and typed arrays. */
export interface ModelParts {
  data: Record<string, unknown>;
  arrays: Record<string, ModelArray>;
}

interface Header {
  data: ModelParts['data'];
  arrays: [name: string, type: keyof typeof ARRAY_TYPES, length: number][];
}

const aligned = (offset: number): number => Math.ceil(offset / 8) * 8;
const checksumOf = (file: Buffer): Buffer => createHash('sha256').update(file.subarray(HEADER_AT)).digest();

export function packParts({ data, arrays }: ModelParts): SharedArrayBuffer {
  const listed = Object.entries(arrays).map(([name, array]) => [name, array.constructor.name, array.length]);
  const header = Buffer.from(JSON.stringify({ data, arrays: listed }));
  let offset = aligned(HEADER_AT + header.length);
  const bytes = new SharedArrayBuffer(
    Object.values(arrays).reduce((sum, array) => sum + aligned(array.byteLength), offset),
  );
  const file = Buffer.from(bytes);
  file.write(MAGIC);
  file.writeUInt32LE(FORMAT_VERSION, 8);
  file.writeUInt32LE(header.length, 12);
  header.copy(file, HEADER_AT);
  for (const array of Object.values(arrays)) {
    file.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), offset);
    offset += aligned(array.byteLength);
  }
  checksumOf(file).copy(file, CHECKSUM_AT);
  return bytes;
}

/** Throws unless `bytes` are a whole model that this release can read; `name` says where they came from. */
export function verifyBytes(bytes: SharedArrayBuffer, name: string): void {
  const file = Buffer.from(bytes);
  if (file.length < HEADER_AT || file.toString('latin1', 0, 8) !== MAGIC) {
    throw new InputError(`${name} is not a Paramine model. Make one with "paramine train".`);
  }
  const version = file.readUInt32LE(8);
  if (version > FORMAT_VERSION) {
    throw new InputError(
      `${name} has model format ${version}, and this release reads up to ${FORMAT_VERSION}. Upgrade Paramine.`,
    );
  }
  const headerEnd = HEADER_AT + file.readUInt32LE(12);
  const isWhole = file.toString('latin1', headerEnd - 2, headerEnd) === ']}';
  if (!isWhole || !checksumOf(file).equals(file.subarray(CHECKSUM_AT, HEADER_AT))) {
    throw new InputError(`${name} is damaged or cut short: its checksum does not match. Copy or train it again.`);
  }
}

export function unpackParts(bytes: SharedArrayBuffer): ModelParts & { checksum: string } {
  const file = Buffer.from(bytes);
  const headerEnd = HEADER_AT + file.readUInt32LE(12);
  const header = JSON.parse(file.toString('utf8', HEADER_AT, headerEnd)) as Header;
  const arrays: ModelParts['arrays'] = {};
  let offset = aligned(headerEnd);
  for (const [name, type, length] of header.arrays) {
    arrays[name] = new ARRAY_TYPES[type](bytes as unknown as ArrayBuffer, offset, length);
    offset += aligned(arrays[name].byteLength);
  }
  return { data: header.data, arrays, checksum: file.toString('hex', CHECKSUM_AT, HEADER_AT) };
}
