import { join } from 'node:path';
import { sentenceMethodNames } from '../../dist/extract/settings.js';
import { presets } from '../../dist/pipeline/presets.js';
import { measure } from '../measure.js';

const NEWS = ['news-es', 'news-de', 'news-ar', 'news-zh'];
const OTHERS = [
  'textberg-de-fr',
  'lanka-sentences-si',
  'fragments-es',
  'fragments-de',
  'refresd-fr',
  'posts-fr',
  'web-es',
];

function show({ precision, recall, f1, changed_numbers_accepted: changed = '0/0' }) {
  return `precision ${precision}, recall ${recall}, F1 ${f1}${changed === '0/0' ? '' : `, changed numbers accepted ${changed}`}`;
}

export function* quality(data) {
  for (const set of [...NEWS, ...OTHERS]) {
    const { seconds, megabytes } = data.mine(set);
    const speed =
      set === 'news-de'
        ? `; ${Math.round(data.words(set) / seconds)} words a second in ${Math.round(megabytes)} MB`
        : '';
    yield `${set}: ${show(data.score(set))}${speed}`;
  }
  const documentPairs = join(data.scratch, 'documents.jsonl');
  data.mine('lanka-documents-si', '--extract', 'sentences', '--document-pairs', documentPairs);
  yield `lanka-documents-si: best partner ${data.score('lanka-documents-si', documentPairs).best_partner}`;
  for (const [set, command, figure] of [
    ['words-es', 'align-words', 'aer'],
    ['judged-es', 'score', 'auc'],
  ]) {
    const out = join(data.scratch, 'out.txt');
    measure([command, data.input(set), '--model', data.model(set), '--out', out]);
    yield `${set}: ${figure.toUpperCase()} ${data.score(set, out)[figure]}`;
  }
}

export function* cold(data) {
  for (const set of ['loose-oc-es', ...NEWS]) {
    const { seconds } = data.mine(set, '--langs', data.pairOf(set));
    yield `${set} with no model: ${show(data.score(set))}, in ${seconds.toFixed(0)} s`;
  }
}

export function* learn(data) {
  const seed = data.lines(join(data.folder, 'seed', 'de-en.tsv.gz'));
  const model = join(data.scratch, 'small.model');
  for (const size of [2000, 0]) {
    if (size > 0)
      measure(['train', '--langs', 'de-en', '--corpus', data.write('small.tsv', seed.slice(0, size)), '--out', model]);
    const start = size > 0 ? ['--model', model] : ['--langs', 'de-en', '--passes', '0'];
    for (const flags of [[], ['--learn']]) {
      data.mine('news-de', ...start, '--extract', 'sentences', ...flags);
      yield `news-de from ${size} seed pairs, learn ${flags.length > 0 ? 'on' : 'off'}: ${show(data.score('news-de'))}`;
    }
  }
}

export function* methods(data) {
  for (const method of sentenceMethodNames) {
    const results = NEWS.map((set) => ({
      ...data.mine(set, '--extract', 'sentences', '--no-judge', '--sentence-method', method),
      ...data.score(set),
    }));
    yield `${method}: ${results.map(({ set, f1, precision }) => `${set} F1 ${f1} (precision ${precision})`).join(', ')}; news-de in ${results[1].cpuSeconds.toFixed(0)} s of CPU`;
  }
}

/** Each paper's preset beside the default, on one constructed set of each kind and on untouched Wikipedia. */
export function* papers(data) {
  for (const preset of [undefined, ...Object.keys(presets)]) {
    const flags = preset ? ['--preset', preset] : [];
    const kinds = preset ? presets[preset].extract.extract : ['sentences', 'fragments'];
    const cells = kinds.map((kind) => {
      const set = kind === 'sentences' ? 'news-es' : 'fragments-es';
      const { cpuSeconds } = data.mine(set, ...flags);
      return `${set} ${show(data.score(set))} in ${cpuSeconds.toFixed(0)} s of CPU`;
    });
    data.mine('wiki-es', ...flags);
    const score = data.score('wiki-es');
    for (const kind of kinds) {
      const { parallel, partial, wrong, unjudged } = score[kind];
      cells.push(`wiki-es ${kind}: ${parallel} parallel, ${partial} partial, ${wrong} wrong, ${unjudged} unjudged`);
    }
    yield `${preset ?? 'default'}: ${cells.join('; ')}`;
  }
}
