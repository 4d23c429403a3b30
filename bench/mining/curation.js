// `align`, `filter`, and the sites that are suspected of machine translation.
import { closeSync, openSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { siteOf } from '../../dist/text/hosts.js';
import { measure } from '../measure.js';

const SET = 'textberg-de-fr';

/** The scorer knows a side by its document's id, and `align` by its file. */
function scoreLinks(data, ids) {
  const pairs = readFileSync(data.out, 'utf8').trimEnd().split('\n').map(JSON.parse);
  for (const { source, target } of pairs) [source.doc, target.doc] = ids;
  return data.score(SET, data.write('links.jsonl', pairs.map(JSON.stringify)));
}

export function* align(data) {
  const documents = data.documents(SET);
  const files = documents.map(({ id, sentences }) => data.write(`${id}.txt`, sentences));
  const ids = documents.map(({ id }) => id);
  for (const flags of [
    ['--model', data.model(SET)],
    ['--langs', 'de-fr'],
  ]) {
    measure(['align', ...files, '--sentence-per-line', '--out', data.out, ...flags]);
    const { precision, recall, f1 } = scoreLinks(data, ids);
    yield `align ${SET} with ${flags[0]}: strict precision ${precision}, recall ${recall}, F1 ${f1}`;
  }
  const seed = data.lines(join(data.folder, 'seed', 'es-en.tsv.gz')).map((line) => line.split('\t'));
  for (const size of [2500, 10_000, 40_000]) {
    const sides = ['es', 'en'].map((lang, side) =>
      data.write(
        `book.${lang}`,
        seed.slice(0, size).map((pair) => pair[side]),
      ),
    );
    const flags = ['--langs', 'es-en', '--sentence-per-line', '--out', join(data.scratch, 'book.tsv')];
    const { cpuSeconds, megabytes } = measure(['align', ...sides, ...flags]);
    yield `align ${size} sentences: ${cpuSeconds.toFixed(1)} s of CPU, ${Math.round(megabytes)} MB`;
  }
}

const spelt = (number) => [...number.toString(20)].map((digit) => 'abcdefghilmnoprstuvz'[parseInt(digit, 20)]).join('');

/** Seed pairs over and over, each made new by a name of its own. */
function writeCorpus(data, size) {
  const seed = data.lines(join(data.folder, 'seed', 'es-en.tsv.gz'));
  const path = join(data.scratch, 'corpus.tsv');
  const file = openSync(path, 'w');
  for (let first = 0; first < size; first += seed.length) {
    const lines = seed
      .slice(0, size - first)
      .map((line, at) => `${line.replace(/^|(?<=\t)/g, `Ma${spelt(first + at)}: `)}\n`);
    writeSync(file, lines.join(''));
  }
  closeSync(file);
  return path;
}

export function* filter(data) {
  const model = ['--model', data.model('judged-es')];
  const dropped = join(data.scratch, 'dropped.jsonl');
  measure(['filter', data.input('judged-es'), ...model, '--no-dedup', '--out', data.out, '--dropped', dropped]);
  const { labels } = JSON.parse(gunzipSync(readFileSync(join(data.folder, 'sets/judged-es/gold.json.gz'))));
  const kept = readFileSync(data.out, 'utf8').trimEnd().split('\n');
  const valid = kept.filter((line) => labels[Number(/\d+$/.exec(JSON.parse(line).source.doc)) - 1]).length;
  const allValid = labels.filter(Boolean).length;
  yield `filter judged-es: keeps ${valid} of ${allValid} valid pairs, and ${kept.length - valid} of ${labels.length - allValid} bad ones`;

  for (const [size, ...flags] of [[100_000], [1_000_000, '--no-judge']])
    yield throughput(data, size, ...model, ...flags);
}

export function* filterLarge(data) {
  yield throughput(data, 10_000_000, '--model', data.model('judged-es'), '--no-judge');
}

function throughput(data, size, ...flags) {
  const corpus = writeCorpus(data, size);
  const { seconds, megabytes, stderr } = measure(['filter', corpus, ...flags, '--format', 'tsv', '--out', '/dev/null']);
  rmSync(corpus);
  const kept = /(\S+) +kept/.exec(stderr)[1];
  return `filter ${[size, ...flags.slice(2)].join(' ')}: ${Math.round(size / seconds)} pairs a second in ${Math.round(megabytes)} MB; ${kept} kept`;
}

export function* republishers(data) {
  for (const set of ['wire-es', 'outlet-fr']) {
    const hosts = [
      ...data.mine(set, '--no-exclude-machine-translated').stderr.matchAll(/^ {2}(\S+): \d+ of .* translated whole/gm),
    ].map(([, host]) => host);
    const pairs = readFileSync(data.out, 'utf8').trimEnd().split('\n').map(JSON.parse);
    const theirs = pairs.filter(({ source, target }) => [source, target].some((side) => hosts.includes(siteOf(side))));
    const flagged = pairs.filter(({ flags }) => flags?.includes('machine-translated'));
    yield `${set}: suspects ${hosts.join(', ') || 'none'}; ${theirs.length} of ${pairs.length} pairs are theirs, and ${flagged.length} flagged`;
  }
}
