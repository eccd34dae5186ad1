/** Reads IP addresses from stretches of bytes. */
const [DOT, COLON, ZERO] = [0x2e, 0x3a, 0x30];

/** -1 if the byte is no hexadecimal digit. */
export function hexDigit(byte: number): number {
  if (byte >= ZERO && byte <= ZERO + 9) return byte - ZERO;
  const letter = (byte | 0x20) - 0x61;
  return letter >= 0 && letter < 6 ? letter + 10 : -1;
}

/** 10 or more if there is no decimal digit at the position. The stretch is not empty. */
function digitAt(bytes: Uint8Array, at: number, end: number): number {
  const past = (end - 1 - at) >> 31;
  return ((bytes[at & ~past] - ZERO) | past) & 0xff;
}

/** The address as a UInt32, or -1. Unless it is `strict`, leading zeros may bring a part to four digits. */
export function readIPv4(bytes: Uint8Array, start: number, end: number, strict: boolean): number {
  if (start === end) return -1;
  let address = 0;
  let at = start;
  for (let part = 0; part < 4; part++) {
    if (part > 0 && (at === end || bytes[at++] !== DOT)) return -1;
    const first = digitAt(bytes, at, end);
    const second = digitAt(bytes, at + 1, end);
    const third = digitAt(bytes, at + 2, end);
    // A part's length is unpredictable, so masks of all ones stand in for branches on it.
    const hasSecond = (second - 10) >> 31;
    const hasThird = hasSecond & ((third - 10) >> 31);
    let octet = first + ((first * 9 + second) & hasSecond);
    octet += (octet * 9 + third) & hasThird;
    at += 1 - hasSecond - hasThird;
    if (first === 0 && hasSecond !== 0) {
      if (strict) return -1;
      if (digitAt(bytes, at, end) < 10) octet = octet * 10 + bytes[at++] - ZERO;
    }
    if (first > 9 || octet > 255) return -1;
    address = (address << 8) | octet;
  }
  return at === end ? address >>> 0 : -1;
}

function writeOctets(address: number, into: Uint8Array, at: number): void {
  for (let i = 0; i < 4; i++) into[at + i] = address >>> (24 - 8 * i);
}

/** Fills 16 bytes, or returns false. As in ClickHouse, `::` may stand for no group at all. */
export function readIPv6(bytes: Uint8Array, start: number, end: number, into: Uint8Array): boolean {
  let gap = end - start >= 2 && bytes[start] === COLON && bytes[start + 1] === COLON ? 0 : -1;
  let size = 0;
  for (let at = gap === 0 ? start + 2 : start; at < end; ) {
    const first = at;
    let group = 0;
    for (; at < end && hexDigit(bytes[at]) >= 0; at++) group = (group << 4) | hexDigit(bytes[at]);
    if (at < end && bytes[at] === DOT) {
      const tail = readIPv4(bytes, first, end, false);
      if (tail < 0 || size > 12) return false;
      writeOctets(tail, into, size);
      size += 4;
      break;
    }
    if (at === first || at - first > 4 || size === 16) return false;
    into[size++] = group >> 8;
    into[size++] = group;
    if (at === end) break;
    if (bytes[at++] !== COLON || at === end) return false;
    if (bytes[at] !== COLON) continue;
    if (gap >= 0 || size === 16) return false;
    gap = size;
    at++;
  }
  if (gap < 0) return size === 16;
  const missing = 16 - size;
  for (let i = 15; i >= gap; i--) into[i] = i >= gap + missing ? into[i - missing] : 0;
  return true;
}

/** Puts an IPv4 address under `::ffff:0.0.0.0`. */
export function writeMapped(address: number, into: Uint8Array): void {
  for (let i = 0; i < 12; i++) into[i] = i < 10 ? 0 : 0xff;
  writeOctets(address, into, 12);
}

export function readIPv6OrIPv4(
  bytes: Uint8Array,
  start: number,
  end: number,
  into: Uint8Array,
  strict: boolean,
): boolean {
  const short = readIPv4(bytes, start, end, strict);
  if (short < 0) return readIPv6(bytes, start, end, into);
  writeMapped(short, into);
  return true;
}
