import { createRequire } from 'node:module';

const { Tap } = createRequire(import.meta.url)('avsc/lib/utils') as { Tap: { prototype: object } };

/** avsc notices the end of its input only when it has finished, so six bytes that claim a billion items would hang it. */
class BoundedTap {
  private position = 0;

  constructor(readonly buf: Buffer) {}

  get pos(): number {
    return this.position;
  }

  set pos(next: number) {
    if (!(next >= this.position && next <= this.buf.length)) throw new Error('it is cut short');
    this.position = next;
  }
}
Object.setPrototypeOf(BoundedTap.prototype, Tap.prototype);

/** Like `fromBuffer`, for an avsc type or resolver. */
export function readBounded(reader: object, bytes: Buffer): unknown {
  const tap = new BoundedTap(bytes);
  const value = (reader as { _read(tap: BoundedTap): unknown })._read(tap);
  if (tap.pos < bytes.length) throw new Error('bytes are left over');
  return value;
}
