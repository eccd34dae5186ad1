/** Looking up a table with the engine Join. */
import { decodeUtf8 } from '../../runtime/bytes.ts';
import { fail } from '../../runtime/errors.ts';
import { canBeNullable, type DataType, NULL_TYPE, withoutNull } from '../../runtime/types/data-type.ts';
import { fullType } from '../../runtime/types/rebuild.ts';
import type { DerivedFunction, Documented } from '../definition.ts';

const SETUP = [
  "CREATE TABLE IF NOT EXISTS capitals ENGINE = Join(ANY, LEFT, country) AS SELECT 'Peru' AS country, 'Lima' AS city",
];

const bare = (type: DataType): string => withoutNull(fullType(type)).name.replace(/^DateTime\(.*/, 'DateTime');

function define(documented: Omit<Documented, 'arity'>, orNull: boolean): DerivedFunction {
  return {
    ...documented,
    setup: SETUP,
    arity: [3, Infinity],
    namesDictionary: 'join',
    expand([, column, ...key], x) {
      const table = x.dictionary ?? fail('ILLEGAL_TYPE_OF_ARGUMENT', `${documented.name} takes the name of a table`);
      const { name, keys, attributes } = table.shape;
      const wanted = x.constantOf(column);
      if (typeof wanted !== 'string')
        return fail('ILLEGAL_TYPE_OF_ARGUMENT', `${documented.name} takes the constant name of a column`);
      const position = attributes.findIndex((attribute) => attribute.name === decodeUtf8(wanted));
      if (position < 0)
        fail('NO_SUCH_COLUMN_IN_TABLE', `Table ${name} has no column ${decodeUtf8(wanted)} outside its key`);
      if (key.length !== keys.length) fail('NUMBER_OF_ARGUMENTS_DOESNT_MATCH', `Table ${name} has ${keys.length} keys`);
      if (key.some((part, i) => bare(x.typeOf(part)) !== bare(keys[i].type)))
        fail('TYPE_MISMATCH', `The key of table ${name} is (${keys.map(({ type }) => type.name).join(', ')})`);
      const match = table.find(key);
      if (!orNull || !canBeNullable(attributes[position].type)) return match.attribute(position);
      return x.call('if', [match.has(position), match.attribute(position), x.constant(NULL_TYPE, null)]);
    },
  };
}

export const JOIN_GETTERS = [
  define(
    {
      name: 'joinGet',
      description: "A column of a Join(ANY, LEFT) table for a key, or its type's default.",
      example: ["SELECT joinGet('capitals', 'city', 'Peru')", 'Lima'],
    },
    false,
  ),
  define(
    {
      name: 'joinGetOrNull',
      description: 'A column of a Join(ANY, LEFT) table for a key, or NULL.',
      example: ["SELECT joinGetOrNull('capitals', 'city', 'Chad')", '\\N'],
    },
    true,
  ),
];
