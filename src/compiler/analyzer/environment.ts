import type { QueryContext } from '../../functions/definition.ts';
import type { Table } from '../../runtime/table.ts';
import type { DataType } from '../../runtime/types/data-type.ts';
import type { Value } from '../../runtime/types/value.ts';
import type { CompilerSettings } from '../settings.ts';

export interface TypedValue {
  readonly type: DataType;
  readonly value: Value;
}

/** A setting's name and new value; no value means its default. */
export type SettingChange = readonly [name: string, value: TypedValue | undefined];

/**
 * All that analysis knows of the world. It does no I/O itself: a method that needs some throws, and
 * whoever runs the analysis does the work and starts it again.
 */
export interface Environment {
  readonly context: QueryContext;
  readonly settings: CompilerSettings;
  withSettings(changes: readonly SettingChange[]): Environment;
  table(database: string | undefined, name: string): Table;
  tableFunction(name: string, args: readonly TypedValue[]): Table;
  parameter(name: string, type: DataType): Value;
}
