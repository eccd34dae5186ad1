/** What it takes to define a combinator: a suffix that makes a new aggregate of any other. */
import type { DataType } from '../../runtime/types/data-type.ts';
import type { AggregateBinding, AggregateFunction } from '../aggregate-definition.ts';
import type { Argument, BindContext } from '../definition.ts';

/** What an aggregate's name means. The combinators are in the order in which they are written. */
export interface AggregateName {
  readonly definition: AggregateFunction;
  readonly combinators: readonly Combinator[];
}

export function spelled({ definition, combinators }: AggregateName): string {
  return definition.name + combinators.map(({ suffix }) => suffix).join('');
}

/** The function that a suffix is attached to. */
export interface InnerAggregate extends AggregateName {
  readonly parameters: readonly Argument[];
  /** With all the parameters, unless the combinator keeps some for itself. */
  bind(args: readonly Argument[], parameters?: readonly Argument[]): AggregateBinding;
}

export interface Combinator {
  readonly suffix: string;
  /** It cannot follow itself. */
  readonly once?: true;
  /** The inner function is given the query's rows in one state, so it may rely on `ungrouped`. */
  readonly passesRows?: true;
  /** Set if its state is just the inner function's: the types that that is bound to. */
  innerTypes?(types: readonly DataType[]): readonly DataType[];
  bind(args: readonly Argument[], inner: InnerAggregate, context: BindContext): AggregateBinding;
}
