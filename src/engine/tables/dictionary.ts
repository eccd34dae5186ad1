/** A dictionary as a table: its own entry, one with the engine Dictionary(name), or the function dictionary(name). */
import type { TableArgument } from '../../compiler/analyzer/environment.ts';
import { fail } from '../../runtime/errors.ts';
import type { Table } from '../../runtime/table.ts';
import { textArgument } from '../../storage/table-functions/definition.ts';
import type { SessionEnvironment } from '../environment.ts';
import { argumentText, type TableEngine } from './engine.ts';

function tableOf(environment: SessionEnvironment, name: string, privilege?: string): Table {
  const { dictionaryTable } = environment.prepare('dictionaries', () => import('../dictionaries/access.ts'));
  return dictionaryTable(environment, name, privilege);
}

export function dictionaryFunction(args: readonly TableArgument[], environment: SessionEnvironment): Table {
  if (args.length !== 1) fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', 'dictionary takes the name of one');
  return tableOf(environment, textArgument('dictionary', args[0]), 'dictGet');
}

export const dictionaryEngine: TableEngine = {
  name: 'Dictionary',
  arity: [1, 1],
  open: (entry) => ({
    readable(environment) {
      const { engine, dictionary, columns } = entry.definition;
      if (dictionary) return tableOf(environment, `${entry.database}.${entry.name}`);
      const table = tableOf(environment.inDatabase(entry.database), argumentText(engine.args[0]), 'dictGet');
      const stray = columns.find(
        ({ name, type }) => !table.fields.some((field) => field.name === name && field.type.name === type.name),
      );
      if (stray)
        fail('THERE_IS_NO_COLUMN', `Dictionary ${table.name} has no column ${stray.name} of type ${stray.type.name}`);
      return {
        ...table,
        fields: table.fields.map((field) => ({ ...field, hidden: !columns.some(({ name }) => name === field.name) })),
      };
    },
  }),
};
