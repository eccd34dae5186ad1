/** The engines Join and Set. Their parts may repeat a key, so their rows are folded whenever they are read. */
import type { JoinTable } from '../../compiler/analyzer/join-tables.ts';
import { isStored } from '../../compiler/analyzer/schema.ts';
import { fail } from '../../runtime/errors.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import { isSwitchedOn, type TableDefinition } from '../catalog/definition.ts';
import { argumentText } from '../tables/engine.ts';
import { type Fold, NEWEST_FIRST, storedNames } from './folds.ts';

const fixed = (...names: string[]) => new Map(names.map((name) => [name, { isAlterable: false }]));

export const SET_SETTINGS = fixed('persistent');
export const JOIN_SETTINGS = fixed(
  'persistent',
  'join_use_nulls',
  'join_any_take_last_row',
  'any_join_distinct_right_table_keys',
);

export function joinTableOf({ engine, columns }: TableDefinition): JoinTable {
  const [first, second, ...keys] = engine.args.map(argumentText);
  const [strictness, type] = [first.toUpperCase(), second.toUpperCase()];
  if (
    engine.args.some((sql) => sql.startsWith("'")) ||
    !/^((ANY|ALL) (INNER|FULL)|(ANY|ALL|SEMI|ANTI) (LEFT|RIGHT))$/.test(`${strictness} ${type}`)
  )
    fail(
      'BAD_ARGUMENTS',
      'Join takes a strictness, a kind of join and the keys, without quotes, as in Join(ANY, LEFT, id)',
    );
  if (strictness === 'ANY' && type === 'FULL' && !isSwitchedOn(engine, 'any_join_distinct_right_table_keys'))
    fail('NOT_IMPLEMENTED', 'ANY FULL JOIN is not supported');
  const stray = keys.find((key) => !columns.some((column) => column.name === key && isStored(column)));
  if (stray) fail('NO_SUCH_COLUMN_IN_TABLE', `The table has no column ${stray}, which Join names as a key`);
  return { strictness, type, keys, usesNulls: isSwitchedOn(engine, 'join_use_nulls') };
}

/** Only the rows that the join could give are kept. */
export const joining: Fold = (definition) => {
  const { engine } = definition;
  const { strictness, type, keys } = joinTableOf(definition);
  const keepsRight = type === 'RIGHT' || type === 'FULL';
  const isKeyed = keepsRight ? '1' : keys.map((key) => `isNotNull(${quoteName(key)})`).join(' AND ');
  const rows = `SELECT ${storedNames(definition)} FROM source WHERE ${isKeyed}`;
  const isOld = strictness === 'ANY' && isSwitchedOn(engine, 'any_join_distinct_right_table_keys');
  if (strictness === 'ALL' || (keepsRight && !isOld)) return rows;
  const order = isSwitchedOn(engine, 'join_any_take_last_row') ? `ORDER BY ${NEWEST_FIRST}` : '';
  return `${rows} ${order} LIMIT 1 BY ${keys.map(quoteName).join(', ')}`;
};

export const distinct: Fold = (definition) => `SELECT DISTINCT ${storedNames(definition)} FROM source`;
