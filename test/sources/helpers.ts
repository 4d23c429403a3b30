import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { Document } from '../../src/records/document.js';
import type { Problem } from '../../src/records/errors.js';
import { countInto, type Tally } from '../../src/records/tally.js';
import { prepareDocument } from '../../src/sources/prepare.js';
import { readDocuments, type ReadOptions } from '../../src/sources/read.js';

export type Files = Record<string, string | Buffer>;

/** Writes files into a folder that is removed after the test. */
export function save(files: Files): { folder: string; paths: string[] } {
  const folder = mkdtempSync(join(tmpdir(), 'paramine-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const paths = Object.entries(files).map(([name, content]) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  });
  return { folder, paths };
}

export async function readPaths(paths: string[], options: ReadOptions = {}) {
  const [documents, problems, tally]: [Document[], Problem[], Tally] = [[], [], {}];
  const settings = { languages: ['es', 'en'], count: countInto(tally), ...options };
  for await (const input of readDocuments(paths, settings, (problem) => problems.push(problem))) {
    documents.push(...(await prepareDocument(input, settings)));
  }
  return { documents, problems, tally, texts: documents.map(({ text }) => text) };
}

export const read = (files: Files, options?: ReadOptions) => readPaths(save(files).paths, options);

export const jsonLines = (...records: unknown[]): string =>
  records.map((record) => `${JSON.stringify(record)}\n`).join('');

export function warcRecord(
  type: string,
  url: string,
  block: string | Buffer,
  contentType = 'application/http',
): Buffer {
  const fields = `WARC-Type: ${type}\r\nWARC-Target-URI: ${url}\r\nWARC-Date: 2026-03-02T00:00:00Z\r\nContent-Type: ${contentType}`;
  const header = `WARC/1.0\r\n${fields}\r\nContent-Length: ${Buffer.byteLength(block)}\r\n\r\n`;
  return Buffer.concat([header, block, '\r\n\r\n'].map((part) => Buffer.from(part)));
}

export function warcResponse(
  url: string,
  body: string | Buffer,
  headers = 'Content-Type: text/html',
  status = 200,
): Buffer {
  return warcRecord(
    'response',
    url,
    Buffer.concat([Buffer.from(`HTTP/1.1 ${status} OK\r\n${headers}\r\n\r\n`), Buffer.from(body)]),
  );
}

/** Model-written sentences that translate each other. */
export const spanish = [
  'El ayuntamiento abrió el martes una nueva biblioteca junto al río, después de tres años de obras.',
  'El edificio costó 12 millones de euros y tiene espacio para más de 400 lectores.',
  'Los niños podrán llevarse libros a casa sin pagar nada durante todo el verano.',
];
export const english = [
  'The city council opened a new library beside the river on Tuesday, after three years of works.',
  'The building cost 12 million euros and has space for more than 400 readers.',
  'Children will be able to take books home without paying anything all through the summer.',
];

export const paragraphs = (sentences: string[]): string => sentences.map((sentence) => `<p>${sentence}</p>`).join('\n');

export const newsPage = (
  title: string,
  sentences: string[],
): string => `<!doctype html><html><head><title>${title}</title>
<meta property="article:published_time" content="2026-03-02T09:00:00+01:00"></head><body>
<div class="top"><a href="/">Home</a> <a href="/sport">Sport</a></div><article>${paragraphs(sentences)}</article>
<aside class="sidebar"><a href="/other">Ten other stories</a></aside><footer>All rights reserved</footer></body></html>`;
