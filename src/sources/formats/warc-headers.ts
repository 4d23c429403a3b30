import { constants, gunzipSync } from 'node:zlib';
import { ByteReader, type Bytes } from '../bytes/byte-reader.js';
import { headerEnd, parseHeader } from './http-message.js';

const GZIP = Buffer.from('1f8b08', 'hex');
/** So much of a gzip member is inflated for its record's header. */
const HEAD_BYTES = 1024;

type Fields = Map<string, string>;

/** The header of the record that these compressed bytes start with, and the whole record's size. */
function recordAt(bytes: Buffer): { fields: Fields; size: number } | undefined {
  try {
    const head = gunzipSync(bytes.subarray(0, HEAD_BYTES), { finishFlush: constants.Z_SYNC_FLUSH });
    const end = headerEnd(head);
    const { firstLine, fields } = parseHeader(head.toString('utf8', 0, end));
    const size = end + Number(fields.get('content-length')) + '\r\n\r\n'.length;
    return firstLine.startsWith('WARC/') ? { fields, size } : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Whether every header of a WARC passes a test, found without inflating the records. Crawlers gzip each record apart, and
 * a gzip member ends with its size, which proves that it holds no other record. Any other file gives false.
 */
export async function everyHeader(compressed: Bytes, passes: (fields: Fields) => boolean): Promise<boolean> {
  const reader = new ByteReader(compressed);
  let [size, lastFour] = [0, Buffer.alloc(4)];
  try {
    for (let bytes; (bytes = await reader.peek(HEAD_BYTES)).length > 0;) {
      const record = recordAt(bytes);
      if (record ? lastFour.readUInt32LE() !== size || !passes(record.fields) : size === 0) return false;
      size = record?.size ?? size;
      const next = bytes.indexOf(GZIP, 1);
      const passed = await reader.take(next > 0 ? next : Math.max(1, bytes.length - GZIP.length));
      lastFour = Buffer.concat([lastFour, passed.subarray(-4)]).subarray(-4);
    }
    return lastFour.readUInt32LE() === size;
  } finally {
    await reader.close();
  }
}
