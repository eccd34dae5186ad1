import { INTERVAL_UNITS, type IntervalUnit } from '../../runtime/types/data-type.ts';

/** A unit is a fraction of a second with so many digits, or a number of seconds, days or months. */
export interface UnitSize {
  readonly of: 'digits' | 'seconds' | 'days' | 'months';
  readonly count: number;
}

export const UNIT_SIZES: Readonly<Record<IntervalUnit, UnitSize>> = {
  Nanosecond: { of: 'digits', count: 9 },
  Microsecond: { of: 'digits', count: 6 },
  Millisecond: { of: 'digits', count: 3 },
  Second: { of: 'seconds', count: 1 },
  Minute: { of: 'seconds', count: 60 },
  Hour: { of: 'seconds', count: 3600 },
  Day: { of: 'days', count: 1 },
  Week: { of: 'days', count: 7 },
  Month: { of: 'months', count: 1 },
  Quarter: { of: 'months', count: 3 },
  Year: { of: 'months', count: 12 },
};

/** The unit with this name, in any case. */
export function unitNamed(name: string): IntervalUnit | undefined {
  return INTERVAL_UNITS.find((unit) => unit.toLowerCase() === name.toLowerCase());
}
