import type { NewRecord } from '../log.js';

/** A broker takes batches of up to 1,048,588 bytes by default. This leaves room for a key and headers. */
export const maxPartBytes = 900_000;

/** `0/3`, `1/3` and `2/3` on the parts of a value too large for one record. */
export const partHeader = 'paramine.part';

/** At least what a record takes in a batch. */
export function bytesOf({ key = '', value, headers }: NewRecord): number {
  let bytes = (value?.length ?? 0) + Buffer.byteLength(key) + 32;
  for (const name in headers) bytes += Buffer.byteLength(name) + Buffer.byteLength(headers[name]) + 8;
  return bytes;
}

export function splitValue(value: Buffer): Buffer[] {
  const length = Math.max(1, Math.ceil(value.length / maxPartBytes));
  return Array.from({ length }, (_, i) => value.subarray(i * maxPartBytes, (i + 1) * maxPartBytes));
}

export function splitRecord(record: NewRecord): NewRecord[] {
  if (record.value === null || record.value.length <= maxPartBytes) return [record];
  return splitValue(record.value).map((value, i, { length }) => ({
    ...record,
    value,
    headers: { ...record.headers, [partHeader]: `${i}/${length}` },
  }));
}

export function partOf(record: NewRecord | Pick<NewRecord, 'headers'>): { index: number; count: number } | undefined {
  const found = /^(\d{1,3})\/(\d{1,3})$/.exec(record.headers?.[partHeader] ?? '');
  return found ? { index: Number(found[1]), count: Number(found[2]) } : undefined;
}
