/** Programs ask for a version to learn which dialect they can use, so they are told the one that Millrace follows. */
import { STRING } from '../../runtime/types/data-type.ts';
import type { ScalarFunction } from '../definition.ts';

function version(name: string, product: string, constant: string): ScalarFunction {
  return {
    name,
    anyCase: true,
    description: `The version of ${product} whose answers Millrace follows. It is not Millrace's own.`,
    example: [`SELECT ${name}()`, constant],
    arity: [0, 0],
    bind: () => ({ type: STRING, constant, run: () => constant }),
  };
}

export const CLICKHOUSE_VERSION = '26.7.2.1';

export const VERSION_FUNCTIONS = [
  version('version', 'ClickHouse', CLICKHOUSE_VERSION),
  version('chdb', 'chDB, the embedded ClickHouse,', '26.7.3'),
];
