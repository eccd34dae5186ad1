/**
 * Copies numbers to an array of another kind. V8 converts between private arrays many elements at a
 * time, but one by one where either is shared, so they pass through private memory in small batches.
 */
import { ARRAY_CLASSES, type ArrayClass, type ArrayKind, kindOfArray, type NumberArray } from '../memory.ts';

const BATCH = 4096;
const stages = new Map<ArrayKind, NumberArray>();

function stageFor(kind: ArrayKind): NumberArray {
  const stage = stages.get(kind) ?? new (ARRAY_CLASSES[kind] as ArrayClass)(new ArrayBuffer(BATCH * 8), 0, BATCH);
  stages.set(kind, stage);
  return stage;
}

/** Several times as fast as `set`. */
function truncate(source: Float64Array, target: Int32Array, count: number): void {
  for (let i = 0; i < count; i++) target[i] = source[i];
}

/** Does what `target.set(source, at)` does. The values must fit. */
export function convertInto(target: NumberArray, source: NumberArray, at = 0): void {
  const [from, to] = [kindOfArray(source), kindOfArray(target)];
  if (from === to || source.length < 256) {
    target.set(source, at);
    return;
  }
  const [input, output] = [stageFor(from), stageFor(to)];
  const words = from === 'Float64Array' && to !== 'Float32Array' ? (stageFor('Int32Array') as Int32Array) : undefined;
  for (let done = 0; done < source.length; done += BATCH) {
    const count = Math.min(BATCH, source.length - done);
    input.set(source.subarray(done, done + count));
    if (words) truncate(input as Float64Array, words, count);
    if (words !== output) output.set(words ?? input);
    target.set(output.subarray(0, count), at + done);
  }
}
