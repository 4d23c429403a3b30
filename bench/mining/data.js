import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { execute, measure } from '../measure.js';

/** The language pairs of the sets whose names do not end in their one language. */
const PAIRS = {
  'textberg-de-fr': ['de-fr'],
  'loose-oc-es': ['oc-es'],
  'wire-lk': ['si-en', 'ta-en'],
  'newsroom-in': ['hi-en', 'ta-en', 'ur-en', 'bn-en', 'gu-en', 'or-en'],
  world: ['es-en', 'fr-en', 'pt-en', 'it-en', 'ca-en'],
};

/** The data folder: `seed/`, `dictionary/`, and `sets/NAME/` with an input and its gold. */
export class Data {
  /** Another build of `paramine` for `mine` to run. */
  program = undefined;

  constructor({ folder, scorer, models, labels, scratch, release }) {
    Object.assign(this, { folder, scorer, models, labels, scratch, release, out: join(scratch, 'out.jsonl') });
  }

  pairsOf(set) {
    return PAIRS[set] ?? [`${set.slice(-2)}-en`];
  }

  pairOf(set) {
    return this.pairsOf(set)[0];
  }

  input(set) {
    const folder = join(this.folder, 'sets', set);
    return join(
      folder,
      readdirSync(folder).find((name) => name.startsWith('input')),
    );
  }

  lines(path) {
    return gunzipSync(readFileSync(path)).toString().trimEnd().split('\n');
  }

  documents(set) {
    return this.lines(this.input(set)).map((line) => JSON.parse(line));
  }

  write(name, lines) {
    writeFileSync(join(this.scratch, name), `${lines.join('\n')}\n`);
    return join(this.scratch, name);
  }

  /** The pair's standard model: its seed and, where there is one, its dictionary. */
  model(set, pair = this.pairOf(set)) {
    const [seed, dictionary] = ['seed', 'dictionary'].map((kind) => join(this.folder, kind, `${pair}.tsv.gz`));
    const path = join(this.models, `${pair}.model`);
    const words = existsSync(dictionary) ? ['--dictionary', dictionary] : [];
    if (!existsSync(path)) measure(['train', '--langs', pair, '--corpus', seed, ...words, '--out', path]);
    return path;
  }

  score(set, path = this.out, ...flags) {
    const labels = this.labelsOf(set) ? ['--labels', this.labelsOf(set)] : [];
    return JSON.parse(
      execute('python3', [this.scorer, join(this.folder, 'sets', set), path, ...labels, ...flags]).stdout,
    );
  }

  /** The file of further labels for an untouched set, if there is one. */
  labelsOf(set) {
    const path = this.labels && join(this.labels, `${set}.jsonl`);
    return path && existsSync(path) ? path : undefined;
  }

  /** Mines a set with its standard models, unless the flags name another or none. */
  mine(set, ...flags) {
    const pairs = flags.includes('--langs') || flags.includes('--model') ? [] : this.pairsOf(set);
    const models = pairs.flatMap((pair) => ['--model', this.model(set, pair)]);
    return measure(['mine', this.input(set), ...models, '--out', this.out, ...flags], this.program);
  }

  /** Words between spaces, in both languages. */
  words(set) {
    return this.documents(set).reduce((sum, { text }) => sum + text.split(/\s+/).length, 0);
  }
}
