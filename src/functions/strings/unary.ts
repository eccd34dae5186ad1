/** Defining a function of one string. */
import { type DataType, STRING } from '../../runtime/types/data-type.ts';
import { expectKind, expectText } from '../arguments.ts';
import type { Argument, BindContext, Documented, ScalarFunction, StrictBinding } from '../definition.ts';
import { type RoutineUse, routineBinding } from '../routine.ts';
import { refuseFixedString } from './arguments.ts';

type Bind = (args: readonly Argument[], context: BindContext) => StrictBinding;

export interface Unary extends Omit<Documented, 'arity'> {
  /** By default a FixedString is an illegal type. ClickHouse refuses it as an illegal column in some functions. */
  readonly fixedString?: 'taken' | 'illegal column';
}

export function unary({ fixedString, ...documented }: Unary, bind: Bind): ScalarFunction {
  return {
    ...documented,
    arity: [1, 1],
    bind(args, context) {
      if (fixedString === 'illegal column') refuseFixedString(context, args[0]);
      if (fixedString === 'taken') expectText(context, args, 0);
      else expectKind(context, args, 0, 'String');
      return bind(args, context);
    },
  };
}

export function byRoutine(type: DataType, create: RoutineUse['create'], range?: RoutineUse['range']): Bind {
  return (args) => routineBinding(type, args, { create, range });
}

/** From one byte string to another, without ever failing. */
export function byRewriting(run: (text: string) => string): Bind {
  return () => ({ type: STRING, run });
}

export const TRUTH_RANGE = { min: 0, max: 1 };
