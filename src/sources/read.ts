import type { InputDocument } from '../records/document.js';
import { InputError, messageOf, type ReportProblem } from '../records/errors.js';
import { noCount } from '../records/tally.js';
import { openFiles } from './bytes/files.js';
import { Spool } from './bytes/spool.js';
import type { ReadContext } from './formats/format.js';
import { formats } from './formats/index.js';
import { isSiteAsset } from './formats/mirror.js';
import type { ReadOptions } from './options.js';
import { archivePartOf, isArchiveViewer, XArchives } from './posts/x-archive.js';
import { asText, HEAD_BYTES, rootElementOf, type TextFile } from './text-file.js';
import { wikiPartOf } from './wikipedia/recognise.js';

export type { ReadOptions } from './options.js';

/**
 * Streams the documents of files, folders, archives and `-`, each format recognised from its content. An unreadable
 * record or file is reported and the rest is read; only a path that does not exist throws.
 */
export async function* readDocuments(
  paths: string[],
  options: ReadOptions,
  report: ReportProblem,
): AsyncGenerator<InputDocument> {
  const context: ReadContext = { ...options, count: options.count ?? noCount, report, atEnd: [] };
  // A wiki's dump and tables make sense only together, so they are read last.
  const wiki = new Spool();
  const archives = new XArchives();
  try {
    for await (const opened of openFiles(paths, report, options.onBytes)) {
      try {
        const file = await asText(opened, options);
        if (wikiPartOf(file)) await wiki.add(file);
        else if (archivePartOf(file)) await archives.add(file, context);
        else yield* readFile(file, context);
      } catch (error) {
        report({ origin: opened.name, reason: messageOf(error) });
      }
    }
    for (const end of context.atEnd!) end();
    yield* archives.posts();
    if (wiki.places.length > 0) yield* (await import('./wikipedia/articles.js')).readWikipedia(wiki.places, context);
  } finally {
    wiki.close();
  }
}

const isOle = (head: Buffer): boolean => head.toString('hex', 0, 4) === 'd0cf11e0';

export async function* readFile(file: TextFile, context: ReadContext): AsyncGenerator<InputDocument> {
  if (isSiteAsset(file) || isArchiveViewer(file)) return context.count('dropped.read.not-text');
  // Reading on raises the error of a file that is empty only because it is damaged.
  if (file.head.trim() === '' && (await file.reader.peek(HEAD_BYTES + 1)).length <= HEAD_BYTES) {
    await file.reader.skip(Infinity);
    return context.count('dropped.read.empty-file');
  }
  if (file.head.startsWith('{\\rtf') || (/\.docx?$/i.test(file.name) && isOle(await file.reader.peek(4))))
    throw new InputError('it is RTF, or an old or encrypted Word file; save it as .docx with no password');
  const format = formats.find((candidate) => candidate.matches(file, context));
  if (format) {
    const { dateOrder } = context;
    // A page's date is read when it is rendered, which may be in another process.
    for await (const read of (await format.load()).read(file, context))
      yield dateOrder && read.html && !read.text ? { ...read, meta: { ...read.meta, dateOrder } } : read;
    return;
  }
  const root = rootElementOf(file);
  if (!root && file.innerPath !== undefined) return context.count('dropped.read.not-text');
  const found = root ? `XML with the root <${root}>` : 'binary data';
  throw new InputError(`it holds ${found}, which is not a known format; convert it to JSON Lines, CSV, PDF or text`);
}
