/** Checks on a function's arguments, with ClickHouse's error codes. */
import { fail } from '../runtime/errors.ts';
import { type DataType, isText } from '../runtime/types/data-type.ts';
import type { Value } from '../runtime/types/value.ts';
import type { Argument, BindContext } from './definition.ts';

type Caller = Pick<BindContext, 'name'>;

export function illegalArgument({ name }: Caller, args: readonly Argument[], index: number, expected: string): never {
  const found = args[index].type.name;
  return fail('ILLEGAL_TYPE_OF_ARGUMENT', `Argument ${index + 1} of ${name} must be ${expected}, not ${found}`);
}

export function illegalArguments({ name }: Caller, args: readonly Argument[]): never {
  const types = args.map(({ type }) => type.name).join(' and ');
  return fail('ILLEGAL_TYPE_OF_ARGUMENT', `Function ${name} cannot take ${types}`);
}

/** The argument's type, which must be of one of the kinds. */
export function expectKind<Kind extends DataType['kind']>(
  caller: Caller,
  args: readonly Argument[],
  index: number,
  ...kinds: readonly Kind[]
): Extract<DataType, { kind: Kind }> {
  const { type } = args[index];
  if (!kinds.includes(type.kind as Kind)) {
    illegalArgument(caller, args, index, kinds.map((kind) => (kind === 'Int' ? 'an integer' : kind)).join(' or '));
  }
  return type as Extract<DataType, { kind: Kind }>;
}

export function expectText(caller: Caller, args: readonly Argument[], index: number): void {
  if (!isText(args[index].type)) illegalArgument(caller, args, index, 'a string');
}

export function expectComparable(caller: Caller, args: readonly Argument[], index: number): void {
  if (args[index].type.kind === 'AggregateFunction')
    illegalArgument(caller, args, index, 'of a type that has an order');
}

export function expectConstant({ name }: Caller, args: readonly Argument[], index: number): Value {
  const { constant } = args[index];
  return constant === undefined
    ? fail('ILLEGAL_COLUMN', `Argument ${index + 1} of ${name} must be constant`)
    : constant;
}

/** A constant string argument, as a byte string. */
export function constantText(caller: Caller, args: readonly Argument[], index: number): string {
  expectText(caller, args, index);
  return expectConstant(caller, args, index) as string;
}

export function constantInteger(caller: Caller, args: readonly Argument[], index: number): number {
  expectKind(caller, args, index, 'Int');
  return Number(expectConstant(caller, args, index));
}
