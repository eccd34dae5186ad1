/**
 * What the frames of LZ4 and Zstandard share. A frame's parser asks for bytes and hands over output without knowing
 * where either is, so that one parser serves a stream, and also a page or buffer that is decoded without waiting.
 */
import type { ByteQueue } from '../byte-queue.ts';
import { History } from './history.ts';
import { damaged } from './stream-codec.ts';

/** Yields a number to be given that many bytes, and an array to show output, which is valid until it resumes. */
export type FrameSteps<Result = void> = Generator<number | Uint8Array, Result, Uint8Array>;

export interface FrameFormat {
  readonly magic: number;
  /** Reads what follows the magic number. */
  parse(createHistory: (reach: number) => History): FrameSteps;
}

export function* readInteger(size: number): FrameSteps<number> {
  return (yield size).reduceRight((value, byte) => value * 256 + byte, 0);
}

export function littleEndian32(value: number): Uint8Array {
  return Uint8Array.of(value, value >> 8, value >> 16, value >> 24);
}

/** Sixteen magic numbers mark frames of other programs' own data. */
const SKIPPABLE = 0x184d2a5;
const SKIP_STEP = 1 << 16;

function* frame(format: FrameFormat, createHistory: (reach: number) => History): FrameSteps {
  const magic = yield* readInteger(4);
  if (magic === format.magic) yield* format.parse(createHistory);
  else if (magic >>> 4 !== SKIPPABLE) damaged('it does not start as a frame does');
  else for (let left = yield* readInteger(4); left > 0; left -= SKIP_STEP) yield Math.min(left, SKIP_STEP);
}

const NOTHING: Uint8Array = new Uint8Array(0);

export async function* streamFrame(format: FrameFormat, input: ByteQueue): AsyncGenerator<Uint8Array> {
  const steps = frame(format, (reach) => new History(reach));
  let given = NOTHING;
  for (let step = steps.next(); !step.done; step = steps.next(given)) {
    if (typeof step.value === 'number') given = await input.take(step.value);
    else yield step.value.slice();
  }
}

/** The output itself, which never moves or grows: a decoder that reaches its end fails. */
class FixedHistory extends History {
  override reserve(): void {}

  override append(bytes: Uint8Array): Uint8Array {
    return bytes.length <= this.bytes.length - this.length ? super.append(bytes) : wrongSize();
  }
}

const wrongSize = () => damaged('the compressed data has the wrong size');

/** Fills the output from frames that are all at hand. */
export function decodeFrames(format: FrameFormat, input: Uint8Array, output: Uint8Array): void {
  let read = 0;
  let written = 0;
  while (read < input.length) {
    const steps = frame(format, (reach) => new FixedHistory(reach, output.subarray(written)));
    let given = NOTHING;
    for (let step = steps.next(); !step.done; step = steps.next(given)) {
      if (typeof step.value !== 'number') written += step.value.length;
      else if (step.value > input.length - read) damaged('the compressed data ends too early');
      else {
        given = input.subarray(read, read + step.value);
        read += step.value;
      }
    }
  }
  if (written !== output.length) wrongSize();
}
