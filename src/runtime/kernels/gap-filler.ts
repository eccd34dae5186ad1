/** WITH FILL: which rows belong between those of a sorted input. */
import { fail } from '../errors.ts';
import { compareValues, type Value } from '../types/value.ts';

/** A key's plain value. A key's bounds and steps are numbers or bigints as its values are. */
export type Tick = number | bigint;

export interface Stride {
  readonly amount: Tick;
  /** If set, the amount is of a calendar unit, and this is the position of the function that adds it. */
  readonly move?: number;
}

/** The values that one key is filled with. Plain data. */
export interface Axis {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
  readonly from?: Tick;
  /** Never reached. */
  readonly to?: Tick;
  readonly step: Stride;
  /** Filling stops this far from the last row of the input. */
  readonly staleness?: Stride;
  /** The type's last value in the direction of the sort. */
  readonly last: Tick;
  readonly isFloat32: boolean;
  /** For a row that is added before the key has any value to go on from. */
  readonly blank: Value;
}

export type Move = (value: Tick, amount: Tick) => Tick;

const isBounded = (tick: Tick): boolean => typeof tick === 'bigint' || Number.isFinite(tick);

/** One key's place on its axis. */
class Dial {
  readonly axis: Axis;
  readonly #moves: readonly Move[];
  /** Past every value. */
  readonly horizon: number;
  value: Tick | undefined;
  /** The key in the input's next row. NULL and NaN lie infinitely far, on the side where they are sorted. */
  target: Tick;
  /** The first value that is not to be added. */
  end: Tick;

  constructor(axis: Axis, moves: readonly Move[]) {
    this.axis = axis;
    this.#moves = moves;
    this.horizon = axis.descending ? -Infinity : Infinity;
    this.target = this.horizon;
    this.end = axis.to ?? this.horizon;
  }

  before(a: Tick, b: Tick): boolean {
    return this.axis.descending ? a > b : a < b;
  }

  aimAt(key: Value): void {
    const special = this.axis.nullsFirst ? -this.horizon : this.horizon;
    this.target = key === null || Number.isNaN(key) ? special : (key as Tick);
  }

  /** Where filling stops on the way to the target. */
  get stop(): Tick {
    return this.before(this.end, this.target) ? this.end : this.target;
  }

  /** Takes a step, unless that would reach the end or pass `last`. */
  turn(last: Tick): boolean {
    if (this.value === undefined) return false;
    const next = this.#moved(this.value, this.axis.step);
    const within = this.before(next, this.end) && !this.before(this.axis.last, next) && !this.before(last, next);
    // A float can absorb its step, and a date stop at the end of the calendar.
    if (!within || !this.before(this.value, next)) return false;
    this.value = next;
    return true;
  }

  /** Goes to the last step that is not past the target. */
  catchUp(): void {
    const { value, target } = this;
    const { amount, move } = this.axis.step;
    if (value === undefined || !isBounded(target) || !this.before(value, target)) return;
    if (move !== undefined) while (this.turn(target));
    else if (typeof value === 'bigint')
      this.value = (target as bigint) - (((target as bigint) - value) % (amount as bigint));
    else this.value = value + Math.floor(((target as number) - value) / (amount as number)) * (amount as number);
  }

  /** Counts staleness from the target. */
  refresh(): void {
    const { staleness, to = this.horizon } = this.axis;
    if (!staleness || !isBounded(this.target)) return;
    const stale = this.#moved(this.target, staleness);
    this.end = this.before(stale, to) ? stale : to;
  }

  #moved(value: Tick, { amount, move }: Stride): Tick {
    if (move !== undefined) return this.#moves[move](value, amount);
    return typeof value === 'bigint' ? value + (amount as bigint) : value + (amount as number);
  }
}

/**
 * The keys turn like the dials of an odometer. For each row of the input, call `approach`, and then
 * `next` until it has no more to add before that row; after the last row, do the same without a row.
 */
export class GapFiller {
  /** The sorting prefix and then the keys of the row that `next` has found. */
  readonly values: Value[];
  readonly #dials: readonly Dial[];
  readonly #prefixLength: number;
  readonly #longestGap: number;
  #remaining: number;
  #gap = 0;
  #started = false;
  /** The dials show a row that has been neither added nor passed over. */
  #fresh = false;
  /** The row being approached, until the dials have been aimed at it. */
  #waiting: readonly Value[] | undefined;

  /** `blanks` is the prefix of the rows that fill an empty input. It adds at most `limit` rows, and refuses a longer gap than `longestGap`. */
  constructor(
    blanks: readonly Value[],
    axes: readonly Axis[],
    moves: readonly Move[],
    limit: number,
    longestGap: number,
  ) {
    this.values = [...blanks, ...axes.map(({ blank }) => blank)];
    this.#dials = axes.map((axis) => new Dial(axis, moves));
    this.#prefixLength = blanks.length;
    this.#remaining = limit;
    this.#longestGap = longestGap;
  }

  /** `row` is the sorting prefix and then the keys. */
  approach(row: readonly Value[] | undefined): void {
    this.#gap = 0;
    if (row && !this.#started) this.#begin(row);
    else if (row && this.#sharesPrefix(row)) this.#aimAt(row);
    else {
      // The rows with the old prefix are filled to their end first.
      for (const dial of this.#dials) dial.target = dial.horizon;
      if (!this.#started) this.#reset(0, false);
      this.#waiting = row;
    }
  }

  next(): boolean {
    if (this.#remaining === 0) return false;
    let found = this.#find();
    if (!found && this.#waiting) {
      this.#begin(this.#waiting);
      found = this.#find();
    }
    while (!found && this.#pickUp()) found = this.#find();
    if (!found) return false;
    this.#remaining--;
    if (++this.#gap > this.#longestGap) {
      fail('TOO_MANY_ROWS', `WITH FILL would add more than ${this.#longestGap} rows to one gap`);
    }
    for (let i = 0; i < this.#dials.length; i++) {
      const { value, axis } = this.#dials[i];
      const shown = value === undefined ? axis.blank : axis.isFloat32 ? Math.fround(value as number) : value;
      this.values[this.#prefixLength + i] = shown;
    }
    return true;
  }

  #sharesPrefix(row: readonly Value[]): boolean {
    for (let i = 0; i < this.#prefixLength; i++) if (compareValues(row[i], this.values[i]) !== 0) return false;
    return true;
  }

  #aimAt(row: readonly Value[]): void {
    for (const [i, dial] of this.#dials.entries()) dial.aimAt(row[this.#prefixLength + i]);
  }

  #begin(row: readonly Value[]): void {
    this.#started = true;
    this.#waiting = undefined;
    for (let i = 0; i < this.#prefixLength; i++) this.values[i] = row[i];
    this.#aimAt(row);
    for (const dial of this.#dials) dial.refresh();
    this.#reset(0, true);
  }

  /** Sets the dials from `level` on to their starts: FROM, or the target while all before are at theirs. */
  #reset(level: number, onTarget: boolean): void {
    let matching = onTarget;
    for (let i = level; i < this.#dials.length; i++) {
      const dial = this.#dials[i];
      dial.value = dial.axis.from ?? (matching && isBounded(dial.target) ? dial.target : undefined);
      matching &&= dial.value === dial.target;
    }
    this.#fresh = true;
  }

  /** Moves the dials to the next row to add, if there is one before the target. */
  #find(): boolean {
    const dials = this.#dials;
    for (;;) {
      const level = dials.findIndex(({ value, stop }) => value !== undefined && isBounded(stop) && value !== stop);
      const deciding = dials.find(({ value, target }) => value !== undefined && value !== target);
      if (deciding?.value !== undefined && deciding.before(deciding.target, deciding.value)) return false;
      const wasFresh = this.#fresh;
      this.#fresh = false;
      if (level < 0) return false;
      if (wasFresh && dials.every((dial) => dial.value === undefined || dial.before(dial.value, dial.end))) return true;
      if (!this.#turnFrom(level)) return false;
    }
  }

  /** An inner dial that has an end runs up to it before the dial at `level` takes a step. */
  #turnFrom(level: number): boolean {
    const dials = this.#dials;
    const outer = dials[level];
    if (outer.value === undefined || !outer.before(outer.value, outer.stop)) return false;
    for (let i = dials.length - 1; i > level; i--) {
      if (!isBounded(dials[i].end) || !dials[i].turn(dials[i].horizon)) continue;
      this.#reset(i + 1, false);
      return true;
    }
    if (!outer.turn(outer.target)) return false;
    this.#reset(level + 1, outer.value === outer.target);
    return true;
  }

  /** Has a dial that went stale on the way, or had no value yet, pick up from the target. Tells whether one has. */
  #pickUp(): boolean {
    for (const dial of this.#dials) dial.refresh();
    for (const [i, dial] of this.#dials.entries()) {
      const old = dial.value;
      if (old === undefined && isBounded(dial.target)) dial.value = dial.target;
      else if (dial.axis.staleness) dial.catchUp();
      if (dial.value === dial.target && dial.value === old) continue;
      if (dial.value === dial.target) {
        this.#reset(i + 1, true);
        return true;
      }
      // The target lies between two steps, and more rows for the earlier one would be out of order.
      if (dial.value !== undefined && dial.before(dial.value, dial.target)) {
        for (const inner of this.#dials.slice(i + 1)) inner.value = undefined;
      }
      return false;
    }
    return false;
  }
}
