import { createHash } from 'node:crypto';
import type { Revive } from './log.js';

/** State keys can be URLs of any length, and both logs limit a key's size, so an entry is filed under a hash. */
export function entryKey(task: string, key: string): string {
  return `${task}/${createHash('sha256').update(key, 'utf16le').digest('base64url').slice(0, 24)}`;
}

export function encodeEntry(key: string, value: unknown): Buffer {
  return Buffer.from(JSON.stringify([key, value]));
}

export function decodeEntry(bytes: Buffer, revive?: Revive): [key: string, value: unknown] {
  const [key, value] = JSON.parse(bytes.toString()) as [string, unknown];
  return [key, revive ? revive(key, value) : value];
}
