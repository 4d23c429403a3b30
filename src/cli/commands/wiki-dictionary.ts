import type { Command } from 'commander';
import { checkEnding } from '../../sinks/formats.js';
import { withOutput } from '../../sinks/output.js';
import { wikipediaDictionary } from '../../sources/wikipedia/dictionary.js';
import { formatCount } from '../../text/format-count.js';
import { baseLanguage } from '../../text/language-tag.js';
import { languagePairOf } from '../messages/language-warnings.js';
import { checkOutputs } from '../outputs/check-outputs.js';

const BATCH_CHARS = 65536;

export function define(command: Command): void {
  command
    .description("write a seed dictionary from Wikipedia's linked titles and anchor texts")
    .argument('<files...>', 'a langlinks table, with pages-articles dumps or page tables, and any redirect tables')
    .requiredOption('--langs <pair>', 'the two languages, such as es-en')
    .option('--out <file>', 'where to write the TSV (default: standard output)')
    .option('--no-anchors', 'write titles only, which is quicker and more exact')
    .addHelpText(
      'after',
      '\nExample:\n  paramine wiki-dictionary ocwiki-latest-pages-articles.xml.bz2 ocwiki-latest-langlinks.sql.gz \\\n    --langs oc-es --out oc-es.tsv',
    )
    .action(async (paths: string[], flags: { langs: string; out?: string; anchors: boolean }) => {
      const { source, target } = languagePairOf(flags.langs);
      const languages = { source: baseLanguage(source), target: baseLanguage(target) };
      checkEnding(flags.out, 'tab-separated text', 'tsv');
      await checkOutputs({ inputs: paths, outputs: [flags.out ?? '-'] });
      const entries = wikipediaDictionary(
        paths,
        languages,
        ({ origin, reason }) => console.error(`${origin}: ${reason}`),
        flags,
      );
      let [lines, count] = ['', 0];
      await withOutput(flags.out, async (output) => {
        for await (const entry of entries) {
          count++;
          lines += `${entry.join('\t')}\n`;
          if (lines.length < BATCH_CHARS) continue;
          await output.write(lines);
          lines = '';
        }
        await output.write(lines);
      });
      console.error(`${formatCount(count)} entries`);
    });
}
