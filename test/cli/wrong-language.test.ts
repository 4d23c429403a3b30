import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Model } from '../../src/model/model.js';
import { english, jsonLines as asLines, save, spanish } from '../sources/helpers.js';
import { jsonLines, paramine } from '../support/cli.js';

const french = 'La mairie a ouvert mardi une nouvelle bibliothèque près de la rivière, après trois ans de travaux.';
const table = (...columns) => spanish.map((_, at) => `${columns.map((column) => column[at]).join('\t')}\n`).join('');
const modelOf = (source) => Buffer.from(new Uint8Array(Model.empty({ source, target: 'en' }).bytes));
const documents = asLines(...[spanish[0], english[0], french].map((text) => ({ text, link: 'a' })));
const workplace = () =>
  save({
    'seed.tsv': table(spanish, english),
    'swapped.tsv': table(english, spanish),
    'text.es': spanish.map((text, at) => `${at}\t${text}\n`).join(''),
    phrases: [0, 6]
      .flatMap((from) =>
        spanish.map((text, at) =>
          [english[at], text]
            .map((side) =>
              side
                .split(' ')
                .slice(from, from + 5)
                .join(' '),
            )
            .join(' ||| '),
        ),
      )
      .join('\n'),
    'es.model': modelOf('es'),
    'fr.model': modelOf('fr'),
    'news.jsonl': documents,
  }).folder;
const run = (line, cwd = workplace(), input = undefined) => paramine(line.split(' '), { cwd, input });

test('train shows what it took each column for, file by file', async () => {
  const { stderr } = await run('train --langs es-en --corpus seed.tsv --corpus swapped.tsv --workers 1 --out m');
  expect(stderr).toContain(`seed.tsv:\n  Spanish (es) from column 1: "${spanish[0]}"\n  English (en) from column 2`);
  expect(stderr).toContain(`swapped.tsv:\n  Spanish (es) from column 2: "${spanish[0]}"`);
  expect(stderr).not.toContain('warning');
});

test.each([
  [
    'train --langs de-en --corpus seed.tsv --workers 1 --out m',
    'the side taken for German (de) looks like Spanish (es)',
  ],
  ['train --langs sp-en --corpus seed.tsv --workers 1 --out m', 'Did you mean Spanish (es)?'],
  ['train --langs es-en --corpus seed.tsv --mono en=text.es --workers 1 --out m', 'text.es is given for English (en)'],
  [
    'train --langs es-en --corpus seed.tsv --phrase-table phrases --workers 1 --out m',
    'seems to have English (en) first',
  ],
  ['run --langs sp-en --state state --until-idle --workers 1', 'Did you mean Spanish (es)?'],
  ['score swapped.tsv --model es.model', 'its columns look swapped'],
  ['align-words seed.tsv --model fr.model', 'looks like Spanish (es)'],
])('%s', async (line, warning) => expect((await run(line)).stderr).toContain(warning));

test('mine uses every model and every --langs, even on a pipe', async () => {
  for (const flags of ['--model es.model --model fr.model', '--langs es-en,fr-en --passes 0']) {
    const folder = workplace();
    await run(`mine - ${flags} --workers 1 --document-pairs paired --format moses --out out/corpus`, folder, documents);
    const paired = jsonLines(readFileSync(join(folder, 'paired'), 'utf8'));
    expect(paired.map(({ source, target }) => `${source.lang}-${target.lang}`)).toEqual(['es-en', 'fr-en']);
    expect(readdirSync(join(folder, 'out'))).toEqual(
      ['es-en.en', 'es-en.es', 'fr-en.en', 'fr-en.fr'].map((end) => `corpus.${end}`),
    );
  }
});

test('TSV, which does not name its languages, gets a file for each language pair', async () => {
  const [folder, call] = [workplace(), 'mine - --model es.model --model fr.model --workers 1'];
  await run(`${call} --out out/pairs.tsv.gz`, folder, documents);
  expect(readdirSync(join(folder, 'out'))).toEqual(['pairs.es-en.tsv.gz', 'pairs.fr-en.tsv.gz']);
  await expect(run(`${call} --format tsv`, folder, documents)).rejects.toThrow(/a file for each language pair/);
});

test('mine names the language that is missing, and those that it saw', async () => {
  const input = asLines(...[...english, french].map((text) => ({ text })));
  const { stderr } = await run('mine - --model es.model --workers 1', workplace(), input);
  expect(stderr).toContain('No document is in Spanish (es). The input has 3 in English (en), 1 in French (fr).');
  expect(stderr).not.toContain('--window');
});
