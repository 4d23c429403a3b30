import { existsSync, readdirSync, readFileSync } from 'node:fs';
import avsc, { type Schema, type Type } from 'avsc';
import { packageRoot } from '../../records/package.js';

export const schemaFolder = new URL('schemas/', packageRoot);

/** The records that other schemas refer to by name. */
const shared = { 'paramine.Document': 'document', 'paramine.MinedPair': 'mined-pair' };

export function loadSchema(name: string, folder = schemaFolder): Type {
  const text = readFileSync(new URL(`${name}.avsc`, folder), 'utf8');
  const used = Object.entries(shared).filter(([fullName]) => text.includes(`"${fullName}"`));
  const registry = Object.fromEntries(used.map(([fullName, file]) => [fullName, loadSchema(file, folder)]));
  return avsc.Type.forSchema(JSON.parse(text) as Schema, { registry, omitRecordMethods: true });
}

/** Earlier versions of a schema, from the folders `v1/`, `v2/` and so on beside it. Records written with them stay readable. */
export function loadEarlierSchemas(name: string, folder = schemaFolder): Type[] {
  return readdirSync(folder)
    .filter((entry) => /^v\d+$/.test(entry) && existsSync(new URL(`${entry}/${name}.avsc`, folder)))
    .map((entry) => loadSchema(name, new URL(`${entry}/`, folder)));
}
