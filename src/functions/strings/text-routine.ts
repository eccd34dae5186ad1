import { copyBytes } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import type { Routine } from '../routine.ts';

/** V8's longest string. ClickHouse stops at twice this. */
const MAX_BYTES = 2 ** 29 - 24;

export function checkStringSize(size: number): void {
  if (size > MAX_BYTES) fail('TOO_LARGE_STRING_SIZE', `A string cannot have ${size} bytes; the most is ${MAX_BYTES}`);
}

/** An Int64 argument of a routine as the nearest double. */
export const doubleOfWords = (low: number, high: number): number => high * 2 ** 32 + (low >>> 0);

/** A routine whose result is a string: a stretch of an argument, or what it writes in its own room. */
export abstract class TextRoutine implements Routine {
  private room: Uint8Array = new Uint8Array(256);
  bytes: Uint8Array = this.room;
  start = 0;
  end = 0;

  abstract run(...parts: never[]): void;

  protected give(bytes: Uint8Array, start: number, end: number): void {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
  }

  /** Makes the result the first `size` bytes of the room, for the caller to fill. What was written there stays. */
  protected resize(size: number): Uint8Array {
    if (size > this.room.length) this.grow(size);
    this.give(this.room, 0, size);
    return this.room;
  }

  /** The result must be in the room already, as after `resize(0)`. */
  protected append(bytes: Uint8Array, start: number, end: number): void {
    const at = this.end;
    copyBytes(bytes, start, end, this.resize(at + end - start), at);
  }

  private grow(size: number): void {
    checkStringSize(size);
    const larger = new Uint8Array(Math.min(Math.max(size, this.room.length * 2), MAX_BYTES));
    larger.set(this.room);
    this.room = larger;
  }
}
