import { isUtf8 } from 'node:buffer';
import { byteString, bytesOf, decodeUtf8, encodeUtf8 } from '../../../runtime/bytes.ts';

const REPLACEMENT = encodeUtf8('\ufffd');

/** The bytes with one replacement character for each run of broken UTF-8. */
export function validUtf8(bytes: Uint8Array): Uint8Array {
  if (isUtf8(bytes)) return bytes;
  const replaced = (part: string) => encodeUtf8(decodeUtf8(part).replace(/\ufffd+/g, '\ufffd'));
  return bytesOf(byteString(bytes).split(REPLACEMENT).map(replaced).join(REPLACEMENT));
}
