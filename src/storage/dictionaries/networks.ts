import type { HeldColumn } from '../../functions/dictionaries/lookups.ts';
import { addressOf, type Networks } from '../../functions/dictionaries/ranges.ts';
import { bytesOf, decodeUtf8 } from '../../runtime/bytes.ts';
import { rowsToBlock } from '../../runtime/columns/builder.ts';
import { valueReader } from '../../runtime/columns/reader.ts';
import { fail } from '../../runtime/errors.ts';
import { sharedMemory } from '../../runtime/memory.ts';
import { formatIPv6, parseIPv6 } from '../../runtime/text/addresses.ts';
import { readIPv4, readIPv6, writeMapped } from '../../runtime/text/read-address.ts';
import { IPV6 } from '../../runtime/types/data-type.ts';
import { compareValues } from '../../runtime/types/value.ts';

interface Network {
  readonly start: bigint;
  /** The address after its last. */
  readonly end: bigint;
  readonly row: number;
}

const ALL = 1n << 128n;

function parseNetwork(text: string, row: number): Network {
  const [, written = '', length] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const [bytes, address] = [bytesOf(written), new Uint8Array(16)];
  const short = readIPv4(bytes, 0, bytes.length, true);
  if (short >= 0) writeMapped(short, address);
  const free = length === undefined ? 0 : (short >= 0 ? 32 : 128) - Number(length);
  if (free < 0 || (short < 0 && !readIPv6(bytes, 0, bytes.length, address)))
    fail('CANNOT_PARSE_TEXT', `'${decodeUtf8(text)}' is not a network, such as 192.0.2.0/24`);
  const start = (addressOf(address) >> BigInt(free)) << BigInt(free);
  return { start, end: start + (1n << BigInt(free)), row };
}

/** Two networks are apart, or one is within the other. Where cuts coincide, the last counts. */
export function networksOf({ column, type }: HeldColumn, rows: number): Networks {
  const textAt = valueReader(column, type);
  const networks = Array.from({ length: rows }, (_, row) => parseNetwork(textAt(row) as string, row));
  networks.sort((a, b) => compareValues(a.start, b.start) || compareValues(b.end, a.end) || b.row - a.row);
  const cuts: [start: bigint, row: number][] = [[0n, rows]];
  const around: Network[] = [];
  const leaveBefore = (address: bigint) => {
    for (let last = around.at(-1); last && last.end <= address; last = around.at(-1)) {
      around.pop();
      cuts.push([last.end, around.at(-1)?.row ?? rows]);
    }
  };
  for (const network of networks) {
    leaveBefore(network.start);
    around.push(network);
    cuts.push([network.start, network.row]);
  }
  leaveBefore(ALL - 1n);
  const found = sharedMemory.allocate(Int32Array, cuts.length);
  found.set(cuts.map(([, row]) => row));
  return { starts: rowsToBlock(cuts, [IPV6], sharedMemory).columns[0], rows: found };
}

/** With its length, which an address alone leaves out. */
export function networkText(text: string): string {
  const [address, length] = text.split('/');
  const long = address.includes(':') ? parseIPv6(address) : undefined;
  return long === undefined ? `${address}/${length ?? 32}` : `${formatIPv6(long)}/${length ?? 128}`;
}
