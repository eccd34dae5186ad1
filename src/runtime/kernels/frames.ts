/** What the window functions of generated code run on. */
import { fail } from '../errors.ts';
import type { Packable } from '../records/packing.ts';
import type { Value } from '../types/value.ts';

/** A count of rows given to lag, lead or nth_value. */
export function rowOffset(offset: number | bigint, least: number): number {
  if (offset >= least && offset < 2 ** 63) return Number(offset);
  return fail('BAD_ARGUMENTS', `The offset of this window function must be from ${least} to 2^63 - 1, not ${offset}`);
}

/** The bucket of a row, from 1, when `size` rows are dealt into buckets that differ by one row at most, the larger first. */
export function bucketOf(row: number, size: number, buckets: number): number {
  const smaller = Math.floor(size / buckets);
  const larger = size % buckets;
  const inLarger = larger * (smaller + 1);
  return 1 + (row < inLarger ? Math.floor(row / (smaller + 1)) : larger + Math.floor((row - inLarger) / smaller));
}

/** A frame of up to this many rows may be aggregated afresh, which rounds as ClickHouse does. */
export const SHORT_FRAME = 32;

/** A suffix is kept once it has gained a row for every so many parts of the one before, so all take linear space. */
const SUFFIX_PARTS_PER_ROW = 8;

/** Copies states, and counts the values in them. */
class Copier {
  parts = 0;

  readonly copy = (state: Packable): Packable => {
    this.parts++;
    if (typeof state !== 'object' || state === null) return state;
    if (Array.isArray(state)) return state.map(this.copy);
    if (ArrayBuffer.isView(state)) {
      this.parts += state.byteLength >>> 3;
      return (state as Uint8Array).slice();
    }
    if (state instanceof Set) return new Set(Array.from(state, this.copy));
    if (state instanceof Map) return new Map(Array.from(state, ([key, value]) => [this.copy(key), this.copy(value)]));
    const fields = { ...state } as Record<string, Packable>;
    for (const name in fields) fields[name] = this.copy(fields[name]);
    return fields;
  };
}

interface PlainAggregate {
  create(): Packable;
  add(state: Packable, values: readonly Value[]): Packable;
  merge(state: Packable, other: Packable): Packable;
  result(state: Packable): Value;
}

/**
 * Aggregates the frames of a partition, whose bounds never move back, with states that are objects.
 * The rows before `split` are summed up in suffixes, and those from it on in one running state. When a frame
 * starts past `split`, its rows become the suffixes. So a frame costs about as much as one copy of its state.
 */
export class FrameAggregator {
  readonly #aggregate: PlainAggregate;
  readonly #copier = new Copier();
  #rows: (readonly Value[])[] = [];
  /** The longest is last. A merge may change or keep what it is given, so it is given copies. */
  #suffixes: { readonly first: number; readonly state: Packable }[] = [];
  #split = 0;
  #running: Packable;
  #added = 0;

  constructor(aggregate: PlainAggregate) {
    this.#aggregate = aggregate;
  }

  /** Starts a partition, and gives the list to fill with the arguments of its rows. */
  open(): (readonly Value[])[] {
    this.#restart(0);
    this.#rows = [];
    return this.#rows;
  }

  /** The result may be part of a state, so it lasts only until the next call. */
  resultOf(first: number, end: number): Value {
    const aggregate = this.#aggregate;
    if (first > this.#split && end - first <= SHORT_FRAME) this.#restart(first);
    else if (first > this.#split) this.#buildSuffixes(first, end);
    this.#running = this.#add(this.#running, this.#added, end);
    this.#added = end;
    if (first === this.#split) return aggregate.result(this.#running);

    while ((this.#suffixes.at(-1)?.first ?? first) < first) this.#suffixes.pop();
    const state = this.#suffixFrom(first);
    return aggregate.result(aggregate.merge(state, this.#copier.copy(this.#running)));
  }

  #add(state: Packable, first: number, end: number): Packable {
    let grown = state;
    for (let row = first; row < end; row++) grown = this.#aggregate.add(grown, this.#rows[row]);
    return grown;
  }

  #restart(split: number): void {
    this.#split = split;
    this.#added = split;
    this.#running = this.#aggregate.create();
    this.#suffixes = [];
  }

  /** A fresh state of the rows from `first` to the split. No suffix that is kept may start before `first`. */
  #suffixFrom(first: number): Packable {
    const longest = this.#suffixes.at(-1);
    const head = this.#add(this.#aggregate.create(), first, longest?.first ?? this.#split);
    return longest ? this.#aggregate.merge(head, this.#copier.copy(longest.state)) : head;
  }

  #buildSuffixes(first: number, end: number): void {
    this.#restart(end);
    for (let row = end - 1; row >= first; ) {
      this.#copier.parts = 1;
      this.#suffixes.push({ first: row, state: this.#suffixFrom(row) });
      row -= Math.ceil(this.#copier.parts / SUFFIX_PARTS_PER_ROW);
    }
  }
}
