import type { Type } from 'avsc';
import { InputError, messageOf } from '../../records/errors.js';
import { fingerprint } from './fingerprint.js';
import { readBounded } from './read-bounded.js';
import type { SchemaRegistry } from './registry.js';
import { loadEarlierSchemas, loadSchema } from './schemas.js';

const singleObjectMagic = Buffer.from([0xc3, 0x01]);
const maxRegistrySchemas = 1000;

type Read = (body: Buffer) => unknown;

export interface CodecOptions {
  /** Write Confluent's framing, under this subject, and read it too. */
  registry?: { client: SchemaRegistry; subject: string };
  /** Also hand over values that do not fit the schema, for the caller to make sense of. */
  anyShape?: boolean;
  schemaFolder?: URL;
}

/** Writes one topic's values as Avro. Reads Avro in either framing and any known version of the schema, and JSON. */
export class Codec {
  private readonly type: Type;
  private readonly byFingerprint = new Map<string, Read>();
  private readonly byRegistryId = new Map<number, Read>();
  private header: Buffer | undefined;

  constructor(
    schema: string,
    private readonly options: CodecOptions = {},
  ) {
    this.type = loadSchema(schema, options.schemaFolder);
    for (const writer of [...loadEarlierSchemas(schema, options.schemaFolder), this.type]) {
      this.byFingerprint.set(fingerprint(writer).toString('hex'), this.readerOf(writer));
    }
  }

  async encode(value: unknown): Promise<Buffer> {
    this.header ??= await this.makeHeader();
    try {
      return Buffer.concat([this.header, this.type.toBuffer(value)]);
    } catch (error) {
      throw new InputError(`It does not fit the schema ${this.type.name}: ${messageOf(error).slice(0, 200)}`);
    }
  }

  /** Throws an `InputError` if the fault is the record's. */
  async decode(bytes: Buffer): Promise<unknown> {
    if (bytes.subarray(0, 2).equals(singleObjectMagic)) {
      const id = bytes.toString('hex', 2, 10);
      const read = this.byFingerprint.get(id);
      if (read) return read(bytes.subarray(10));
      throw new InputError(`Its Avro fingerprint ${id} is not that of ${this.type.name} in any version known here.`);
    }
    const isRegistered = bytes[0] === 0 && bytes.length >= 5;
    const value = isRegistered ? (await this.registered(bytes.readUInt32BE(1)))(bytes.subarray(5)) : parseJson(bytes);
    if (this.options.anyShape || this.type.isValid(value)) return value;
    throw new InputError(`It does not fit the schema ${this.type.name}.`);
  }

  private async makeHeader(): Promise<Buffer> {
    const { registry } = this.options;
    if (!registry) return Buffer.concat([singleObjectMagic, fingerprint(this.type)]);
    const header = Buffer.alloc(5);
    header.writeUInt32BE(await registry.client.register(registry.subject, this.type), 1);
    return header;
  }

  private async registered(id: number): Promise<Read> {
    const { registry } = this.options;
    if (!registry) throw new InputError('It is framed for a schema registry. Set schemaRegistry.url.');
    if (this.byRegistryId.size > maxRegistrySchemas) this.byRegistryId.clear();
    const read = this.byRegistryId.get(id) ?? this.readerOf(await registry.client.schema(id));
    this.byRegistryId.set(id, read);
    return read;
  }

  /** Resolves versions of our record to the current one. Another producer's record is read as it is, like JSON. */
  private readerOf(writer: Type): Read {
    const { type } = this;
    let resolver: ReturnType<Type['createResolver']> | undefined;
    return (body) => {
      try {
        if (writer === type || writer.name !== type.name) return plain(readBounded(writer, body));
        return plain(readBounded((resolver ??= type.createResolver(writer)), body));
      } catch (error) {
        throw new InputError(`Its Avro cannot be read: ${messageOf(error)}`);
      }
    };
  }
}

function parseJson(bytes: Buffer): unknown {
  try {
    const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
    return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    throw new InputError(`It is neither framed Avro nor JSON in UTF-8: ${messageOf(error)}`);
  }
}

/** Plain objects without null fields, as the record was before it was written. */
function plain(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Buffer.isBuffer(value)) return value;
  if (Array.isArray(value)) return value.map(plain);
  const fields = Object.entries(value).filter(([, field]) => field !== null);
  return Object.fromEntries(fields.map(([name, field]) => [name, plain(field)]));
}
