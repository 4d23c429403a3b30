import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { modelFolderOf } from '../../dist/encoder/files/model-folder.js';
import { splitSentences } from '../../dist/text/sentences.js';
import { tokenize } from '../../dist/text/tokenize.js';
import { execute, measure, median } from '../measure.js';

export const LABSE = process.env.PARAMINE_BENCH_LABSE ?? 'sentence-transformers/LaBSE';

const peer = (name) => fileURLToPath(new URL(`../peers/${name}`, import.meta.url));

/** The numbers that a peer prints. The last is the seconds that its work took. */
export function runPeer(data, script, ...args) {
  const environment = process.env.PARAMINE_BENCH_VENV ?? join(data.scratch, 'venv');
  const python = join(environment, 'bin', 'python');
  if (!existsSync(python)) {
    execute('python3', ['-m', 'venv', environment]);
    execute(python, ['-m', 'pip', 'install', '--quiet', '-r', peer('requirements.txt')]);
  }
  return execute(python, [peer(script), ...args])
    .stdout.trim()
    .split('\n')
    .map(Number);
}

export function* embeddings(data) {
  yield* againstEmbeddings(data, 'news-de');
}

/** The same on real news, where the peer takes some ten minutes. */
export function* realEmbeddings(data) {
  yield* againstEmbeddings(data, 'wire-es');
}

/** A peer is given its sentences ready split, and that is not timed. */
function sentencesOf(data, set) {
  return data
    .documents(set)
    .flatMap(({ id, lang, text }) =>
      splitSentences(text, lang).map(({ start, end }) => ({ doc: id, lang, text: text.slice(start, end) })),
    );
}

function marginMining(data, sentences, ...model) {
  const path = data.write(
    'sentences.jsonl',
    sentences.map((sentence) => JSON.stringify(sentence)),
  );
  const [embedding, whole] = runPeer(data, 'margin_mining.py', path, data.out, data.scratch, ...model).slice(-2);
  return { embedding, whole };
}

/** LaBSE as a miner against LaBSE as our verifier. The miner would take most of an hour, so it is timed on a part. */
export async function* labse(data) {
  const set = 'wire-es';
  const folder = await modelFolderOf(LABSE);
  const oneIn = Number(process.env.PARAMINE_BENCH_ONE_IN ?? 20);
  // We encode a repeated text once, so the peer does too.
  const distinct = [...new Map(sentencesOf(data, set).map((sentence) => [sentence.text, sentence])).values()];
  const part = distinct.filter((_, at) => at % oneIn === 0);
  const { embedding, whole } = marginMining(data, part, folder);
  // The search grows with the square of the input, but a part says too little of it, so it is scaled as the embedding is.
  const theirs = (whole * distinct.length) / part.length;
  const timed = `${whole.toFixed(1)} s for ${part.length} of ${distinct.length} sentences, ${embedding.toFixed(1)} s of it embedding`;
  yield `LaBSE margin mining on ${set}: at least ${Math.round(theirs)} s, scaled from ${timed}`;
  const { seconds, megabytes } = data.mine(set, '--encoder', folder);
  yield `mine --encoder: ${seconds.toFixed(1)} s, ${Math.round(megabytes)} MB: ${(theirs / seconds).toFixed(1)} times as fast`;
}

function* againstEmbeddings(data, set) {
  const { whole: theirs } = marginMining(data, sentencesOf(data, set));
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
  const theirs = runPeer(data, 'fast_align.py', data.write('tokenized.txt', usable), data.scratch).at(-1);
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
