import { Option, type Command } from 'commander';
import type { DocumentKind } from '../../records/document.js';
import { UsageError } from '../../records/errors.js';
import { checkEncoding } from '../../sources/bytes/decode.js';
import { fieldNames, type DateOrder, type ReadOptions } from '../../sources/options.js';
import { repeated } from './flag-values.js';

export interface ReadFlags {
  field?: string[];
  encoding?: string;
  dateOrder?: DateOrder;
  kind?: DocumentKind;
}

/** The flags that tell the readers what a file does not say itself. */
export function addReadOptions(command: Command): Command {
  return command
    .option(
      '--field <field=name>',
      'the column or JSON path that holds a field, such as text=story; repeatable',
      repeated,
    )
    .option('--encoding <name>', 'the code page of files that are not Unicode (default: detected)')
    .addOption(new Option('--date-order <order>', 'how to read a date such as 03/04/2026').choices(['dmy', 'mdy']))
    .addOption(
      new Option('--kind <kind>', 'the kind of documents that name none').choices(['article', 'post', 'page']),
    );
}

export function readOptionsOf(flags: ReadFlags): ReadOptions {
  const fields: ReadOptions['fields'] = {};
  for (const mapping of flags.field ?? []) {
    const [, wanted, name] = /^([^=]+)=(.+)$/.exec(mapping) ?? [];
    const field = fieldNames.find((known) => known.toLowerCase() === wanted?.trim().toLowerCase());
    if (!field)
      throw new UsageError(`--field ${mapping}: write FIELD=NAME, where FIELD is one of ${fieldNames.join(', ')}`);
    fields[field] = name.trim();
  }
  return {
    fields,
    encoding: flags.encoding && checkEncoding(flags.encoding),
    dateOrder: flags.dateOrder,
    kind: flags.kind,
  };
}
