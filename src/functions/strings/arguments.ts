/** What the string functions ask of their arguments. */
import { fail } from '../../runtime/errors.ts';
import { type DataType, INT64, STRING } from '../../runtime/types/data-type.ts';
import { expectConstant, expectKind, illegalArgument } from '../arguments.ts';
import type { Argument, BindContext } from '../definition.ts';
import { BYTES, type Unit } from './characters.ts';

export type Integer = number | bigint;

/** A constant String. A FixedString will not do. */
export function constantString(context: BindContext, args: readonly Argument[], index: number): string {
  expectKind(context, args, index, 'String');
  return expectConstant(context, args, index) as string;
}

/** An integer of up to 64 bits. */
export function expectCount(context: BindContext, args: readonly Argument[], index: number): void {
  if (expectKind(context, args, index, 'Int').bits > 64) {
    illegalArgument(context, args, index, 'an integer of up to 64 bits');
  }
}

/** A constant unsigned integer of up to 64 bits. */
export function constantUnsigned(context: BindContext, args: readonly Argument[], index: number): number {
  expectCount(context, args, index);
  if (expectKind(context, args, index, 'Int').signed) illegalArgument(context, args, index, 'an unsigned integer');
  return Number(expectConstant(context, args, index));
}

/** The conversion that gives a routine every number as two words. As in ClickHouse, a UInt64 is read as signed. */
export function asInt64(args: readonly Argument[]): readonly (DataType | undefined)[] | undefined {
  const isOtherNumber = ({ kind, name }: DataType) => (kind === 'Int' || kind === 'Float') && name !== INT64.name;
  const convert = args.map(({ type }) => (isOtherNumber(type) ? INT64 : undefined));
  return convert.some(Boolean) ? convert : undefined;
}

export function checkSingle(separator: string, unit: Unit, { name }: BindContext): void {
  if (unit.count(separator) === 1) return;
  fail('BAD_ARGUMENTS', `The separator of ${name} must be exactly one ${unit === BYTES ? 'byte' : 'character'}`);
}

/** For the functions that ClickHouse lets a FixedString past the check of types, and then refuses. */
export function refuseFixedString({ name }: BindContext, { type }: Argument): void {
  if (type.kind === 'FixedString')
    fail('ILLEGAL_COLUMN', `Function ${name} cannot take ${type.name}: cast it to String`);
}

export function refuseResizing({ name }: BindContext, { type }: Argument): void {
  if (type.kind === 'FixedString')
    fail('BAD_ARGUMENTS', `Function ${name} can change a string's length, so it cannot take a FixedString`);
}

/** The conversion that has an Enum in the first place searched by its name. */
export function enumAsName([first]: readonly Argument[]): readonly DataType[] | undefined {
  return first.type.kind === 'Enum' ? [STRING] : undefined;
}

/** `prepare` applied to a string argument: once and now if it is constant, so that a mistake shows before any row. */
export function preparing<Prepared>({ constant }: Argument, prepare: (text: string) => Prepared): typeof prepare {
  if (constant === undefined) return prepare;
  const prepared = prepare(constant as string);
  return () => prepared;
}
