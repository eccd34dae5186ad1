/** A way to find quantiles, and the functions that each one gives: quantileX, quantilesX and medianX. */

import { fail } from '../../../runtime/errors.ts';
import type { Packable } from '../../../runtime/records/packing.ts';
import { arrayType, type DataType, isTemporal } from '../../../runtime/types/data-type.ts';
import { narrowerTo } from '../../../runtime/types/floats.ts';
import { integerWrapper } from '../../../runtime/types/integers.ts';
import type { Value } from '../../../runtime/types/value.ts';
import type { AggregateBinding, AggregateFunction } from '../../aggregate-definition.ts';
import type { Argument, BindContext } from '../../definition.ts';
import { expectKinds, type Kinds } from '../argument-kinds.ts';
import { expectParameters, numberParameter } from '../parameter-values.ts';

export interface Summary<State extends Packable = Packable> extends Omit<AggregateBinding<State>, 'result'> {
  /** A function from a level to its quantile, which is of `type`. It lasts until the state changes. */
  reader(state: State): (level: number) => Value;
}

/** Forgets the type of the state. */
export function summary<State extends Packable>(given: Summary<State>): Summary {
  return given;
}

export interface Method {
  readonly suffix: string;
  /** Follows "A quantile". */
  readonly how: string;
  readonly differs?: string;
  /** What each argument may be. */
  readonly takes: readonly Kinds[];
  /** Set if a parameter comes before the levels: its value in the example. */
  readonly accuracy?: string;
  readonly hasNoMedian?: true;
  /** The example's arguments and table, if not the usual ones. */
  readonly sample?: string;
  /** What the example gives at the levels 0.25 and 0.75. */
  readonly answers: readonly [string, string];
  bind(args: readonly Argument[], context: BindContext, parameters: readonly Argument[]): Summary;
}

/** Makes a value of the type from a double in its stored units. An integer drops the fraction, and is 0 for NaN. */
export function fromDouble(type: DataType): (value: number) => Value {
  if (type.kind === 'Float') return narrowerTo(type);
  const wrap = integerWrapper(type);
  return (value) => wrap(Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n);
}

/** A quantile of dates, times or Decimals is one too. */
export function estimateType(given: DataType, float: DataType): DataType {
  return isTemporal(given) || given.kind === 'Decimal' ? given : float;
}

function levelsOf(context: BindContext, parameters: readonly Argument[], first: number): number[] {
  return parameters.slice(first).map((_, i) => {
    const level = numberParameter(context, parameters, first + i);
    if (!(level >= 0 && level <= 1)) fail('PARAMETER_OUT_OF_BOUND', `A level of ${context.name} must be from 0 to 1`);
    return level;
  });
}

export function functionsOf(method: Method): AggregateFunction[] {
  const { suffix, how, differs, takes, accuracy, answers } = method;
  const [one, many] = [`quantile${suffix}`, `quantiles${suffix}`];
  const leading = accuracy ? 1 : 0;
  const sample = method.sample ?? `(number * number${takes.length > 1 ? ', number' : ''}) FROM numbers(1, 6)`;
  const query = (name: string, levels: string) =>
    `SELECT ${name}(${accuracy ? `${accuracy}, ` : ''}${levels})${sample}`;

  function bind(args: readonly Argument[], context: BindContext, parameters: readonly Argument[], isMany: boolean) {
    expectParameters(context, parameters, leading + Number(isMany));
    expectKinds(context, args, ...takes);
    const levels = levelsOf(context, parameters, leading);
    const { reader, ...binding } = method.bind(args, context, parameters);
    if (!isMany) return { ...binding, result: (state: Packable) => reader(state)(levels[0] ?? 0.5) };
    return { ...binding, type: arrayType(binding.type), result: (state: Packable) => levels.map(reader(state)) };
  }

  const common: Pick<AggregateFunction, 'arity' | 'differs' | 'sharedState'> = {
    arity: [takes.length, takes.length],
    differs,
    sharedState: (parameters) => ({ name: one, parameters: parameters.slice(0, leading) }),
  };
  return [
    {
      ...common,
      name: one,
      aliases: method.hasNoMedian ? [] : [`median${suffix}`],
      description: `A quantile, by default the median, ${how}.`,
      example: [query(one, '0.25'), answers[0]],
      parameters: leading + 1,
      bind: (args, context, parameters) => bind(args, context, parameters, false),
    },
    {
      ...common,
      name: many,
      description: `An array of what ${one} gives at each of several levels, from one state.`,
      example: [query(many, '0.25, 0.75'), `[${answers.join()}]`],
      parameters: Infinity,
      bind: (args, context, parameters) => bind(args, context, parameters, true),
    },
  ];
}
