/** What it takes to speak to one kind of SQL server. */
import type { ErrorName } from '../../../runtime/error-codes.ts';
import type { DataType, Field } from '../../../runtime/types/data-type.ts';
import type { Endpoint } from '../endpoints.ts';
import type { Line } from '../line.ts';
import type { Parameters } from '../parameters.ts';

/** What is special about a column's text. An `instant` is in UTC, where another time is in no zone. */
export type Spelling = 'plain' | 'instant' | 'bool' | 'bits';

export interface RemoteColumn extends Field {
  readonly isNullable: boolean;
  readonly spelling: Spelling;
  /**
   * How far the server's comparisons can be trusted. With `equal`, it finds at least the values that are the same, but may
   * ignore case; with `equal ASCII`, only if they are ASCII.
   */
  readonly compares?: 'all' | 'equal' | 'equal ASCII';
}

/** Each cell is a byte string. */
export interface Batch {
  readonly columns: readonly { readonly name: string; readonly spelling: Spelling }[];
  readonly rows: readonly (readonly (string | null)[])[];
}

export interface Connection {
  readonly line: Line;
  run(sql: string): Promise<void>;
  /** Nothing may be run after it. */
  select(sql: string): AsyncIterable<Batch>;
}

export interface Dialect {
  readonly title: string;
  readonly code: ErrorName;
  readonly port: number;
  /** Loads the driver, and gives what connects with it. */
  driver(): Promise<(endpoint: Endpoint, line: Line, parameters: Parameters) => Promise<Connection>>;
  quoteName(name: string): string;
  /** From a byte string. It means the same whatever the server's settings. */
  literal(text: string, spelling: Spelling): string;
  /** What stands before a table's name, if anything does. */
  schemaOf(parameters: Parameters): string | undefined;
  /** Gives for each column, in order: its table, its name, whether it is nullable, and what `typeOf` takes. */
  columnsQuery(schema: string | undefined, table: string | undefined): string;
  typeOf(facts: readonly string[]): { readonly type: DataType } & Pick<RemoteColumn, 'spelling' | 'compares'>;
  /** What stands before `INTO`, and after the rows. */
  insertion(parameters: Parameters): readonly [verb: string, ending: string];
}

/** For Node.js's `tls`. Without `verify-full`, any certificate will do. */
export function tlsOf(parameters: Parameters): { rejectUnauthorized: boolean } | undefined {
  const mode = parameters.choice('ssl_mode', ['disable', 'require', 'verify-full']);
  return mode === 'disable' ? undefined : { rejectUnauthorized: mode === 'verify-full' };
}
