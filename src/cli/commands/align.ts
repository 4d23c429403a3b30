import type { Command } from 'commander';
import { maskPair } from '../../clean/mask.js';
import type { MaskName } from '../../clean/settings.js';
import { type AlignedDocuments, alignDocuments } from '../../extract/parallel/align-documents.js';
import type { Both, Model } from '../../model/model.js';
import type { Document } from '../../records/document.js';
import { InputError, type ReportProblem, UsageError } from '../../records/errors.js';
import type { LanguagePair, TextPair } from '../../records/pairs.js';
import { jsonLine } from '../../sinks/jsonl.js';
import { pairFiles, readTranslations } from '../../sources/parallel/translations.js';
import { named } from '../../text/language-tag.js';
import { checkColumns } from '../../text/language/check-columns.js';
import { wantedInFiles } from '../inputs/mine-models.js';
import { AlignSummary } from '../messages/align-summary.js';
import { warn } from '../messages/language-warnings.js';
import { Progress } from '../messages/progress.js';
import { addMaskOption } from '../options/clean-options.js';
import { repeated } from '../options/flag-values.js';
import { type ReadFlags, readOptionsOf } from '../options/read-options.js';
import { addPairOutputOptions, type PairOutputFlags, withPairOutputs } from '../outputs/pair-outputs.js';

interface Flags extends PairOutputFlags, ReadFlags {
  model?: string;
  langs?: string;
  sentencePerLine?: boolean;
  unaligned?: string;
  mask?: MaskName[];
}

/** Documents are aligned together, and learn from one another, until they have this many characters. */
const BATCH_CHARACTERS = 2_000_000;
const SAMPLED_PIECES = 7;
const PIECE_CHARACTERS = 600;

async function modelOf({ model, langs }: Flags): Promise<Model> {
  const { lanes, patterns } = await wantedInFiles({ model: model ? [model] : [], langs: langs ? [langs] : [] });
  if (lanes.length > 1 || patterns.length > 0) throw new UsageError('Align one language pair at a time.');
  return lanes[0].model;
}

/** The two documents with the first language first, whichever way they were given. */
function oriented(two: Both<Document>, languages: LanguagePair): Both<Document> {
  const piece = ({ text }: Document, n: number): string => {
    const step = Math.max(PIECE_CHARACTERS, text.length / SAMPLED_PIECES);
    return text.slice(n * step, n * step + PIECE_CHARACTERS);
  };
  const sample = Array.from({ length: SAMPLED_PIECES }, (_, n): TextPair => [piece(two[0], n), piece(two[1], n)]);
  const { isSwapped, strangers } = checkColumns(sample, languages);
  for (const stranger of strangers) warn(`${two[0].id} and ${two[1].id}: ${stranger}.`);
  if (!isSwapped) return two;
  warn(`${two[1].id} is the one in ${named(languages.source)}, so it is taken for the source.`);
  return [
    { ...two[1], lang: languages.source },
    { ...two[0], lang: languages.target },
  ];
}

const unalignedLines = ({ unaligned }: AlignedDocuments): string => unaligned.flat().map(jsonLine).join('');

async function align(source: string, target: string, flags: Flags): Promise<void> {
  const options = { ...readOptionsOf(flags), sentencePerLine: flags.sentencePerLine };
  const model = await modelOf(flags);
  const { languages } = model;
  const summary = new AlignSummary();
  let progress = new Progress('aligning');
  const report: ReportProblem = ({ origin, reason }) => {
    summary.skipped++;
    progress.note(`paramine: skipped ${origin}: ${reason}`);
  };
  const outputs = { ...flags, rest: flags.unaligned, inputs: [source, target, flags.model], languages };
  await withPairOutputs(outputs, async ({ sink, rest, hasWordLinks }) => {
    const files = await pairFiles([source, target], languages, report);
    progress = new Progress('aligning', files.length > 1 ? { total: files.length, unit: 'files' } : { unit: 'files' });
    let [batch, characters, done] = [[] as Both<Document>[], 0, 0];
    for (const [at, paths] of files.entries()) {
      for (const two of await readTranslations(paths, languages, options, report)) {
        batch.push(oriented(two, languages));
        characters += two[0].text.length + two[1].text.length;
      }
      if (characters < BATCH_CHARACTERS && at + 1 < files.length) continue;
      const onRound = (round: number): void => progress.update(done, `round ${round}`);
      for (const [n, result] of alignDocuments(model, batch, { wordLinks: hasWordLinks, onRound }).entries()) {
        progress.finish();
        summary.add(batch[n], result);
        await sink.write(result.pairs.map((pair) => maskPair(pair, flags.mask ?? [])));
        await rest?.write(unalignedLines(result));
      }
      [batch, characters, done] = [[], 0, at + 1];
    }
    if (summary.documents === 0) throw new InputError(`Nothing in ${source} and ${target} could be aligned.`);
  });
  process.stderr.write(summary.format(languages));
}

export function define(command: Command): void {
  command
    .description('link the sentences of two texts that are known to translate each other')
    .argument('<source>', 'a document, or a folder of them')
    .argument('<target>', 'its translation, or a folder of translations with matching names')
    .option('--model <file>', 'a model from "paramine train"; it helps most with short texts')
    .option('--langs <pair>', 'with no model: the two languages, such as es-en')
    .option('--sentence-per-line', 'take each line for one sentence, and split nothing');
  addMaskOption(addPairOutputOptions(command), [])
    .option('--unaligned <file>', 'write the sentences that have no translation, as JSON Lines')
    .option('--field <field=name>', 'the column or JSON path that holds a field, such as text=story', repeated)
    .option('--encoding <name>', 'the code page of files that are not Unicode (default: detected)')
    .addHelpText(
      'after',
      '\nExamples:\n  paramine align report.es.pdf report.en.pdf --langs es-en --out report.tmx\n' +
        '  paramine align books/es books/en --model es-en.model --sentence-per-line --out books.tsv',
    )
    .action(align);
}
