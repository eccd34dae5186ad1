/** What it takes to define an aggregate function. */
import type { Code } from '../fragments/code.ts';
import type { Emitter } from '../fragments/emitter.ts';
import type { Operand } from '../fragments/operand.ts';
import type { Place, RecordField, RecordLayout } from '../fragments/record.ts';
import type { Packable } from '../runtime/records/packing.ts';
import type { AggregateCallName } from '../runtime/types/aggregate-call.ts';
import type { DataType, StateType } from '../runtime/types/data-type.ts';
import type { Value } from '../runtime/types/value.ts';
import type { Argument, BindContext, Documented } from './definition.ts';

export interface AggregateFunction extends Documented {
  /**
   * Rows with a NULL argument are skipped. By default the result is then Nullable, and NULL if no row
   * is left; with `'skip'` it keeps its type. A bare NULL gives NULL in both cases.
   * With `'own'` the function sees the NULLs.
   */
  readonly nulls?: 'skip' | 'own';
  /** The most parameters, as in `quantile(0.9)(x)`; none by default. */
  readonly parameters?: number;
  /** The call whose stored states are also this one's, if some parameters only shape the result. */
  sharedState?(parameters: AggregateCallName['parameters']): AggregateCallName;
  /** The type that -State gives, if that is another aggregate's. */
  stateType?(args: readonly DataType[]): StateType;
  /** Pure: workers repeat it. Every parameter is constant. */
  bind(args: readonly Argument[], context: AggregateContext, parameters: readonly Argument[]): AggregateBinding;
}

export interface AggregateContext extends BindContext {
  /** The query has no GROUP BY, so there is one state for all rows. */
  readonly ungrouped: boolean;
}

/** The plain implementation. `add` and `merge` may change the first state, and return the one to keep. */
export interface AggregateBinding<State extends Packable = Packable> {
  readonly type: DataType;
  create(): State;
  add(state: State, values: readonly Value[]): State;
  /** Takes note of a row that is left out. */
  skip?(state: State): State;
  merge(state: State, other: State): State;
  /** May be asked again, and more rows may follow. */
  result(state: State): Value;
  /** An equal state that is better to store. The one given must stay as it is. */
  compacted?(state: State): State;
  /** The result depends on the order of the rows. */
  readonly orderSensitive?: boolean;
  /** Only its last digits do, or how an estimate or a tie falls. */
  readonly rounds?: boolean;
  /** Keeps the state in a record's fields, for arguments in these forms. Must agree with the plain implementation. */
  inline?(plan: StatePlan, args: readonly Operand[]): InlineAggregate | undefined;
  /** Gives rows to a state that is not inline, without boxing them. Must agree with `add`. */
  readonly feed?: Feed;
  /** Set if this is another aggregate of distinct values, which generated code finds with a table of its own. */
  readonly overDistinct?: {
    readonly inner: AggregateBinding;
    select(g: Emitter, args: readonly Operand[]): Selection;
  };
}

export interface Feed {
  /** Carries a row's numbers. As arguments of a call that V8 does not inline, each double would be boxed. */
  readonly row: Float64Array;
  /** Like `add`. A string is these bytes, between two of the row's numbers. */
  take(state: never, row: Float64Array, bytes: Uint8Array): Packable;
  /** Emits what a row does to `state`, an assignable expression. `feed` is this object where the code runs. */
  emit(g: Emitter, feed: Code, state: Code, args: readonly Operand[]): void;
}

/** What an aggregate takes of a row: these arguments, if the test holds. */
export interface Selection {
  readonly when: Code;
  readonly args: readonly Operand[];
}

export interface StatePlan {
  readonly g: Emitter;
  readonly layout: RecordLayout;
  /** No state is given more rows than this. */
  readonly maxRows: number;
}

/** A state whose fields are all zero before the first row. */
export interface InlineAggregate {
  add(g: Emitter, state: Place, args: readonly Operand[]): void;
  skip?(g: Emitter, state: Place): void;
  merge(g: Emitter, into: Place, from: Place): void;
  result(g: Emitter, state: Place): Operand;
  /** A field that every row makes non-zero. */
  readonly presence?: RecordField;
}

/** Forgets the type of the state, which only the binding's own methods look into. */
export function aggregate<State extends Packable>(binding: AggregateBinding<State>): AggregateBinding {
  return binding;
}
