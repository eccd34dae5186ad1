/** generateRandom and null, which take nothing but a structure. */
import type { TableArgument } from '../../compiler/analyzer/environment.ts';
import { fail } from '../../runtime/errors.ts';
import { type Field, UINT8 } from '../../runtime/types/data-type.ts';
import { parseStructure } from '../../runtime/types/parse-type.ts';
import { randomTable } from '../tables/random.ts';
import { rowsTable } from '../tables/rows.ts';
import { type TableFunction, textArgument } from './definition.ts';

function structureIn(name: string, first: TableArgument | undefined): Field[] | undefined {
  const text = first && textArgument(name, first);
  return text === undefined || text === 'auto' ? undefined : parseStructure(text);
}

/** generateRandom([structure,] [seed [, longest string [, longest array]]]) */
export const generateRandom: TableFunction = {
  name: 'generateRandom',
  arity: [0, 4],
  open(args, { inserted }) {
    const hasStructure = typeof args[0]?.value === 'string';
    const fields =
      structureIn('generateRandom', hasStructure ? args[0] : undefined) ??
      inserted ??
      fail('NOT_IMPLEMENTED', 'generateRandom needs a structure, except in an insert');
    const options = args.slice(Number(hasStructure)).map(({ value }) => (value === null ? undefined : Number(value)));
    return randomTable(fields, options);
  },
};

const nothing = async () => {};

/** It has no rows, and discards those that it is given. */
export const nullFunction: TableFunction = {
  name: 'null',
  arity: [0, 1],
  open: ([structure]) => rowsTable('null', structureIn('null', structure) ?? [{ name: 'dummy', type: UINT8 }], []),
  target: async ([structure]) => ({
    ...rowsTable('null', structureIn('null', structure) ?? [], []),
    sink: async () => ({ add: nothing, prepare: nothing, commit: nothing, abort: nothing }),
  }),
};
