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

const firstColumns: Column[] = [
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

/** A field whose shape varies from pair to pair is JSON text wherever the types are fixed. */
export const asJson = (value: object | undefined): string | undefined => value && JSON.stringify(value);

const columns: Column[] = [
  ...firstColumns,
  { name: 'original', type: 'STRING', read: (pair) => pair.original },
  ...(['source', 'target'] as const).flatMap((side): Column[] => [
    { name: `${side}_license`, type: 'STRING', read: (pair) => pair[side].license },
    { name: `${side}_meta`, type: 'STRING', read: (pair) => asJson(pair[side].meta) },
  ]),
  { name: 'sentences', type: 'STRING', read: (pair) => asJson(pair.sentences) },
];

export const COLUMN_SET = 2;

export const columnsOf = (columnSet = COLUMN_SET): Column[] => (columnSet === 1 ? firstColumns : columns);
