import type { Command } from 'commander';
import { type Both, both, type Model, SIDES } from '../../model/model.js';
import { arpaLines } from '../../model/ngram/arpa.js';
import { NgramModel, type NgramTables } from '../../model/ngram/ngram-model.js';
import { type NumberedText } from '../../model/ngram/numbered-text.js';
import type { FragmentResources } from '../../model/train/fragment-tables.js';
import { readArpa, readMonolingual, readPhraseTable } from '../../pipeline/read-resources.js';
import { InputError, UsageError } from '../../records/errors.js';
import type { LanguagePair } from '../../records/pairs.js';
import { withOutput } from '../../sinks/output.js';
import { languageTag } from '../../text/language-tag.js';
import { sideOfTag } from '../../text/language/match.js';
import { warn } from '../messages/language-warnings.js';
import { repeated } from '../options/flag-values.js';

export interface ResourceFlags {
  mono?: string[];
  lm?: string[];
  exportLm?: string[];
  phraseTable?: string;
  encoding?: string;
}

const LINES_A_WRITE = 10_000;

export function addResourceOptions(command: Command): Command {
  return command
    .option('--mono <lang=file>', "plain text to add to one language's n-gram model; may be repeated", repeated)
    .option('--lm <lang=file>', "an ARPA file to use as one language's n-gram model; once a language", repeated)
    .option('--export-lm <lang=file>', "also write one language's n-gram model as ARPA; once a language", repeated)
    .option('--phrase-table <file>', "a Moses phrase table to use in place of the seed's");
}

/** Each side's paths among values such as `es=news.txt`. */
function pathsBySide(flag: string, values: string[] = [], { source, target }: LanguagePair, most = 1): Both<string[]> {
  const paths = both((): string[] => []);
  for (const value of values) {
    const [, lang, path] = /^([^=]+)=(.+)$/s.exec(value) ?? [];
    const side = lang === undefined ? -1 : sideOfTag(languageTag(lang), [source, target]);
    if (side < 0) throw new UsageError(`${flag} takes ${source}=FILE or ${target}=FILE, not "${value}".`);
    if (paths[side].push(path) > most) throw new UsageError(`Give ${flag} only once for ${lang}.`);
  }
  return paths;
}

/** The files that these flags read and write. */
export function resourcePaths({ mono = [], lm = [], exportLm = [], phraseTable }: ResourceFlags): {
  read: string[];
  written: string[];
} {
  const pathOf = (value: string): string => value.slice(value.indexOf('=') + 1);
  return { read: [...mono, ...lm].map(pathOf).concat(phraseTable ?? []), written: exportLm.map(pathOf) };
}

/** Reads what `train` is given beside its seed, after checking every flag, so that a wrong call fails at once. */
export async function readResources(flags: ResourceFlags, languages: LanguagePair): Promise<FragmentResources> {
  const langs = [languages.source, languages.target];
  const texts = pathsBySide('--mono', flags.mono, languages, Infinity);
  const arpas = pathsBySide('--lm', flags.lm, languages);
  pathsBySide('--export-lm', flags.exportLm, languages);
  const clash = SIDES.find((side) => texts[side].length > 0 && arpas[side].length > 0);
  if (clash !== undefined)
    throw new UsageError(`--lm replaces the n-gram model that --mono adds to. Give one of them for ${langs[clash]}.`);
  const monolingual = both((): NumberedText | undefined => undefined);
  const languageModels = both((): NgramTables | undefined => undefined);
  const reading = {
    encoding: flags.encoding,
    say: (message: string) => void process.stderr.write(`${message}\n`),
    warn,
  };
  for (const side of SIDES) {
    monolingual[side] = await readMonolingual(texts[side], langs[side], reading);
    for (const path of arpas[side]) languageModels[side] = await readArpa(path, reading);
  }
  const phrasePairs =
    flags.phraseTable === undefined ? undefined : await readPhraseTable(flags.phraseTable, languages, reading);
  return { monolingual, languageModels, phrasePairs };
}

export async function exportLanguageModels(flags: ResourceFlags, model: Model): Promise<void> {
  const paths = pathsBySide('--export-lm', flags.exportLm, model.languages);
  for (const side of SIDES) {
    for (const path of paths[side]) {
      const ngrams = NgramModel.of(model, side);
      if (!ngrams)
        throw new InputError(`There is no n-gram model to write to ${path}. Give sentences with --corpus or --mono.`);
      await withOutput(path, async (output) => {
        const batch: string[] = [];
        for (const line of arpaLines(ngrams))
          if (batch.push(`${line}\n`) === LINES_A_WRITE) await output.write(batch.splice(0).join(''));
        await output.write(batch.join(''));
      });
    }
  }
}
