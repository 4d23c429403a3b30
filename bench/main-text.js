// Word F1 of the main text of formats/articles against each page's expected paragraphs.
// Usage: node bench/main-text.js DATA_FOLDER
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { prepareDocument } from '../dist/sources/prepare.js';
import { readDocuments } from '../dist/sources/read.js';

if (!process.argv[2]) throw new Error('Give the data folder: node bench/main-text.js DATA_FOLDER');
const root = join(process.argv[2], 'formats', 'articles');

/** Chinese and Japanese count by character. */
const wordsOf = (text) =>
  text.toLowerCase().match(/[\u3040-\u30ff\p{sc=Han}]|[^\P{L}\u3040-\u30ff\p{sc=Han}]+|\p{N}+/gu) ?? [];

function f1(found, expected) {
  const left = new Map();
  for (const word of expected) left.set(word, (left.get(word) ?? 0) + 1);
  const shared = found.filter((word) => left.get(word) > 0 && left.set(word, left.get(word) - 1)).length;
  return (200 * shared) / (found.length + expected.length);
}

const textOf = ({ body }) =>
  [body.summary, ...body.sections.flatMap((part) => [part.headline, part.paragraphs])].flat().join('\n');

const scores = [];
for (const name of readdirSync(root, { recursive: true })
  .filter((file) => file.endsWith('.html.gz'))
  .sort()) {
  // A publisher's file has one expected article for each of its pages, and does not say which is which.
  const versions = Object.values(
    JSON.parse(readFileSync(join(root, name.replace(/(_\d+){3}\.html\.gz$/, '.json')), 'utf8')),
  );
  for await (const input of readDocuments([join(root, name)], {}, console.error)) {
    const [{ text }] = await prepareDocument(input, { languages: [] });
    scores.push(
      Math.max(...versions.filter(({ body }) => body).map((version) => f1(wordsOf(text), wordsOf(textOf(version))))),
    );
    console.error(`${scores.at(-1).toFixed(1).padStart(5)}  ${name}`);
  }
}
const mean = scores.reduce((sum, score) => sum + score) / scores.length;
console.log(JSON.stringify({ pages: scores.length, meanWordF1: Number(mean.toFixed(1)) }));
