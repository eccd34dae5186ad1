/** The text of UUIDs and IP addresses. An IPv6 is the 128-bit number that its hex digits spell. */

/**
 * Between a UUID's value and the number that its hex digits spell, either way. The value has the two 64-bit halves
 * swapped, because ClickHouse orders UUIDs by their second half first.
 */
export function swapHalves(value: bigint): bigint {
  return (BigInt.asUintN(64, value) << 64n) | (value >> 64n);
}

export function formatUuid(value: bigint): string {
  const hex = swapHalves(value).toString(16).padStart(32, '0');
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
}

export function parseUuid(text: string): bigint | undefined {
  if (!/^(?:[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|[\da-f]{32})$/i.test(text)) return undefined;
  return swapHalves(BigInt(`0x${text.replaceAll('-', '')}`));
}

export function formatIPv4(value: number): string {
  return `${value >>> 24}.${(value >>> 16) & 255}.${(value >>> 8) & 255}.${value & 255}`;
}

export function parseIPv4(text: string): number | undefined {
  const octets = /^(\d+)\.(\d+)\.(\d+)\.(\d+)$/.exec(text)?.slice(1).map(Number);
  if (!octets || octets.some((octet) => octet > 255)) return undefined;
  return octets.reduce((address, octet) => address * 256 + octet);
}

/** `::ffff:0.0.0.0`, under which IPv6 holds the IPv4 addresses. */
export const IPV4_MAPPED = 0xffff00000000n;

export function formatIPv6(value: bigint): string {
  const low = Number(value & 0xffffffffn);
  if (value >> 32n === 0xffffn) return `::ffff:${formatIPv4(low)}`;
  if (value >> 32n === 0n && low > 0xffff) return `::${formatIPv4(low)}`;
  const groups = Array.from({ length: 8 }, (_, i) => Number((value >> BigInt(112 - 16 * i)) & 0xffffn).toString(16));
  let [longest, end, run] = [0, 0, 0];
  for (const [i, group] of groups.entries()) {
    run = group === '0' ? run + 1 : 0;
    if (run > longest) [longest, end] = [run, i + 1];
  }
  return longest < 2 ? groups.join(':') : `${groups.slice(0, end - longest).join(':')}::${groups.slice(end).join(':')}`;
}

const LONGEST_IPV6 = 64;

export function parseIPv6(text: string): bigint | undefined {
  if (text.length > LONGEST_IPV6) return undefined;
  const lastColon = text.lastIndexOf(':');
  if (text.includes('.')) {
    const tail = parseIPv4(text.slice(lastColon + 1));
    if (tail === undefined) return undefined;
    const head = lastColon < 0 ? IPV4_MAPPED : parseIPv6(`${text.slice(0, lastColon)}:0:0`);
    return head === undefined ? undefined : head | BigInt(tail);
  }
  const halves = text.split('::').map((half) => (half === '' ? [] : half.split(':')));
  const missing = 8 - halves.flat().length;
  if (halves.length > 2 || (halves.length === 2 ? missing < 1 : missing !== 0)) return undefined;
  const groups = [...halves[0], ...new Array<string>(missing).fill('0'), ...(halves[1] ?? [])];
  if (!groups.every((group) => /^[\da-f]{1,4}$/i.test(group))) return undefined;
  return BigInt(`0x${groups.map((group) => group.padStart(4, '0')).join('')}`);
}
