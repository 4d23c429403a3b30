import type { Gold } from '../../eval/gold.js';
import { InputError, type ReportProblem } from '../../records/errors.js';
import { readLabels } from '../../records/labels.js';
import type { LanguagePair } from '../../records/pairs.js';
import { readCorpus } from '../../sources/corpus.js';
import { readLines } from '../../sources/lines.js';
import { goldFormatOf, readListedPairs } from '../../sources/listed-pairs.js';

export async function readGoldInto(
  gold: Gold,
  path: string,
  languages: LanguagePair,
  report: ReportProblem,
): Promise<void> {
  const format = await goldFormatOf(path);
  if (format === 'labels') {
    for (const label of await readLabels(readLines(path), path, report)) gold.addLabel(label);
  } else if (format === 'pairs') {
    for await (const pair of readListedPairs(path, report)) gold.addPair(pair);
  } else {
    for await (const pairs of readCorpus([path], languages, report)) {
      for (const [source, target] of pairs) gold.addPair({ source: { text: source }, target: { text: target } });
    }
  }
  if (gold.isEmpty) throw new InputError(`${path} holds no gold. Give labels, mined pairs or a parallel corpus.`);
}
