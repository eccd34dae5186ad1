import type { TypedValue } from '../../compiler/analyzer/environment.ts';
import { fail } from '../../runtime/errors.ts';
import { withoutNull } from '../../runtime/types/data-type.ts';
import { NumbersTable } from '../tables/numbers.ts';
import { zerosTable } from '../tables/zeros.ts';
import type { TableFunction } from './definition.ts';

function count({ type, value }: TypedValue): bigint {
  const numeric =
    /^(Int|Float)$/.test(withoutNull(type).kind) && (typeof value === 'bigint' || Number.isInteger(value));
  const whole = numeric ? BigInt(value as number | bigint) : -1n;
  return whole >= 0n && whole < 2n ** 64n
    ? whole
    : fail('ILLEGAL_TYPE_OF_ARGUMENT', 'Expected a whole number that fits UInt64');
}

/** numbers(), numbers(length), numbers(first, length) and numbers(first, length, step). */
export const numbers: TableFunction = {
  name: 'numbers',
  aliases: ['numbers_mt'],
  arity: [0, 3],
  open(args) {
    if (args.length === 0) return new NumbersTable('numbers');
    const [first, length, step = 1n] = args.length === 1 ? [0n, count(args[0])] : args.map(count);
    if (step === 0n) fail('BAD_ARGUMENTS', 'The step of numbers cannot be zero');
    return new NumbersTable('numbers', first, Number((length + step - 1n) / step), step);
  },
};

export const zeros: TableFunction = {
  name: 'zeros',
  aliases: ['zeros_mt'],
  arity: [0, 1],
  open: ([length]) => zerosTable('zeros', length ? Number(count(length)) : Infinity),
};

/** generate_series(first, last [, step]) */
export const series: TableFunction = {
  name: 'generate_series',
  aliases: ['generateSeries'],
  arity: [2, 3],
  open(args) {
    const given = args[2]?.value;
    const descends = (typeof given === 'number' || typeof given === 'bigint') && given < 0;
    const [first, last, size = 1n] = (descends ? args.with(2, { ...args[2], value: -given }) : args).map(count);
    if (size === 0n) fail('BAD_ARGUMENTS', 'The step of generate_series cannot be zero');
    const span = descends ? first - last : last - first;
    const rows = span < 0n ? 0 : Number(span / size) + 1;
    return new NumbersTable('generate_series', first, rows, descends ? -size : size, 'generate_series');
  },
};
