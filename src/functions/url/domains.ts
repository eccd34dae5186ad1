/** The labels of a host. */
import { bytesOf } from '../../runtime/bytes.ts';
import { publicSuffixes } from './public-suffixes.ts';
import { DOT, isDigit, type Part, type Url } from './url.ts';

/** The last dot of the selection before `to`, or the place before the selection. */
function dotBefore({ bytes, from }: Url, to: number): number {
  let at = to - 1;
  while (at >= from && bytes[at] !== DOT) at--;
  return at;
}

function dropFinalDot(url: Url): void {
  if (url.to > url.from && url.bytes[url.to - 1] === DOT) url.to--;
}

export function topLevel(findHost: Part): Part {
  return (url) => {
    findHost(url);
    dropFinalDot(url);
    const dot = dotBefore(url, url.to);
    // This leaves out IPv4 addresses.
    if (dot < url.from || isDigit(url.bytes[dot + 1])) url.selectNothing();
    else url.from = dot + 1;
  };
}

const SLOTS = 4096;
/** By hash, with linear probing. */
let suffixTable: (Uint8Array | undefined)[] | undefined;

function slotOf(bytes: Uint8Array, from: number, to: number): number {
  let hash = 0;
  for (let i = from; i < to; i++) hash = Math.imul(hash ^ bytes[i], 0x9e3779b1);
  return (hash >>> 16) % SLOTS;
}

function buildSuffixTable(): (Uint8Array | undefined)[] {
  const table = new Array<Uint8Array | undefined>(SLOTS).fill(undefined);
  for (const suffix of publicSuffixes().map(bytesOf)) {
    let slot = slotOf(suffix, 0, suffix.length);
    while (table[slot]) slot = (slot + 1) % SLOTS;
    table[slot] = suffix;
  }
  return table;
}

function isPublicSuffix(bytes: Uint8Array, from: number, to: number): boolean {
  suffixTable ??= buildSuffixTable();
  for (let slot = slotOf(bytes, from, to); ; slot = (slot + 1) % SLOTS) {
    const suffix = suffixTable[slot];
    if (!suffix) return false;
    if (suffix.length !== to - from) continue;
    let same = 0;
    while (same < suffix.length && suffix[same] === bytes[from + same]) same++;
    if (same === suffix.length) return true;
  }
}

/** The name that its owner registered, such as `example.co.uk`. */
export function registeredDomain(findHost: Part): Part {
  return (url) => {
    findHost(url);
    dropFinalDot(url);
    const last = dotBefore(url, url.to);
    const second = last < url.from ? last : dotBefore(url, last);
    const hasLongSuffix = second >= url.from && isPublicSuffix(url.bytes, second + 1, url.to);
    url.from = (hasLongSuffix ? dotBefore(url, second) : second) + 1;
    if (url.has(url.from, DOT)) url.selectNothing();
  };
}

export function firstLabel(findName: Part): Part {
  return (url) => {
    findName(url);
    url.to = Math.min(url.find(url.from, DOT, DOT), url.to);
  };
}
