import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { splitSentences } from '../../dist/text/sentences.js';
import { tokenize } from '../../dist/text/tokenize.js';
import { execute, measure, median } from '../measure.js';

const peer = (name) => fileURLToPath(new URL(`../peers/${name}`, import.meta.url));

/** Each peer prints the seconds that its work took. */
function runPeer(data, script, ...args) {
  const environment = process.env.PARAMINE_BENCH_VENV ?? join(data.scratch, 'venv');
  const python = join(environment, 'bin', 'python');
  if (!existsSync(python)) {
    execute('python3', ['-m', 'venv', environment]);
    execute(python, ['-m', 'pip', 'install', '--quiet', '-r', peer('requirements.txt')]);
  }
  return Number(
    execute(python, [peer(script), ...args])
      .stdout.trim()
      .split('\n')
      .at(-1),
  );
}

export function* embeddings(data) {
  yield* againstEmbeddings(data, 'news-de');
}

/** The same on real news, where the peer takes some ten minutes. */
export function* realEmbeddings(data) {
  yield* againstEmbeddings(data, 'wire-es');
}

function* againstEmbeddings(data, set) {
  // The peer is given its sentences ready split, and that is not timed.
  const sentences = data
    .documents(set)
    .flatMap(({ id, lang, text }) =>
      splitSentences(text, lang).map(({ start, end }) =>
        JSON.stringify({ doc: id, lang, text: text.slice(start, end) }),
      ),
    );
  const theirs = runPeer(data, 'margin_mining.py', data.write('sentences.jsonl', sentences), data.out, data.scratch);
  const [words, { f1 }] = [data.words(set), data.score(set)];
  yield `MiniLM margin mining on ${set}: ${theirs.toFixed(1)} s, ${Math.round(words / theirs)} words a second${f1 === undefined ? '' : `, F1 ${f1}`}`;
  for (const kinds of ['sentences', 'sentences,fragments']) {
    const { seconds, megabytes } = median(() => data.mine(set, '--extract', kinds));
    const own = `${seconds.toFixed(2)} s, ${Math.round(words / seconds)} words a second, ${Math.round(megabytes)} MB`;
    yield `mine --extract ${kinds}: ${own}: ${(theirs / seconds).toFixed(1)} times as fast`;
  }
}

export function* training(data) {
  const seed = join(data.folder, 'seed', 'fr-en.europarl.tsv.gz');
  const tokenized = data.lines(seed).map((line) =>
    line.split('\t').map((text) =>
      tokenize(text)
        .map(({ form }) => form)
        .join(' '),
    ),
  );
  const usable = tokenized.filter(([source, target]) => source && target).map((pair) => pair.join(' ||| '));
  const theirs = runPeer(data, 'fast_align.py', data.write('tokenized.txt', usable), data.scratch);
  const { seconds, megabytes } = measure([
    'train',
    '--langs',
    'fr-en',
    '--corpus',
    seed,
    '--out',
    join(data.scratch, 'large.model'),
  ]);
  yield `train on Europarl: ${seconds.toFixed(1)} s in ${Math.round(megabytes)} MB; fast_align ${theirs.toFixed(1)} s: ${(theirs / seconds).toFixed(2)} times as fast`;
}
