import type { TableArgument, TypedValue } from '../../compiler/analyzer/environment.ts';
import type { QueryContext } from '../../functions/definition.ts';
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import type { Table } from '../../runtime/table.ts';
import type { Field } from '../../runtime/types/data-type.ts';
import type { FormatOptions } from '../formats/format.ts';
import type { ExternalData, LocationContext } from '../objects/location.ts';
import type { Cluster } from '../outside/native/cluster.ts';
import type { CollectionFinder, Signature } from '../outside/parameters.ts';
import type { OutsideSettings } from '../outside/settings.ts';
import type { OutsideTable } from '../outside/table.ts';

export interface TableContext {
  readonly query: QueryContext;
  readonly formats: FormatOptions;
  /** To be read from a format, in place of the fields of the structure. */
  readonly fields?: readonly Field[];
  readonly outside: OutsideSettings;
  readonly collection: CollectionFinder;
  /** In the query of an insert, the columns that it is into. */
  readonly inserted?: readonly Field[];
  /** One of a server's configuration. */
  cluster(name: string): Cluster;
  locations(): LocationContext;
}

export interface TableFunction {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly arity: readonly [min: number, max: number];
  /** The privilege that it takes, if it reaches outside the database. */
  readonly source?: string;
  /** Set if its arguments may hold secrets. */
  readonly signature?: Signature;
  /** Whether its second argument may be a table function, which another server then calls. */
  readonly carriesCall?: boolean;
  open(args: readonly TableArgument[], context: TableContext): Table | Promise<Table>;
  /** For a function of objects that can be inserted into. */
  locate?(args: readonly TableArgument[], context: TableContext): ExternalData;
  /** For one of another database's table. */
  target?(args: readonly TableArgument[], context: TableContext): Promise<OutsideTable>;
}

export function textArgument(name: string, { type, value }: TypedValue): string {
  return typeof value === 'string'
    ? decodeUtf8(value)
    : fail('BAD_ARGUMENTS', `${name} takes a string here, not ${type.name}`);
}
