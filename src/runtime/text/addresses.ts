/** The text of UUIDs and IP addresses. An IPv6 is the 128-bit number that its hex digits spell. */
import { Scratch } from '../kernels/scratch.ts';
import { readIPv4, readIPv6OrIPv4 } from './read-address.ts';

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

const scratch = new Scratch();

export function parseIPv4(text: string): number | undefined {
  const value = readIPv4(scratch.hold(text), 0, text.length, false);
  return value < 0 ? undefined : value;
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

const address = new Uint8Array(16);

export function parseIPv6(text: string): bigint | undefined {
  return readIPv6OrIPv4(scratch.hold(text), 0, text.length, address, false) ? ipv6FromBytes(address) : undefined;
}

export function ipv6FromBytes(bytes: Uint8Array): bigint {
  const view = new DataView(bytes.buffer, bytes.byteOffset, 16);
  return (view.getBigUint64(0) << 64n) | view.getBigUint64(8);
}
