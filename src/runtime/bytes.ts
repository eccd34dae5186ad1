/**
 * A SQL String is bytes. Off the hot path it is a "byte string": a JavaScript string with one character
 * (0 to 255) a byte, which gives ClickHouse's length, order and equality.
 */
type Latin1Slice = (this: Uint8Array, start: number, end: number) => string;

const latin1Slice = (globalThis as { Buffer?: { prototype: { latin1Slice?: Latin1Slice } } }).Buffer?.prototype
  .latin1Slice;

/** Below this length a loop beats the call into Node.js. */
const SHORT = 8;

export function byteString(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (latin1Slice && end - start > SHORT) return latin1Slice.call(bytes, start, end);
  let text = '';
  for (let i = start; i < end; i++) text += String.fromCharCode(bytes[i]);
  return text;
}

export function writeByteString(text: string, into: Uint8Array, at: number): void {
  for (let i = 0; i < text.length; i++) into[at + i] = text.charCodeAt(i);
}

export function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  writeByteString(text, bytes, 0);
  return bytes;
}

const NOT_ASCII = /[\u0080-\uffff]/;

/** Ordinary text to the byte string of its UTF-8 form. */
export function encodeUtf8(text: string): string {
  return NOT_ASCII.test(text) ? byteString(new TextEncoder().encode(text)) : text;
}

const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

/** A byte string to ordinary text; a malformed sequence becomes U+FFFD. */
export function decodeUtf8(text: string): string {
  return NOT_ASCII.test(text) ? decoder.decode(bytesOf(text)) : text;
}

/** Past this length, making a view to copy from costs less than a loop. */
const LONG = 96;

export function copyBytes(from: Uint8Array, start: number, end: number, into: Uint8Array, at: number): void {
  if (end - start > LONG) into.set(from.subarray(start, end), at);
  else for (let i = start, j = at; i < end; i++, j++) into[j] = from[i];
}
