/** What the string functions ask of their arguments. */
import { fail } from '../../runtime/errors.ts';
import { type DataType, STRING } from '../../runtime/types/data-type.ts';
import { expectConstant, expectKind, illegalArgument } from '../arguments.ts';
import type { Argument, BindContext } from '../definition.ts';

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

/** For the functions that ClickHouse lets a FixedString past the check of types, and then refuses. */
export function refuseFixedString({ name }: BindContext, { type }: Argument): void {
  if (type.kind === 'FixedString')
    fail('ILLEGAL_COLUMN', `Function ${name} cannot take ${type.name}: cast it to String`);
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
