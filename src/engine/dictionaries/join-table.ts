/** A Join table as `joinGet` reads it: a dictionary, which is built again whenever the table has changed. */
import { isStored } from '../../compiler/analyzer/schema.ts';
import type { Expr } from '../../compiler/plan/expression.ts';
import type { ExpressionBuilder } from '../../compiler/plan/expression-builder.ts';
import type { DictionaryAccess, DictionaryShape } from '../../functions/dictionaries/access.ts';
import type { Block } from '../../runtime/columns/column.ts';
import { copyBlock } from '../../runtime/columns/copy.ts';
import { fail } from '../../runtime/errors.ts';
import { sharedMemory } from '../../runtime/memory.ts';
import { quoteName } from '../../runtime/text/quote.ts';
import {
  canBeNullable,
  type DataType,
  lowCardinality,
  nullable,
  UINT64,
  withoutNull,
} from '../../runtime/types/data-type.ts';
import { fullType } from '../../runtime/types/rebuild.ts';
import { defaultValue } from '../../runtime/types/value.ts';
import { fieldsOf, type Contents as Lookups } from '../../storage/dictionaries/contents.ts';
import type { SessionEnvironment } from '../environment.ts';
import { namedRows } from '../parts/folds.ts';
import { joinTableOf } from '../parts/joins.ts';
import { type Contents, PartsTable } from '../parts/table.ts';
import { runOnce } from '../pool/pool.ts';
import { NO_DATABASE } from '../session.ts';
import { StatementContext } from '../statements/context.ts';
import { residentAccess } from './access.ts';
import { pathOf } from './registry.ts';

const BUILT = new WeakMap<Contents, Lookups>();

async function built(
  environment: SessionEnvironment,
  table: PartsTable,
  contents: Contents,
  shape: DictionaryShape,
): Promise<Lookups> {
  const { definition, parts } = contents;
  const context = new StatementContext('', environment, environment.state.execution).forKeys(definition);
  const [version, fields] = [table.versionOf(contents), fieldsOf(shape)];
  const sql = `SELECT ${fields.map(({ name }) => quoteName(name)).join(', ')} FROM ${namedRows(definition, version.merged ?? '')}`;
  const blocks: Block[] = [];
  for await (const block of context.run(await context.planOwn(sql, version.snapshotOf(parts), fields)))
    blocks.push(copyBlock(block, sharedMemory));
  const rows = blocks.reduce((sum, block) => sum + block.rows, 0);
  const lookups = await runOnce({ kind: 'dictionary', shape, blocks, prefers: 'min' }, rows);
  BUILT.set(contents, lookups);
  return lookups;
}

export function joinTableAccess(
  environment: SessionEnvironment,
  written: string,
  build: ExpressionBuilder,
): DictionaryAccess<Expr> {
  const { session, unknowns } = environment.state;
  if (unknowns) fail('NOT_IMPLEMENTED', 'An artefact cannot use joinGet: join the table instead');
  const path = pathOf(environment, written);
  const entry = environment.wholeEntry(
    session.has([NO_DATABASE, written]) && !session.has(path) ? [NO_DATABASE, written] : path,
  );
  const { instance: table, name } = entry;
  if (!(table instanceof PartsTable) || table.engine.name !== 'Join')
    return fail('ILLEGAL_TYPE_OF_ARGUMENT', `Table ${name} does not have the engine Join`);
  const contents = table.heldBy(environment);
  const made = joinTableOf(contents.definition);
  if (made.strictness !== 'ANY' || made.type !== 'LEFT')
    fail('INCOMPATIBLE_TYPE_OF_JOIN', `joinGet needs Join(ANY, LEFT), which table ${name} is not`);
  const columns = contents.definition.columns
    .filter(isStored)
    .map((column) => ({ name: column.name, type: fullType(column.type) }));
  const keys = made.keys.flatMap((key) =>
    columns.filter((column) => column.name === key).map(({ type }) => ({ name: key, type: withoutNull(type) })),
  );
  const attributes = columns
    .filter((column) => !made.keys.includes(column.name))
    .map((column) => {
      const type = made.usesNulls && canBeNullable(column.type) ? nullable(column.type) : column.type;
      return { name: column.name, type, fallback: defaultValue(type), isInjective: false };
    });
  const fitsWord = (type: DataType) => type.kind === 'Int' && type.bits <= 64;
  const shape: DictionaryShape =
    keys.length === 1 && fitsWord(keys[0].type)
      ? { name, keyKind: 'simple', keys: [{ ...keys[0], type: UINT64 }], attributes }
      : { name, keyKind: 'complex', keys, attributes };
  const lookups =
    BUILT.get(contents) ??
    environment.fetch(`join table ${JSON.stringify(path)}`, () => built(environment, table, contents, shape));
  const access = residentAccess(shape, lookups, build);
  return {
    shape: { ...shape, keys },
    find(key) {
      const match = access.find(
        key.map((part, i) => build.cast(build.call('assumeNotNull', [part]), shape.keys[i].type)),
      );
      const tests = key.flatMap((part) => (part.type.kind === 'Nullable' ? [build.call('isNotNull', [part])] : []));
      return {
        has: (position) => build.conjunction([...tests, match.has(position)]),
        attribute(position) {
          const { name: column, type, fallback } = attributes[position];
          const found = match.attribute(position);
          const value =
            tests.length > 0
              ? build.call('if', [build.conjunction(tests), found, build.constant(type, fallback)])
              : found;
          const isLow = contents.definition.columns.some((own) => own.name === column && own.type.lowCardinality);
          return isLow ? build.cast(value, lowCardinality(type)) : value;
        },
      };
    },
  };
}
