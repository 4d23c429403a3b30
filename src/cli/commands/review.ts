import { once } from 'node:events';
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { FileFeed } from '../../dashboard/file-feed.js';
import { isLoopback, needsToken } from '../../dashboard/guard.js';
import { LabelFile } from '../../dashboard/label-file.js';
import { mountDashboard } from '../../dashboard/mount.js';
import { InputError, messageOf, UsageError, type Problem } from '../../records/errors.js';
import type { LanguagePair } from '../../records/pairs.js';
import { parseLanguagePair } from '../../text/language-tag.js';
import { port, token as parseToken } from '../config/values.js';
import { repeated } from '../options/flag-values.js';
import { addReadOptions, readOptionsOf, type ReadFlags } from '../options/read-options.js';
import { stopSignal } from '../process/stop-signal.js';
import { loadDocuments, loadPairs } from '../review/load.js';
import type { Opened } from '../review/opened.js';

interface Flags extends ReadFlags {
  documents?: string[];
  labels?: string;
  langs?: string;
  host?: string;
  port?: number;
}

const DEFAULT_PORT = 9465;

const say = (message: string): void => void process.stderr.write(`${message}\n`);

function tokenOf(text: string | undefined): string | undefined {
  try {
    return text ? parseToken(text) : undefined;
  } catch (error) {
    throw new UsageError(`PARAMINE_TOKEN: ${messageOf(error)}`);
  }
}

/** `mined.jsonl.gz` has its labels in `mined.labels.jsonl`. */
function labelsPathOf(path: string): string {
  return path === '-' ? 'labels.jsonl' : `${path.replace(/(\.[a-z]+)?(\.gz)?$/i, '')}.labels.jsonl`;
}

function checkInputs(path: string, documents: string[]): void {
  const missing = [path, ...documents].find((file) => file !== '-' && !statSync(file, { throwIfNoEntry: false }));
  if (missing !== undefined) throw new InputError(`Cannot read ${missing}: there is no such file or folder.`);
}

async function open(path: string, { documents = [], labels }: Flags, languages?: LanguagePair): Promise<Opened> {
  const hasDocuments = documents.length > 0;
  if (path !== '-' && statSync(path).isDirectory())
    return (await import('../review/folders.js')).openFolder(path, hasDocuments, labels, say);
  const feed = new FileFeed(path === '-' ? 'standard input' : basename(path), hasDocuments);
  return { feed, labelsPath: labelsPathOf(path), load: (stop) => loadPairs(feed, path, [{ path, languages }], stop) };
}

async function review(path: string, flags: Flags): Promise<void> {
  const { host = '127.0.0.1', documents = [] } = flags;
  const token = tokenOf(process.env.PARAMINE_TOKEN);
  if (!token && !isLoopback(host)) throw new UsageError(needsToken);
  const languages = flags.langs === undefined ? undefined : parseLanguagePair(flags.langs);
  readOptionsOf(flags);
  checkInputs(path, documents);
  const skipped = ({ origin, reason }: Problem): void => say(`paramine: skipped ${origin}: ${reason}`);
  const { feed, labelsPath, logNotes, load, close } = await open(path, flags, languages);
  const labels = LabelFile.opener(flags.labels ?? labelsPath, skipped);
  const app = (await import('fastify')).fastify({ forceCloseConnections: true });
  mountDashboard(app, { host, token, feed, labels, logNotes });
  const stop = stopSignal();
  try {
    const { path: labelled } = await labels();
    const url = await app.listen({ host, port: flags.port ?? DEFAULT_PORT }).catch((error: NodeJS.ErrnoException) => {
      if (flags.port === undefined && error.code === 'EADDRINUSE') return app.listen({ host, port: 0 });
      throw new Error(`Cannot listen: ${messageOf(error)}. Choose another --port or --host.`, { cause: error });
    });
    say(`Open ${url} to review. Labels go to ${labelled}. Ctrl-C stops.`);
    await load(stop);
    if (feed instanceof FileFeed) {
      if (documents.length > 0) await loadDocuments(feed, documents, flags, stop);
      feed.loading = undefined;
      for (const warning of stop.aborted ? [] : feed.warnings()) say(`paramine: ${warning}`);
    }
    if (!stop.aborted) await once(stop, 'abort');
  } finally {
    await app.close();
    await close?.();
  }
}

export function define(command: Command): void {
  command
    .description('search, inspect and judge mined pairs in a browser')
    .argument('<path>', 'a state folder, an export folder, or what "paramine mine" wrote; - for standard input')
    .option('--documents <file>', 'what was mined, to show and align whole documents; may be repeated', repeated)
    .option(
      '--labels <file>',
      'where labels are kept (default: labels.jsonl in the state folder; NAME.labels.jsonl beside a file)',
    )
    .option('--langs <pair>', 'the languages of a TSV or Moses file, such as es-en')
    .option('--host <address>', 'where to listen; other than loopback needs PARAMINE_TOKEN (default: 127.0.0.1)')
    .option('--port <n>', `its port (default: ${DEFAULT_PORT}, or a free one if that is taken)`, port)
    .addHelpText('after', '\nExamples:\n  paramine review mined.jsonl --documents news.jsonl\n  paramine review state');
  addReadOptions(command).action(review);
}
