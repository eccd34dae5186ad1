/** The two moves that Snappy and LZ4 are made of. Callers check the bounds of what they ask for. */

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Past this length, a call to `set` costs less than a loop. */
const LONG = 128;
const STRIDE = 16;

/** Copies bytes, and may also write up to 15 after them, which later output replaces. */
export function copyLiteral(from: DataView, start: number, into: DataView, at: number, length: number): void {
  if (length <= LONG && start + length + STRIDE <= from.byteLength && at + length + STRIDE <= into.byteLength) {
    for (let i = 0; i < length; i += STRIDE) {
      into.setInt32(at + i, from.getInt32(start + i, true), true);
      into.setInt32(at + i + 4, from.getInt32(start + i + 4, true), true);
      into.setInt32(at + i + 8, from.getInt32(start + i + 8, true), true);
      into.setInt32(at + i + 12, from.getInt32(start + i + 12, true), true);
    }
  } else copyExactly(from, start, into, at, length);
}

function copyExactly(from: DataView, start: number, into: DataView, at: number, length: number): void {
  const part = new Uint8Array(from.buffer, from.byteOffset + start, length);
  new Uint8Array(into.buffer, into.byteOffset + at, length).set(part);
}

/** Repeats earlier output, which may overlap what it writes. It too may write up to 15 bytes more. */
export function copyMatch(output: DataView, at: number, distance: number, length: number, size: number): void {
  const start = at - distance;
  if (distance < 4 || at + length + STRIDE > size) {
    for (let i = 0; i < length; i++) output.setUint8(at + i, output.getUint8(start + i));
    return;
  }
  // From a distance of four, each word that is read has already been written.
  for (let i = 0; i < length; i += STRIDE) {
    output.setInt32(at + i, output.getInt32(start + i, true), true);
    output.setInt32(at + i + 4, output.getInt32(start + i + 4, true), true);
    output.setInt32(at + i + 8, output.getInt32(start + i + 8, true), true);
    output.setInt32(at + i + 12, output.getInt32(start + i + 12, true), true);
  }
}
