/** Searching for a constant needle, on bytes. */
import { countCharacters, isContinuation } from '../../runtime/kernels/utf8.ts';
import type { Routine } from '../routine.ts';

/** A Needle or a NeedleSet. */
export interface Finder {
  find(text: Uint8Array, start: number, end: number): number;
}

/** Where the text goes on after so many characters, or a place past the end if it has fewer. */
function skipCharacters(text: Uint8Array, start: number, end: number, count: number): number {
  if (count === 0) return start;
  let seen = 0;
  for (let at = start; at < end; at++) if (!isContinuation(text[at]) && seen++ === count) return at;
  return seen === count ? end : end + 1;
}

/** Takes a text, and perhaps the position to start at, counted from 1. */
abstract class Search implements Routine {
  protected readonly finder: Finder;
  protected readonly needleLength: number;
  protected readonly inCharacters: boolean;

  constructor(finder: Finder, needleLength: number, inCharacters: boolean) {
    this.finder = finder;
    this.needleLength = needleLength;
    this.inCharacters = inCharacters;
  }

  run(text: Uint8Array, start: number, end: number, low = 1, high = 0): number {
    const skipped = low === 0 ? 0 : (low >>> 0) - 1;
    if (high !== 0 || skipped > end - start) return 0;
    const from = this.inCharacters ? skipCharacters(text, start, end, skipped) : start + skipped;
    return from > end ? 0 : this.answer(text, start, from, end);
  }

  protected abstract answer(text: Uint8Array, start: number, from: number, end: number): number;
}

export class PositionSearch extends Search {
  protected answer(text: Uint8Array, start: number, from: number, end: number): number {
    const found = this.finder.find(text, from, end);
    if (found < 0) return 0;
    return (this.inCharacters ? countCharacters(text, start, found) : found - start) + 1;
  }
}

export class CountingSearch extends Search {
  protected answer(text: Uint8Array, _start: number, from: number, end: number): number {
    const { finder, needleLength } = this;
    if (needleLength === 0) return 0;
    let count = 0;
    for (let at = finder.find(text, from, end); at >= 0; at = finder.find(text, at + needleLength, end)) count++;
    return count;
  }
}
