import { Readable } from 'node:stream';
import { InputError } from '../../records/errors.js';
import type { ByteReader, Bytes } from './byte-reader.js';
import { checkExpansion } from './decompress.js';

export interface Member {
  name: string;
  bytes: Bytes;
}

export const isTar = (head: Buffer): boolean => head.toString('latin1', 257, 262) === 'ustar';
export const isZip = (head: Buffer): boolean => head.toString('hex', 0, 4) === '504b0304';

/** A zip that is a Word or OpenDocument text file, by its name or by the names in its first bytes. */
export const isOfficeText = (name: string, head: Buffer): boolean =>
  isZip(head) &&
  (/\.(doc[xm]|dotx|odt)$/i.test(name) ||
    /^[^]{30}(?:mimetype[^]{0,40}opendocument\.text|word\/|(?:\[Content_Types\]\.xml|_rels\/|docProps\/)[^]*word\/)/.test(
      head.toString('latin1', 0, 32768),
    ));

/** A failure of the bytes underneath, such as of their decompression, keeps its own message. */
function tarFault(error: unknown): unknown {
  if (error instanceof InputError || (error as NodeJS.ErrnoException).code) return error;
  return new InputError('the tar archive is truncated or damaged');
}

/** The regular files of a ustar, GNU or pax archive. Nothing is written to disk, so a member's name is only a name. */
export async function* tarMembers(reader: ByteReader): AsyncGenerator<Member> {
  const archive = (await import('tar-stream')).extract();
  const bytes = Readable.from(reader.stream()).on('error', (error) => archive.destroy(error));
  bytes.pipe(archive);
  try {
    for await (const entry of archive) {
      // A reader may stop early, and must not end the entry, which would end the archive.
      const chunks = (entry as AsyncIterable<unknown> as Bytes)[Symbol.asyncIterator]();
      async function* content(): Bytes {
        const next = (): Promise<IteratorResult<Buffer>> =>
          chunks.next().catch((error) => Promise.reject(tarFault(error)));
        for (let chunk = await next(); !chunk.done; chunk = await next()) yield chunk.value;
      }
      if (entry.header.type === 'file') yield { name: entry.header.name, bytes: content() };
      while (!(await chunks.next()).done);
    }
  } catch (error) {
    throw tarFault(error);
  } finally {
    bytes.destroy();
  }
}

/** A zip's directory is at its end, so it is read from a file or from memory, not from a stream. */
export async function* zipMembers(zip: string | Buffer, isDocument = false): AsyncGenerator<Member> {
  const yauzl = await import('yauzl');
  const options = { lazyEntries: true, autoClose: false };
  const opening = typeof zip === 'string' ? yauzl.openPromise(zip, options) : yauzl.fromBufferPromise(zip, options);
  const file = await opening.catch(() => {
    throw new InputError('the zip archive is truncated or damaged');
  });
  try {
    let bytesOut = 0;
    for await (const entry of file.eachEntry()) {
      if (!isDocument && /^(\[Content_Types\]\.xml|_rels\/|xl\/|word\/|docProps\/|mimetype$)/.test(entry.fileName)) {
        throw new InputError('it is a spreadsheet, a presentation or an e-book; save it as CSV, PDF or plain text');
      }
      if (entry.fileName.endsWith('/')) continue;
      checkExpansion(file.fileSize, (bytesOut += entry.uncompressedSize));
      async function* content(): Bytes {
        yield* await file.openReadStreamPromise(entry);
      }
      yield { name: entry.fileName, bytes: content() };
    }
  } finally {
    file.close();
  }
}
