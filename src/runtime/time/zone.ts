import { fail } from '../errors.ts';
import { MAX_SECONDS, MIN_SECONDS, SECONDS_PER_DAY } from './calendar.ts';

/** Transitions are found a span, of about a year, at a time. */
const SPAN = 2 ** 25;
/** About three days: no zone has changed its offset twice in less. */
const PROBE_STEP = 2 ** 18;
const FIRST_SPAN = Math.floor(MIN_SECONDS / SPAN);
const SPANS = Math.floor(MAX_SECONDS / SPAN) - FIRST_SPAN + 1;

/** Seconds east of UTC at an instant. */
type OffsetSource = (seconds: number) => number;

/** A zone's rules. "Local seconds" count from 1970-01-01 00:00:00 on its wall clock. */
export class TimeZone {
  readonly name: string;
  /** Set when the offset has always been the same. */
  readonly fixedOffset: number | undefined;
  readonly #source: OffsetSource;
  /** For each span seen so far, pairs of an offset and the instant that ends it; the last end is Infinity. */
  readonly #spans: (Float64Array | undefined)[];

  constructor(name: string, offset: number | OffsetSource) {
    this.name = name;
    this.fixedOffset = typeof offset === 'number' ? offset : undefined;
    this.#source = typeof offset === 'number' ? () => offset : offset;
    this.#spans = new Array(typeof offset === 'number' ? 0 : SPANS).fill(undefined);
  }

  offsetAt(seconds: number): number {
    if (this.fixedOffset !== undefined) return this.fixedOffset;
    const index = Math.max(0, Math.min(SPANS - 1, Math.floor(seconds / SPAN) - FIRST_SPAN)) | 0;
    const span = this.#spans[index] ?? this.#load(index);
    let at = 0;
    while (seconds >= span[at + 1]) at += 2;
    return span[at] | 0;
  }

  toLocal(seconds: number): number {
    return seconds + this.offsetAt(seconds);
  }

  /** A wall time that is skipped or repeated gives the earlier of the two instants that it could mean. */
  toUtc(localSeconds: number): number {
    if (this.fixedOffset !== undefined) return localSeconds - this.fixedOffset;
    const before = this.offsetAt(localSeconds - SECONDS_PER_DAY);
    return localSeconds - this.offsetAt(localSeconds - before);
  }

  /** Like toUtc, for the start of a day or an hour: where the clocks skip from it, the instant at which they do. */
  startOf(localSeconds: number): number {
    return localSeconds - this.offsetAt(this.toUtc(localSeconds));
  }

  #load(index: number): Float64Array {
    const start = (index + FIRST_SPAN) * SPAN;
    const pairs: number[] = [];
    let offset = this.#source(start);
    for (let probe = start + PROBE_STEP; probe <= start + SPAN; probe += PROBE_STEP) {
      const next = this.#source(probe);
      if (next === offset) continue;
      let change = probe;
      for (let step = PROBE_STEP / 2; step >= 1; step /= 2) {
        if (this.#source(change - step) !== offset) change -= step;
      }
      pairs.push(offset, change);
      offset = next;
    }
    const span = Float64Array.of(...pairs, offset, Infinity);
    this.#spans[index] = span;
    return span;
  }
}

const UTC_NAMES = /^(Etc\/)?(UTC|UCT|GMT[+-]?0?|Greenwich|Universal|Zulu)$/;
const OFFSET = /([+\u2212-])(\d\d):(\d\d)(?::(\d\d))?$/;
/** Intl also takes abbreviations such as PST and IST, which are ambiguous and not in the IANA database. */
const NOT_IANA = /^(?!CET|EET|EST|HST|MET|MST|WET)[A-Z]{2}T$/;

function parseOffset(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(text) ?? [];
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return sign === '+' ? size : 0 - size;
}

function offsetFormat(name: string): Intl.DateTimeFormat | undefined {
  if (!/^[A-Z][\w+-]*(\/[A-Z][\w+-]*)*$/.test(name) || NOT_IANA.test(name)) return undefined;
  try {
    const format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset', year: 'numeric' });
    const canonical = format.resolvedOptions().timeZone;
    return canonical !== name && canonical.toLowerCase() === name.toLowerCase() ? undefined : format;
  } catch {
    return undefined;
  }
}

function offsetsOf(name: string): number | OffsetSource {
  if (UTC_NAMES.test(name)) return 0;
  if (/^Fixed\/UTC[+-]([01]\d|2[0-3]):[0-5]\d:[0-5]\d$/.test(name)) return parseOffset(name);
  const format = offsetFormat(name) ?? fail('BAD_ARGUMENTS', `Unknown time zone '${name}'`);
  const source: OffsetSource = (seconds) => parseOffset(format.format(seconds * 1000));
  return name.startsWith('Etc/') ? source(0) : source;
}

const zones = new Map<string, TimeZone>();

export function timeZone(name: string): TimeZone {
  let zone = zones.get(name);
  if (!zone) {
    zone = new TimeZone(name, offsetsOf(name));
    zones.set(name, zone);
  }
  return zone;
}

/** The machine's zone; UTC if it has none with a name. */
export function hostTimeZone(): string {
  const variable = (globalThis as { process?: { env?: { TZ?: string } } }).process?.env?.TZ;
  if (variable !== undefined && UTC_NAMES.test(variable)) return variable;
  const name: string | undefined = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  return name && name !== 'Etc/Unknown' ? name : 'UTC';
}
