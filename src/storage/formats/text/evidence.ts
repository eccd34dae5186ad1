/** What a sample shows of a column. */

/** The kinds of value, as bits. */
export const Seen = {
  null: 1,
  bool: 2,
  integer: 4,
  negative: 8,
  /** Above the range of Int64. */
  unsigned: 16,
  float: 32,
  date: 64,
  dateTime: 128,
  dateTime64: 256,
  yes: 512,
  no: 1024,
  string: 2048,
  array: 4096,
  tuple: 8192,
  map: 16384,
  object: 32768,
  /** An integer that a Float64 would round. */
  inexact: 1 << 16,
  /** Not in the plain notation. */
  respelled: 1 << 17,
  /** A number that is unlikely to be something else, as (5) and 555 123 456 may well be. */
  sure: 1 << 18,
  /** A number with both a point and a comma. */
  bothMarks: 1 << 19,
  /** The two readings of a value differ. */
  disputed: 1 << 20,
  /** In quotes that it did not need, which make it a string unless others in its column do need them. */
  quoted: 1 << 21,
  needsQuotes: 1 << 22,
  /** A number in a JSON string. */
  inString: 1 << 23,
} as const;

export const NUMBERS = Seen.integer | Seen.negative | Seen.unsigned | Seen.float;
export const TIMES = Seen.date | Seen.dateTime | Seen.dateTime64;
export const ANSWERS = Seen.yes | Seen.no;
/** The bits that are kinds of value, rather than remarks on them. */
export const KINDS = Seen.inexact - 1;

export class Evidence {
  seen = 0;
  /**
   * What the values that depend on a notation are: with a decimal point and the day first, and with a decimal comma
   * and the month first.
   */
  readonly readings = [0, 0];
  /** An array's elements, a map's keys and values, or each element of a tuple. */
  readonly parts: Evidence[] = [];
  /** The lengths of JSON arrays that may be tuples. Their elements are then the parts from 1 on. */
  readonly lengths = new Set<number>();
  /** By key, as a byte string. */
  readonly members = new Map<string, Evidence>();

  /** The kinds of value in any reading. */
  get kinds(): number {
    const all = this.seen | this.readings[0] | this.readings[1];
    return (this.isQuotedText ? (all & ~NUMBERS) | Seen.string : all) & KINDS;
  }

  get isQuotedText(): boolean {
    return (this.seen & (Seen.quoted | Seen.needsQuotes)) === Seen.quoted;
  }

  /** Adds all that another has seen. */
  absorb(other: Evidence): this {
    this.seen |= other.seen;
    for (const [i, reading] of other.readings.entries()) this.readings[i] |= reading;
    for (const length of other.lengths) this.lengths.add(length);
    for (const [i, part] of other.parts.entries()) this.part(i).absorb(part);
    for (const [key, member] of other.members) this.member(key).absorb(member);
    return this;
  }

  part(index: number): Evidence {
    this.parts[index] ??= new Evidence();
    return this.parts[index];
  }

  member(key: string): Evidence {
    let member = this.members.get(key);
    if (!member) {
      member = new Evidence();
      this.members.set(key, member);
    }
    return member;
  }
}
