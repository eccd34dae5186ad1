/** The syntax trees of ALTER TABLE. */
import type {
  ColumnDefinition,
  Constraint,
  Expression,
  Index,
  Located,
  Projection,
  Query,
  Setting,
  TableName,
  TtlRule,
} from './ast.ts';

/** A partition by its value or its ID, every partition, or one part by its name. */
export type PartitionChoice =
  | { readonly kind: 'value'; readonly value: Expression }
  | { readonly kind: 'id' | 'part'; readonly name: string }
  | { readonly kind: 'all' };

export type ColumnPosition = { readonly after?: string };

/** Where `optional` is set, IF EXISTS or IF NOT EXISTS was written. */
export type AlterAction = Located &
  (
    | {
        readonly kind: 'addColumn' | 'modifyColumn';
        readonly column: ColumnDefinition;
        readonly optional: boolean;
        /** FIRST is a position that is after nothing. */
        readonly position?: ColumnPosition;
      }
    | { readonly kind: 'dropColumn'; readonly name: string; readonly optional: boolean }
    | { readonly kind: 'materializeColumn'; readonly name: string; readonly optional: boolean }
    | {
        readonly kind: 'clearColumn';
        readonly name: string;
        readonly optional: boolean;
        readonly partition?: PartitionChoice;
      }
    /** `text` is the new name, the comment, or the property to remove. */
    | {
        readonly kind: 'renameColumn' | 'commentColumn' | 'removeProperty';
        readonly name: string;
        readonly text: string;
        readonly optional: boolean;
      }
    /** Changes to the SETTINGS of a column. One without a value is reset. */
    | {
        readonly kind: 'columnSettings';
        readonly name: string;
        readonly settings: readonly Setting[];
        readonly optional: boolean;
      }
    | {
        readonly kind: 'addIndex';
        readonly index: Index;
        readonly optional: boolean;
        readonly position?: ColumnPosition;
      }
    | {
        readonly kind: 'addProjection';
        readonly projection: Projection;
        readonly optional: boolean;
        readonly position?: ColumnPosition;
      }
    | { readonly kind: 'addConstraint'; readonly constraint: Constraint; readonly optional: boolean }
    | {
        readonly kind: 'dropElement';
        readonly what: 'INDEX' | 'PROJECTION' | 'CONSTRAINT';
        readonly name: string;
        readonly optional: boolean;
      }
    | {
        readonly kind: 'statistics';
        readonly verb: 'ADD' | 'MODIFY' | 'DROP';
        readonly columns: readonly string[];
        readonly types?: string;
        readonly optional: boolean;
      }
    /** Building or clearing what Millrace does not store, as `MATERIALIZE INDEX i` does. */
    | { readonly kind: 'upkeep'; readonly text: string; readonly partition?: PartitionChoice }
    /** These two remove the clause if they give none. */
    | { readonly kind: 'modifyTtl'; readonly rules?: readonly TtlRule[] }
    | { readonly kind: 'modifySampleBy'; readonly key?: Expression }
    | { readonly kind: 'materializeTtl'; readonly partition?: PartitionChoice }
    | { readonly kind: 'modifyQuery'; readonly query: Query }
    | { readonly kind: 'modifyComment'; readonly text: string }
    | { readonly kind: 'modifyOrderBy'; readonly key: Expression }
    /** A setting without a value is reset. */
    | { readonly kind: 'modifySettings'; readonly settings: readonly Setting[] }
    | {
        readonly kind: 'update';
        readonly assignments: readonly Assignment[];
        readonly where: Expression;
        readonly partition?: PartitionChoice;
      }
    | { readonly kind: 'delete'; readonly where: Expression; readonly partition?: PartitionChoice }
    | {
        readonly kind: 'dropPartition' | 'detachPartition' | 'attachPartition' | 'dropDetached';
        readonly partition: PartitionChoice;
      }
    | {
        readonly kind: 'copyPartition' | 'replacePartition' | 'movePartition';
        readonly partition: PartitionChoice;
        readonly other: TableName;
      }
  );

export type AlterActionOf<Kind extends AlterAction['kind']> = AlterAction & { readonly kind: Kind };

export interface Assignment {
  readonly name: string;
  readonly value: Expression;
}

/** `DELETE FROM` and `UPDATE` arrive as this too. */
export interface Alter extends Located {
  readonly kind: 'alter';
  readonly name: TableName;
  readonly actions: readonly AlterAction[];
  /** It was written `DELETE FROM`. */
  readonly lightweight?: true;
  readonly settings: readonly Setting[];
}
