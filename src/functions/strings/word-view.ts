/** Reads and writes byte arrays four bytes at a time. Rows mostly come from one array, so the last view is kept. */
export class WordView {
  private viewed: Uint8Array = new Uint8Array(0);
  private view: DataView = new DataView(this.viewed.buffer);

  of(bytes: Uint8Array): DataView {
    if (bytes !== this.viewed) {
      this.viewed = bytes;
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    return this.view;
  }
}

export const TOP_BITS = 0x80808080 | 0;

/** Where the first byte above 127 lies; `end` if there is none. */
export function asciiEnd(view: DataView, start: number, end: number): number {
  let at = start;
  while (at + 4 <= end && (view.getInt32(at, true) & TOP_BITS) === 0) at += 4;
  while (at < end && view.getInt8(at) >= 0) at++;
  return at;
}

/** Gives the position after the copy. */
export function copyByWords(from: DataView, start: number, end: number, into: DataView, at: number): number {
  let i = start;
  let j = at;
  for (; i + 4 <= end; i += 4, j += 4) into.setInt32(j, from.getInt32(i, true), true);
  for (; i < end; i++, j++) into.setUint8(j, from.getUint8(i));
  return j;
}
