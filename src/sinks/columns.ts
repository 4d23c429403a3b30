import type { MinedPair } from '../records/pairs.js';

/** A pair as a flat row, for the formats that are tables. */
export interface Column {
  name: string;
  type: 'STRING' | 'DOUBLE' | 'INT32';
  read(pair: MinedPair): string | number | undefined;
}

function sideColumns(side: 'source' | 'target'): Column[] {
  return [
    { name: `${side}_lang`, type: 'STRING', read: (pair) => pair[side].lang },
    { name: `${side}_doc`, type: 'STRING', read: (pair) => pair[side].doc },
    { name: `${side}_field`, type: 'STRING', read: (pair) => pair[side].field ?? 'text' },
    { name: `${side}_start`, type: 'INT32', read: (pair) => pair[side].start },
    { name: `${side}_end`, type: 'INT32', read: (pair) => pair[side].end },
    { name: `${side}_url`, type: 'STRING', read: (pair) => pair[side].url },
    { name: `${side}_published_at`, type: 'STRING', read: (pair) => pair[side].publishedAt },
  ];
}

export const columns: Column[] = [
  { name: 'id', type: 'STRING', read: (pair) => pair.id },
  { name: 'source_text', type: 'STRING', read: (pair) => pair.source.text },
  { name: 'target_text', type: 'STRING', read: (pair) => pair.target.text },
  { name: 'score', type: 'DOUBLE', read: (pair) => pair.score },
  { name: 'kind', type: 'STRING', read: (pair) => pair.kind },
  { name: 'method', type: 'STRING', read: (pair) => pair.method },
  { name: 'origin', type: 'STRING', read: (pair) => pair.origin },
  { name: 'model', type: 'STRING', read: (pair) => pair.model },
  { name: 'flags', type: 'STRING', read: (pair) => pair.flags?.join(' ') },
  ...sideColumns('source'),
  ...sideColumns('target'),
  { name: 'alignment', type: 'STRING', read: (pair) => pair.alignment },
];
