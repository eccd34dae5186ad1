/** Functions about the query itself: its types, its constants and its rows. */

import { js } from '../../fragments/code.ts';
import { numberOperand } from '../../fragments/forms.ts';
import { decodeUtf8, encodeUtf8 } from '../../runtime/bytes.ts';
import { ERROR_CODES, type ErrorName } from '../../runtime/error-codes.ts';
import { fail } from '../../runtime/errors.ts';
import { arrayType, STRING, UINT8, UINT64 } from '../../runtime/types/data-type.ts';
import { parseDataType } from '../../runtime/types/parse-type.ts';
import { prettyName } from '../../runtime/types/pretty-name.ts';
import { defaultValue, type Value } from '../../runtime/types/value.ts';
import { constantText } from '../arguments.ts';
import type { DerivedFunction, ScalarFunction } from '../definition.ts';
import { expectCondition, isTrue } from '../logic/connectives.ts';
import { OVERFLOW_FUNCTIONS } from './overflow.ts';

function errorNamed(code: number): ErrorName {
  const name = (Object.keys(ERROR_CODES) as ErrorName[]).find((known) => ERROR_CODES[known] === code);
  return name ?? fail('BAD_ARGUMENTS', 'The third argument of throwIf must be a constant that is a known error code');
}

export const INTROSPECTION_FUNCTIONS: readonly (ScalarFunction | DerivedFunction)[] = [
  {
    name: 'toTypeName',
    description: "The name of its argument's type.",
    example: ['SELECT toTypeName(1 + 1)', 'UInt16'],
    arity: [1, 1],
    nulls: 'own',
    exactType: true,
    bind([{ type, declared = type }], { settings }) {
      const constant = encodeUtf8(settings.print_pretty_type_names ? prettyName(declared) : declared.name);
      return { type: STRING, constant, run: () => constant };
    },
  },
  {
    name: 'materialize',
    description: 'Its argument, as a column rather than a constant.',
    example: ['SELECT materialize(1)', '1'],
    arity: [1, 1],
    nulls: 'own',
    opaque: true,
    bind: ([{ type, declared = type }]) => ({
      type: declared,
      cheap: true,
      run: (x: Value) => x,
      emit: (_, [x]) => ({ ...x, constant: undefined }),
    }),
  },
  {
    name: 'identity',
    description: 'Its argument.',
    example: ['SELECT identity(42)', '42'],
    arity: [1, 1],
    expand: ([x]) => x,
  },
  {
    name: 'isConstant',
    description: 'Whether its argument is the same for every row, as far as the planner knows.',
    example: ['SELECT isConstant(1 + 1), isConstant(materialize(2))', '1\t0'],
    arity: [1, 1],
    nulls: 'own',
    exactType: true,
    bind([x]) {
      const constant = Number(x.constant !== undefined);
      return { type: UINT8, constant, run: () => constant };
    },
  },
  {
    name: 'ignore',
    description: 'Computes its arguments and gives 0.',
    example: ["SELECT ignore('anything')", '0'],
    arity: [0, Infinity],
    nulls: 'own',
    opaque: true,
    exactType: true,
    bind: () => ({ type: UINT8, cheap: true, run: () => 0, emit: (g) => numberOperand(g, UINT8, js`0`) }),
  },
  {
    name: 'throwIf',
    description: 'Fails the query, with the given message and error code, if the condition holds; otherwise gives 0.',
    example: ["SELECT throwIf(1 > 2, 'out of order')", '0'],
    arity: [1, 3],
    opaque: true,
    bind(args, context) {
      expectCondition(context, args, 0);
      const message = args.length > 1 ? decodeUtf8(constantText(context, args, 1)) : 'The condition of throwIf holds';
      const name = args.length > 2 ? errorNamed(Number(args[2].constant)) : 'FUNCTION_THROW_IF_VALUE_IS_NON_ZERO';
      return {
        type: UINT8,
        canThrow: true,
        run: (x: Value) => (isTrue(x) ? fail(name, message) : 0),
      };
    },
  },
  {
    name: 'defaultValueOfTypeName',
    description: 'The value that a column of the named type has where none is given.',
    example: ["SELECT defaultValueOfTypeName('Array(Int8)')", '[]'],
    arity: [1, 1],
    exactType: true,
    bind(args, context) {
      const type = parseDataType(decodeUtf8(constantText(context, args, 0)));
      const constant = defaultValue(type);
      return { type, constant, run: () => constant };
    },
  },
  {
    name: 'currentDatabase',
    aliases: ['current_database', 'database', 'schema'],
    description: 'The name of the database in use.',
    example: ['SELECT currentDatabase()', 'default'],
    arity: [0, 0],
    bind(_, { database }) {
      const constant = encodeUtf8(database);
      return { type: STRING, constant, run: () => constant };
    },
  },
  {
    name: 'currentUser',
    aliases: ['current_user', 'user'],
    description: 'The name of the user who runs the query. Outside a server, that is `default`.',
    example: ['SELECT currentUser()', 'default'],
    arity: [0, 0],
    bind(_, { client }) {
      const constant = encodeUtf8(client?.user ?? 'default');
      return { type: STRING, constant, run: () => constant };
    },
  },
  {
    name: 'currentRoles',
    description: 'The roles that the user has switched on, in the order of their names.',
    example: ['SELECT currentRoles()', '[]'],
    arity: [0, 0],
    bind(_, { client }) {
      const constant = client?.roles.map(encodeUtf8) ?? [];
      return { type: arrayType(STRING), constant, run: () => constant };
    },
  },
  ...OVERFLOW_FUNCTIONS,
  {
    name: 'rowNumberInAllBlocks',
    description: 'How many rows came before this one.',
    example: ['SELECT rowNumberInAllBlocks() FROM numbers(5, 2)', '0\n1'],
    arity: [0, 0],
    stateful: true,
    bind() {
      let rows = 0n;
      return {
        type: UINT64,
        run: () => rows++,
        emit(g) {
          const counter = g.keep('counter', () => js`{ rows: 0 }`);
          return numberOperand(g, UINT64, js`${counter}.rows++`, { min: 0, max: 2 ** 52 });
        },
      };
    },
  },
];
