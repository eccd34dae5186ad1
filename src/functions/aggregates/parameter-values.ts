/** Reading and checking an aggregate's parameters. */
import type { ErrorName } from '../../runtime/error-codes.ts';
import { fail } from '../../runtime/errors.ts';
import { isNumber, withoutNull } from '../../runtime/types/data-type.ts';
import { doubleReader, type Numeric } from '../arithmetic/numeric.ts';
import type { Argument, BindContext } from '../definition.ts';

type Caller = Pick<BindContext, 'name'>;

export function expectParameters({ name }: Caller, parameters: readonly Argument[], least: number): void {
  if (parameters.length >= least) return;
  fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `${name} needs ${least === 1 ? 'a parameter' : `${least} parameters`}`);
}

export function numberParameter(caller: Caller, parameters: readonly Argument[], index: number): number {
  expectParameters(caller, parameters, index + 1);
  const { type, constant } = parameters[index];
  if (constant === null || !isNumber(withoutNull(type)))
    fail('CANNOT_CONVERT_TYPE', `Parameter ${index + 1} of ${caller.name} must be a number`);
  return doubleReader(withoutNull(type))(constant as Numeric);
}

interface Bounds {
  /** By default 1. */
  readonly least?: number;
  readonly most?: number;
  /** The error for a value outside them. */
  readonly error?: ErrorName;
}

export function integerParameter(
  caller: Caller,
  parameters: readonly Argument[],
  index: number,
  { least = 1, most = Infinity, error = 'BAD_ARGUMENTS' }: Bounds = {},
): number {
  expectParameters(caller, parameters, index + 1);
  const { type, constant } = parameters[index];
  const subject = `Parameter ${index + 1} of ${caller.name}`;
  if (constant === null || withoutNull(type).kind !== 'Int') fail('BAD_ARGUMENTS', `${subject} must be an integer`);
  const value = Number(constant);
  if (value < least || value > most)
    fail(error, `${subject} must be ${most === Infinity ? `at least ${least}` : `from ${least} to ${most}`}`);
  return value;
}

export function textParameter(caller: Caller, parameters: readonly Argument[], index: number): string {
  expectParameters(caller, parameters, index + 1);
  const { constant } = parameters[index];
  return typeof constant === 'string'
    ? constant
    : fail('ILLEGAL_TYPE_OF_ARGUMENT', `Parameter ${index + 1} of ${caller.name} must be a string`);
}

/** One of some words; the first if the parameter is left out. */
export function wordParameter<Word extends string>(
  caller: Caller,
  parameters: readonly Argument[],
  index: number,
  words: readonly Word[],
): Word {
  if (index >= parameters.length) return words[0];
  const given = textParameter(caller, parameters, index);
  return (
    words.find((word) => word === given) ??
    fail('BAD_ARGUMENTS', `Parameter ${index + 1} of ${caller.name} must be one of: ${words.join(', ')}`)
  );
}
