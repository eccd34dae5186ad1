/** What it takes to define a function that exists only with OVER. */
import type { Code } from '../../fragments/code.ts';
import type { Emitter } from '../../fragments/emitter.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import type { Argument, BindContext, Documented, Expander } from '../definition.ts';

/** Where a row stands in its partition. Rows count from 0, and an end is one past the last. */
export interface Standing<Count> {
  readonly row: Count;
  readonly size: Count;
  /** The rows that tie with it. */
  readonly peersFirst: Count;
  readonly peersEnd: Count;
  /** How many groups of peers there are up to and with its own. */
  readonly peerGroups: Count;
  readonly frameFirst: Count;
  readonly frameEnd: Count;
}

export interface WindowFunction extends Documented {
  /**
   * Set if it looks at the whole partition, whatever the default frame is. These are the units in which
   * a query may spell that frame out; it can have no other.
   */
  readonly wholePartition?: readonly ('ROWS' | 'RANGE')[];
  readonly needsOrder?: true;
  bind(args: readonly Argument[], context: BindContext): Ranking | Navigation;
}

/** A function of this row and the one before it in the partition, whatever the frame. */
export interface DerivedWindowFunction extends Documented {
  /** `previous` gives a value on the row before, or on the first row itself. */
  expand<Node>(args: readonly Node[], expander: Expander<Node>, previous: (value: Node) => Node): Node;
}

/** A number that follows from the row's standing. It reads no argument from the rows. */
export interface Ranking {
  readonly kind: 'ranking';
  readonly type: DataType;
  run(at: Standing<number>): number;
  emit(g: Emitter, at: Standing<Code>): Code;
}

/** Takes a value, an offset and a fallback, and gives the value on another row if that is in the frame. */
export interface Navigation {
  readonly kind: 'navigation';
  readonly type: DataType;
  /** The other row is the offset away from this one, in this direction. */
  readonly origin: 'row' | 'frameFirst';
  readonly direction: 1 | -1;
  /** The offset that means the origin itself. None may be less. */
  readonly leastOffset: number;
}
