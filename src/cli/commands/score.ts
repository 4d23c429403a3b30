import type { Command } from 'commander';
import { createCleaner } from '../../clean/cleaner.js';
import type { RuleName } from '../../clean/settings.js';
import { classifyTexts } from '../../extract/classify-texts.js';
import { loadModel } from '../../pipeline/model-file.js';
import type { TextPair } from '../../records/pairs.js';
import { openVerifier } from '../inputs/open-verifier.js';
import { addRuleOptions, type CleanFlags, cleanSettingsOf } from '../options/clean-options.js';
import { addEncoderOption, type EncoderFlags } from '../options/encoder-option.js';
import { checkOutputs } from '../outputs/check-outputs.js';
import { addLineOptions, type LineFlags, mapPairLines } from '../outputs/pair-lines.js';

interface Flags extends CleanFlags, EncoderFlags, LineFlags {
  model: string;
}

/** A broken rule scales the score, so that order is kept. Some rules say "unfit to train on", not "no translation". */
const UNFIT: Partial<Record<RuleName, number>> = { garbled: 0.45, menu: 0.45, looping: 0.45, 'too-long': 0.45 };
const NO_TRANSLATION = 0.02;
/** For texts that differ in a name, a negation or the like. */
const DISAGREES = 0.2;

export function define(command: Command): void {
  command
    .description('print each line again with the probability that its two texts translate each other')
    .argument('<pairs>', 'source, a tab or |||, then target on each line; - for standard input')
    .requiredOption('--model <file>', 'a model from "paramine train"')
    .addHelpText('after', '\nExample:\n  paramine score crawl.tsv --model es-en.model --out scored.tsv');
  addRuleOptions(addEncoderOption(addLineOptions(command))).action(async (path: string, flags: Flags) => {
    await checkOutputs({ inputs: [path, flags.model], outputs: [flags.out ?? '-'] });
    const model = await loadModel(flags.model);
    const cleaner = await createCleaner(await cleanSettingsOf(flags));
    const verifier = await openVerifier(flags);
    const scoreOf = async (pair: TextPair): Promise<number> => {
      const { score, fault } = classifyTexts(model, pair);
      if (fault) return score * DISAGREES;
      if (!verifier) return score;
      const source = { lang: model.languages.source, text: pair[0] };
      const target = { lang: model.languages.target, text: pair[1] };
      return (await verifier.rescore([{ kind: 'sentence', score, source, target }]))[0].score;
    };
    await mapPairLines('scoring', { ...flags, path, languages: model.languages }, async (line, pair) => {
      const rule = pair && cleaner.verdict(...pair, model.languages);
      const score = pair ? (await scoreOf(pair)) * (rule ? (UNFIT[rule] ?? NO_TRANSLATION) : 1) : 0;
      return { text: `${line}\t${score.toFixed(6)}`, fields: { score: Number(score.toFixed(6)) } };
    }).finally(() => verifier?.close());
  });
}
