import { plainReader } from '../../../runtime/text/read.ts';
import { plainWriter } from '../../../runtime/text/write.ts';
import { SECONDS_PER_DAY } from '../../../runtime/time/calendar.ts';
import { timeZone as zoneNamed } from '../../../runtime/time/zone.ts';
import { type DataType, isBytes, isNumber, isTemporal } from '../../../runtime/types/data-type.ts';
import { narrowerTo } from '../../../runtime/types/floats.ts';
import { integerLimits, integerShape, usesBigInt } from '../../../runtime/types/integers.ts';
import type { Value } from '../../../runtime/types/value.ts';

/** Gives undefined for a value that the other type cannot hold. */
type Converter = (value: Value) => Value | undefined;

const isDate = ({ kind }: DataType) => kind === 'Date' || kind === 'Date32';
const scaleOf = (type: DataType) => ('scale' in type ? type.scale : 0);

/** Between two types that are not Nullable. As in CAST, digits beyond the target's scale are cut. */
export function valueConverter(from: DataType, to: DataType, timeZone: string): Converter {
  const shape = integerShape(to);
  const whole = shape && wholeNumber(from, to, timeZone);
  if (shape && whole) {
    const [least, greatest] = integerLimits(shape);
    const big = usesBigInt(to);
    return (value) => {
      const number = whole(value);
      if (number === undefined || number < least || number > greatest) return undefined;
      return big ? BigInt(number) : Number(number);
    };
  }
  if (to.kind === 'Float' && (from.kind === 'Float' || from.kind === 'Int')) {
    const narrow = narrowerTo(to);
    return (value) => narrow(Number(value));
  }
  if (isBytes(from) && to.kind === 'AggregateFunction') return (value) => value;
  const write = plainWriter(from, timeZone);
  const read = plainReader(to, timeZone);
  return (value) => read(write(value));
}

type WholeNumber = (value: Value) => number | bigint | undefined;

/** The integer that stands for a value in the target type, where arithmetic gives it. */
function wholeNumber(from: DataType, to: DataType, timeZone: string): WholeNumber | undefined {
  const size = (integerShape(to)?.bits ?? 0) / 8;
  if (from.kind === 'FixedString' && from.length === size && size >= 16 && to.kind !== 'UUID') return rawInteger(to);
  if (from.kind === 'Int' && to.kind === 'Enum') {
    const members = new Set(to.members.map(([, number]) => number));
    return (value) => (members.has(Number(value)) ? Number(value) : undefined);
  }
  if (to.kind === 'Int' && to.bool && isNumber(from)) return (value) => (value ? 1 : 0);
  if (to.kind === 'Int' && from.kind === 'Float') {
    return (value) => (Number.isFinite(value) ? Math.trunc(value as number) + 0 : undefined);
  }
  const counts = (type: DataType) =>
    ['Int', 'Decimal', 'Interval', 'Time', 'Time64'].includes(type.kind) || isTemporal(type);
  if (!counts(from) || !(counts(to) || to.kind === 'IPv4')) return undefined;
  if (!isTemporal(from) || !isTemporal(to) || isDate(from) === isDate(to)) return rescaled(scaleOf(to) - scaleOf(from));

  const instant = isDate(from) ? to : from;
  const zone = zoneNamed(('timeZone' in instant ? instant.timeZone : undefined) ?? timeZone);
  const ticks = 10n ** BigInt(scaleOf(instant));
  if (isDate(from)) return (value) => BigInt(zone.startOf((value as number) * SECONDS_PER_DAY)) * ticks;
  return (value) => Math.floor(zone.toLocal(Math.floor(Number(value) / Number(ticks))) / SECONDS_PER_DAY);
}

function rescaled(digits: number): WholeNumber {
  if (digits === 0) return (value) => value as number | bigint;
  const factor = 10n ** BigInt(Math.abs(digits));
  return (value) => (digits > 0 ? BigInt(value as bigint) * factor : BigInt(value as bigint) / factor);
}

/** Parquet and Arrow have no wide integers or addresses, so ClickHouse stores their bytes: an integer's lowest first. */
function rawInteger(to: DataType): WholeNumber {
  return (value) => {
    const bytes = [...(value as string)];
    if (to.kind === 'Int') bytes.reverse();
    const number = bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte.charCodeAt(0)), 0n);
    return to.kind === 'Int' && to.signed ? BigInt.asIntN(to.bits, number) : number;
  };
}
