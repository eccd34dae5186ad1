import { expectKind, illegalArgument } from '../arguments.ts';
import type { Argument, BindContext } from '../definition.ts';

/** An Array(String), or the constant empty array. */
export function expectStrings(context: BindContext, args: readonly Argument[], index: number): void {
  const { kind } = expectKind(context, args, index, 'Array').element;
  if (kind !== 'String' && (kind !== 'Nothing' || args[index].constant === undefined))
    illegalArgument(context, args, index, 'an Array(String)');
}

/** `prepare` applied to an array of strings: once and now if it is constant, so that a mistake shows before any row. */
export function preparingEach<Prepared>(
  { constant }: Argument,
  prepare: (text: string) => Prepared,
): (texts: readonly string[]) => readonly Prepared[] {
  const prepareAll = (texts: readonly string[]) => texts.map((text) => prepare(text));
  if (constant === undefined) return prepareAll;
  const prepared = prepareAll(constant as string[]);
  return () => prepared;
}
