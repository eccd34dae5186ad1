/** Programs ask for a version to learn which dialect they can use, so they are told the one that Millrace follows. */
import { INT32, STRING } from '../../runtime/types/data-type.ts';
import { constantText } from '../arguments.ts';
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

/** What MySQL's drivers ask for as they connect. */
const MYSQL_VARIABLES = new Map<string, string | number>([
  ['max_allowed_packet', 2 ** 26],
  ['version', '5.7.30'],
  ['version_comment', ''],
  ...['client', 'connection', 'results', 'server', 'database'].map((of) => [`character_set_${of}`, 'utf8mb4'] as const),
  ['transaction_isolation', 'READ-UNCOMMITTED'],
  ['session_track_system_variables', ''],
  [
    'sql_mode',
    'ALLOW_INVALID_DATES,ANSI_QUOTES,IGNORE_SPACE,NO_AUTO_VALUE_ON_ZERO,NO_DIR_IN_CREATE,ONLY_FULL_GROUP_BY,PAD_CHAR_TO_FULL_LENGTH,PIPES_AS_CONCAT,REAL_AS_FLOAT',
  ],
]);

const globalVariable: ScalarFunction = {
  name: 'globalVariable',
  description: "What `@@name` gives to MySQL's clients: a fixed value for a few names, and 0 for the rest.",
  differs: 'The `character_set_` names give `utf8mb4`, since mysql2 disconnects when it is told 0.',
  example: ["SELECT globalVariable('max_allowed_packet')", '67108864'],
  arity: [1, 1],
  bind(args) {
    const constant = MYSQL_VARIABLES.get(constantText(this, args, 0).toLowerCase()) ?? 0;
    return { type: typeof constant === 'string' ? STRING : INT32, constant, run: () => constant };
  },
};

export const VERSION_FUNCTIONS = [
  globalVariable,
  version('version', 'ClickHouse', CLICKHOUSE_VERSION),
  version('chdb', 'chDB, the embedded ClickHouse,', '26.7.3'),
];
