// Perplexity by Paramine and by KenLM: for a model that Paramine estimates and writes as ARPA, and for one that it reads.
// usage: node bench/kenlm.js DATA_FOLDER [PYTHON]     PYTHON must be able to import kenlm.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { arpaLines, ArpaReader } from '../dist/model/ngram/arpa.js';
import { estimateNgrams } from '../dist/model/ngram/kneser-ney.js';
import { NgramModel } from '../dist/model/ngram/ngram-model.js';
import { NumberedTextBuilder } from '../dist/model/ngram/numbered-text.js';
import { tokenize } from '../dist/text/tokenize.js';

const [TRAINING, TEST, MOST_NGRAMS] = [20_000, 1000, 100_000];
const [data, python = 'python3'] = process.argv.slice(2);
if (!data) {
  console.error('usage: node bench/kenlm.js DATA_FOLDER [PYTHON]');
  process.exit(2);
}
const scratch = mkdtempSync(join(tmpdir(), 'paramine-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
const linesOf = (path) => String(gunzipSync(readFileSync(join(data, path)))).split('\n');
const english = linesOf('seed/es-en.tsv.gz')
  .slice(0, TRAINING + TEST)
  .map((line) => line.split('\t')[1]);
let test = english.slice(TRAINING).map((line) => tokenize(line).map(({ form }) => form));
const perplexity = (log10) => (10 ** (-log10 / test.reduce((sum, words) => sum + words.length + 1, 0))).toFixed(3);

function compare(name, model, lines) {
  const path = join(scratch, 'model.arpa');
  writeFileSync(path, `${lines.join('\n')}\n`);
  const script = 'import kenlm, sys; m = kenlm.Model(sys.argv[1]); print(sum(m.score(line) for line in sys.stdin))';
  const input = test.map((words) => `${words.join(' ')}\n`).join('');
  const theirs = Number(execFileSync(python, ['-X', 'utf8', '-c', script, path], { input, stdio: 'pipe' }));
  const ours = test.reduce((sum, words) => sum + model.scoreSentence(words), 0);
  console.log(`${name}: Paramine ${perplexity(ours)}, KenLM ${perplexity(theirs)}`);
}

const builder = new NumberedTextBuilder();
for (const line of english.slice(0, TRAINING)) builder.add(line);
for (const [name, most] of Object.entries({ estimated: Infinity, 'estimated and pruned': MOST_NGRAMS })) {
  const model = new NgramModel(estimateNgrams([builder.finish()], 3, most));
  compare(name, model, [...arpaLines(model)]);
}
const [reader, lines] = [new ArpaReader(), linesOf('formats/smt/europarl.arpa.gz')];
for (const line of lines) reader.add(line);
const imported = new NgramModel(reader.finish());
// This file has no <unk>, and the penalty for unknown words would drown all else.
test = test.map((words) => words.filter((word) => imported.idOf(word) !== imported.unknown));
compare('a 5-gram model read from ARPA', imported, lines);
