import { type Command, Option } from 'commander';
import { alignTokenized, type Symmetrization, symmetrizations } from '../../model/align/align-tokenized.js';
import { formatLinks } from '../../model/align/symmetrize.js';
import { loadModel } from '../../pipeline/model-file.js';
import { checkOutputs } from '../outputs/check-outputs.js';
import { addLineOptions, type LineFlags, mapPairLines } from '../outputs/pair-lines.js';

interface Flags extends LineFlags {
  model: string;
  symmetrize: Symmetrization;
}

export function define(command: Command): void {
  command
    .description('print a line of 0-based i-j word links for each pair; tokens are split at spaces')
    .argument('<pairs>', 'source, a tab or |||, then target on each line; - for standard input')
    .requiredOption('--model <file>', 'a model from "paramine train"')
    .addOption(
      new Option('--symmetrize <name>', 'how the two directions are combined')
        .choices(Object.keys(symmetrizations))
        .default('agreement'),
    )
    .addHelpText('after', '\nExample:\n  paramine align-words pairs.tsv --model es-en.model --symmetrize refined')
    .action(async (path: string, flags: Flags) => {
      await checkOutputs({ inputs: [path, flags.model], outputs: [flags.out ?? '-'] });
      const model = await loadModel(flags.model);
      await mapPairLines('aligning', { ...flags, path, languages: model.languages }, (_, pair) => {
        const alignment = pair ? formatLinks(alignTokenized(model, pair, flags.symmetrize)) : '';
        return { text: alignment, fields: { alignment } };
      });
    });
  addLineOptions(command);
}
