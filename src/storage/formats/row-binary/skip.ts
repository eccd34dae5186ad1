/** Finds where values end, and checks their lengths, so that whoever decodes them need not. */
import { fail } from '../../../runtime/errors.ts';
import type { DataType } from '../../../runtime/types/data-type.ts';
import { fixedSize } from '../columnar/fixed.ts';
import type { WireCursor } from '../native/wire.ts';
import type { FormatSettings } from '../settings.ts';

/** Leaves the cursor beyond its bytes if they end first. A number is the size of a value that always has the same. */
export type Skipper = number | ((cursor: WireCursor) => void);

export function skip(cursor: WireCursor, skipper: Skipper): void {
  if (typeof skipper === 'number') cursor.at += skipper;
  else skipper(cursor);
}

export function inSequence(skippers: readonly Skipper[]): Skipper {
  const steps: Skipper[] = [];
  for (const skipper of skippers) {
    const last = steps.at(-1);
    if (typeof skipper === 'number' && typeof last === 'number') steps[steps.length - 1] = last + skipper;
    else steps.push(skipper);
  }
  if (steps.length <= 1) return steps[0] ?? 0;
  return (cursor) => {
    for (let i = 0; i < steps.length; i++) skip(cursor, steps[i]);
  };
}

/** A byte, and the value if that is 0. */
export function unlessFlagged(skipper: Skipper): Skipper {
  return (cursor) => {
    if (cursor.bytes[cursor.at++] === 0) skip(cursor, skipper);
  };
}

export function skipperOf(type: DataType, settings: FormatSettings): Skipper {
  if (type.kind === 'Nullable') return unlessFlagged(skipperOf(type.inner, settings));
  if (type.kind === 'Tuple') return inSequence(type.elements.map((element) => skipperOf(element, settings)));
  const size = fixedSize(type);
  if (size) return size;
  const isList = type.kind === 'Array' || type.kind === 'Map';
  const element = isList ? skipperOf(type.element, settings) : 1;
  const setting = isList ? 'format_binary_max_array_size' : 'format_binary_max_string_size';
  const limit = settings[setting] || Number.POSITIVE_INFINITY;
  return (cursor) => {
    const count = cursor.varint();
    if (count > limit) {
      fail(isList ? 'TOO_LARGE_ARRAY_SIZE' : 'TOO_LARGE_STRING_SIZE', `a length of ${count} is above ${setting}`);
    }
    if (typeof element === 'number') cursor.at += count * element;
    else for (let i = 0; i < count && cursor.at <= cursor.bytes.length; i++) element(cursor);
  };
}
