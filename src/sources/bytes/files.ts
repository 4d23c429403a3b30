import { createReadStream } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { InputError, messageOf, type ReportProblem } from '../../records/errors.js';
import { limits, tooLarge } from '../limits.js';
import { isOfficeText, isTar, isZip, tarMembers, zipMembers } from './archives.js';
import { ByteReader, type Bytes } from './byte-reader.js';
import { decompress } from './decompress.js';

/** One file's content, out of any compression or archive. It is readable until the next file is asked for. */
export interface InputFile {
  /** For messages: `site.tar.gz/en/index.html`. */
  name: string;
  /** The path on disk that it came from, unless that was standard input. */
  path?: string;
  /** Its path inside the folder or archive that the user named, if they named one. */
  innerPath?: string;
  /** It came out of compression or an archive, so `path` does not hold its bytes as they are. */
  isUnpacked?: boolean;
  reader: ByteReader;
}

export type Place = Omit<InputFile, 'reader'>;
type OnBytes = (bytes: number) => void;

const isClutter = (path: string): boolean => /(^|\/)(\.[^./]|__MACOSX\/|Thumbs\.db$|desktop\.ini$)/.test(path);

/** Files, folders (in name order), archives and `-`. A path that cannot be opened stops the call before any is read. */
export async function* openFiles(paths: string[], report: ReportProblem, onBytes?: OnBytes): AsyncGenerator<InputFile> {
  const folders = await Promise.all(paths.map(isFolder));
  for (const [index, given] of paths.entries()) {
    for await (const path of folders[index] ? filesUnder(given, report) : [given]) {
      const innerPath = folders[index] ? relative(given, path).split(sep).join('/') : undefined;
      const place = path === '-' ? { name: 'standard input' } : { name: path, path, innerPath };
      yield* unpack(place, bytesOf(path, onBytes), 0, report);
    }
  }
}

/** For an input, which must be there. */
export async function isFolder(path: string): Promise<boolean> {
  try {
    return path !== '-' && (await stat(path)).isDirectory();
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new InputError(`${path}: ${missing ? 'no such file or folder' : messageOf(error)}`);
  }
}

export async function* filesUnder(
  folder: string,
  report: ReportProblem,
  seen = new Set<string>(),
): AsyncGenerator<string> {
  const real = await realpath(folder);
  if (seen.has(real)) return;
  seen.add(real);
  for (const name of (await readdir(folder)).sort()) {
    if (isClutter(name)) continue;
    const path = join(folder, name);
    try {
      const entry = await stat(path);
      if (entry.isDirectory()) yield* filesUnder(path, report, seen);
      else if (entry.isFile()) yield path;
    } catch (error) {
      report({ origin: path, reason: messageOf(error) });
    }
  }
}

async function* bytesOf(path: string, onBytes?: OnBytes): Bytes {
  for await (const chunk of path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 1 << 17 })) {
    onBytes?.((chunk as Buffer).length);
    yield chunk as Buffer;
  }
}

async function* unpack(place: Place, bytes: Bytes, depth: number, report: ReportProblem): AsyncGenerator<InputFile> {
  const reader = new ByteReader(bytes);
  try {
    if (depth > limits.containerDepth) {
      throw new InputError(`archives and compression nest deeper than the limit of ${limits.containerDepth}`);
    }
    // A live pipe may have sent one short line so far; no archive starts with a whole line of text.
    let head = await reader.peek(10);
    if (!head.includes('\n')) head = await reader.peek(512);
    const inflated = decompress(head, reader.stream());
    if (inflated) return yield* unpack(place, inflated, depth + 1, report);
    const isArchive = isTar(head) || (isZip(head) && !isOfficeText(place.name, await reader.peek(32768)));
    if (!isArchive) return yield { ...place, isUnpacked: depth > 0, reader };
    const onDisk = depth === 0 && place.path !== undefined && (await stat(place.path)).isFile();
    const members = isTar(head)
      ? tarMembers(reader)
      : zipMembers(onDisk ? place.path! : await wholeBytes(reader, 'a zip in a pipe or archive', limits.recordChars));
    for await (const member of members) {
      const innerPath = member.name.replace(/^\.\//, '');
      if (isClutter(innerPath)) continue;
      yield* unpack(
        { name: `${place.name}/${innerPath}`, path: place.path, innerPath },
        member.bytes,
        depth + 1,
        report,
      );
    }
  } catch (error) {
    report({ origin: place.name, reason: messageOf(error) });
  } finally {
    await reader.close();
  }
}

export async function wholeBytes(reader: ByteReader, what: string, limit: number): Promise<Buffer> {
  const bytes = await reader.take(limit + 1);
  if (bytes.length > limit) throw new InputError(tooLarge(what, limit));
  return bytes;
}

/** Opens a file once more, for formats that need two passes or two files in step. */
export async function* reopen({ name, path }: Place): AsyncGenerator<InputFile> {
  if (path === undefined || !(await stat(path)).isFile()) {
    throw new InputError(`${name}: this format cannot be read from a pipe; give it as a file`);
  }
  for await (const file of openFiles([path], () => {})) if (file.name === name) return yield file;
}
